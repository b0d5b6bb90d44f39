import type { ReadingOptions } from '../../../entries/inspect';

/** How one source is to be read. */
export interface Settings extends ReadingOptions {
  /** In microseconds. */
  skew: number;
  readAs?: string;
}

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
  /** Whether it is records written out; see record-text.ts. */
  readonly records: boolean;
  /** Whether it is a file that will be there again, and not a scratch copy. */
  readonly lasting?: boolean;
  /** When its bytes came, for lines that have no stamp: rising offsets, each with a time. */
  readonly arrivals: Arrival[];
}

export interface Arrival {
  offset: number;
  time: number;
}
