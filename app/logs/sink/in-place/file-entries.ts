// Reads whole entries from anywhere in a file whose own bytes are its lines. These reads block.
import { readIntoSync } from '../../../platform/files/read';
import { LF } from '../../entries/bytes';
import type { Layout } from '../../entries/layout';
import { haystackRoom } from '../../entries/search';
import { MAX_ENTRY_BYTES } from '../../unwrap/line-decoder';
import { cached } from '../cached';
import { Edges } from './edges';

/** A file, and the bounds of its text. */
export interface FileInPlace {
  fd: number;
  start: number;
  size: number;
}

/** Small enough to stay in the processor's cache between reading and searching. */
export const WINDOW_BYTES = 256 * 1024;

const edgesFor = cached((layout: Layout) => new Edges(layout));

/** What it gives is the loaded haystack, and is valid until the next is. */
export class FileEntries {
  readonly edges: Edges;
  /** Whether it has met an entry past `longest`, and so given less than it was asked for. */
  overlong = false;

  constructor(
    readonly file: FileInPlace,
    layout: Layout,
    private readonly longest = MAX_ENTRY_BYTES,
  ) {
    this.edges = edgesFor(layout);
  }

  /** Where the first entry at or after an offset starts; else the end. */
  startFrom(offset: number): number {
    const { start, size } = this.file;
    if (offset <= start || offset >= size) return Math.min(Math.max(offset, start), size);
    for (let length = 2048; ; length *= 4) {
      const bytes = this.#lines(offset - 1, length, size);
      const found = this.edges.after(bytes, 0);
      if (found < bytes.length) return offset - 1 + found;
      if (offset - 1 + length > size || this.#isOverlong(length)) return size;
    }
  }

  /** Whole entries from `at` towards `end`: a window's worth, or one that is longer. */
  read(at: number, end: number, windowBytes = WINDOW_BYTES): Buffer {
    for (let length = windowBytes; ; length *= 4) {
      const bytes = this.#lines(at, length, end);
      if (at + length > end || this.#isOverlong(length)) return bytes;
      const last = this.edges.before(bytes, Math.max(bytes.length - 1, 0));
      if (last > 0) return bytes.subarray(0, last);
    }
  }

  #isOverlong(length: number): boolean {
    this.overlong ||= length > this.longest;
    return length > this.longest;
  }

  #lines(at: number, length: number, end: number): Buffer {
    const read = readIntoSync(this.file.fd, at, haystackRoom(Math.min(length, end - at)));
    return read.length < length ? read : read.subarray(0, read.lastIndexOf(LF) + 1);
  }
}
