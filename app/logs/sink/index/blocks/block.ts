import type { Layout } from '../../../entries/layout';
import type { Entries } from '../../../entries/scanner';
import { MAX_ENTRY_BYTES } from '../../../unwrap/line-decoder';
import type { Content } from './content';
import {
  joinTimes,
  NO_TIMES,
  packTimes,
  sliceTimes,
  spanOf,
  timeAt,
  unpackTimes,
  type Times,
} from './times';

/** An entry's id is its block's number, then this many bits for its place in the block. */
export const BLOCK_BITS = 14;
export const BLOCK_SIZE = 2 ** BLOCK_BITS;
export const IN_BLOCK = BLOCK_SIZE - 1;
export const MAX_BLOCKS = 2 ** (32 - BLOCK_BITS);

/** In `levels`, marks a header: it is ordered by its file's first time, but has none itself. */
export const HEADER = 0x80;
/** In `levels`, marks an entry whose time is too far ahead to order its file by. */
export const STRAY = 0x40;
export const LEVEL_BITS = 0x3f;

/** The bits of a filter's verdict: the entry passes the query, and it is also within the span. */
export const PASSES = 1;
export const SHOWN = 2;

/** What a block's entries come from. */
export interface Origin {
  readonly sourceKey: string;
  readonly content: Content;
  readonly layout: Layout;
}

/** Entries as the index takes them. */
export interface Columns extends Omit<Entries, 'times'> {
  times: Times;
}

function joined<T extends Uint8Array | Uint32Array>(head: T, tail: T): T {
  if (head.length === 0) return tail;
  const all = new (head.constructor as new (length: number) => T)(head.length + tail.length);
  all.set(head);
  all.set(tail, head.length);
  return all;
}

/**
 * The index of a run of one file's entries: 9 bytes each, 4 more if they are far apart in time, and
 * 4 more if some have several lines.
 */
export class Block {
  /** Given by the timeline. */
  id = -1;
  /** Changes with its entries, so that what was worked out about them can be seen to be stale. */
  version = 0;
  /** From `base`; one more than there are entries. */
  starts: Uint32Array = new Uint32Array(1);
  /** -Infinity where there is none. */
  times = NO_TIMES;
  levels: Uint8Array = new Uint8Array();
  #firstLine = 0;
  #lines: Uint32Array | undefined;
  #ordering = { times: NO_TIMES, keys: NO_TIMES };

  /**
   * @param base The offset in the file that `starts` count from.
   * @param before How many entries of the file come before it.
   * @param latestBefore The latest time among those.
   */
  constructor(
    readonly origin: Origin,
    readonly base: number,
    readonly before: number,
    readonly latestBefore: number,
  ) {}

  get count(): number {
    return this.levels.length;
  }

  /** The times by which its entries are ordered: their own, but none for a stray. */
  get keys(): Times {
    const { times, levels } = this;
    if (times.offsets instanceof Int32Array) return times;
    if (this.#ordering.times !== times) {
      const keyOf = (time: number, at: number) => (levels[at]! & STRAY ? -Infinity : time);
      const hasStrays = levels.some((level) => level & STRAY);
      this.#ordering = {
        times,
        keys: hasStrays ? packTimes(unpackTimes(times).map(keyOf)) : times,
      };
    }
    return this.#ordering.keys;
  }

  /** The latest time in the file up to this block's end. */
  get latest(): number {
    return Math.max(this.latestBefore, spanOf(this.keys).to);
  }

  /** The merge key of its first entry. */
  get firstKey(): number {
    return Math.max(this.latestBefore, this.count > 0 ? timeAt(this.keys, 0) : -Infinity);
  }

  get bytes(): number {
    return (
      this.starts.byteLength +
      this.times.offsets.byteLength +
      this.count +
      (this.#lines?.byteLength ?? 0)
    );
  }

  lineOf(index: number): number {
    return this.#lines?.[index] ?? this.#firstLine + index;
  }

  /** Adds the entries `from`..`to` of a scan, whose offsets and lines count from `at` and `line`. */
  append(scan: Columns, from: number, to: number, at: number, line: number): void {
    const old = this.count;
    const shift = at - this.base;
    const added = scan.starts.subarray(from, to + 1);
    const starts = joined(
      this.starts.subarray(0, old),
      shift === 0 ? added : added.map((start) => start + shift),
    );
    const lineAt = (index: number) => line + (scan.lines[index] ?? index);
    if (old === 0) this.#firstLine = lineAt(from);
    if (this.#lines || lineAt(to - 1) !== this.#firstLine + old + to - from - 1) {
      const lines = new Uint32Array(old + to - from);
      for (let i = 0; i < lines.length; i++)
        lines[i] = i < old ? this.lineOf(i) : lineAt(from + i - old);
      this.#lines = lines;
    }
    // Its end will be moved, so it must not be shared with the next block of the same scan.
    this.starts = to < scan.count ? starts.slice() : starts;
    this.times = joinTimes(this.times, sliceTimes(scan.times, from, to));
    this.levels = joined(this.levels, scan.levels.subarray(from, to));
    this.version++;
  }

  /** Moves the end of the last entry to this offset in the file. */
  endAt(offset: number): void {
    const { count, starts } = this;
    starts[count] = Math.min(offset - this.base, starts[count - 1]! + MAX_ENTRY_BYTES);
    this.version++;
  }

  dropLast(): void {
    this.starts = this.starts.subarray(0, -1);
    this.times = sliceTimes(this.times, 0, this.count - 1);
    this.levels = this.levels.subarray(0, -1);
    this.#lines = this.#lines?.subarray(0, -1);
    this.version++;
  }
}

/** Something worked out for each block, and forgotten when the block changes. */
export class BlockCache<T> {
  readonly #values = new WeakMap<Block, { version: number; value: T }>();

  get(block: Block): T | undefined {
    const known = this.#values.get(block);
    return known?.version === block.version ? known.value : undefined;
  }

  set(block: Block, version: number, value: T): T {
    this.#values.set(block, { version, value });
    return value;
  }
}
