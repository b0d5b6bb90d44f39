/** A file in an archive. Its content must be read before the next is asked for. */
export interface Member {
  /** Its path, as the archive has it. It is only ever a name, and never a place to write to. */
  name: string;
  size: number;
  modified: Date;
  content(): AsyncIterable<Uint8Array>;
}

export interface OpenArchive {
  fd: number;
  size: number;
}

/** `expect` is told of members as early as the format allows, and throws if they are too much. */
export type MemberReader = (
  archive: OpenArchive,
  expect: (count: number, bytes: number) => void,
) => AsyncIterable<Member>;
