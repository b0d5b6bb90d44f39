/** Lines of UTF-8 that can be read at any position. A source has one for each of its parts. */
export interface Content {
  readonly fd: number;
  readonly start: number;
  readonly size: number;
  /** In microseconds. */
  readonly modified: number;
  /** Changes whenever the bytes do. */
  readonly revision: number;
  /** Whether it is still being unpacked or converted. */
  readonly filling: boolean;
  /** When its bytes came, for lines that have no stamp: rising offsets, each with a time. */
  readonly arrivals: Arrival[];
}

export interface Arrival {
  offset: number;
  time: number;
}

/** A file, a command or a pipe. */
export interface Source {
  /** A file's path, or a command line. */
  readonly key: string;
  /** A short name, where that is not a part of the path. */
  readonly title?: string;
  /** Oldest first. */
  readonly contents: Content[];
  /** Why some or all of it cannot be read. */
  readonly problem?: string;
  readonly notice?: string;
  /** Brings `contents` up to date. With `look`, it also checks the disk for changes. */
  refresh?(look: boolean): Promise<void>;
  close(): Promise<void>;
}
