import { isBlank, LF } from '../../entries/bytes';
import type { Batch } from '../../entries/entry-reader';
import { isStray, LEAP } from '../../entries/time/strays';
import type { Selector } from '../../filter/selector';
import { RECORDS } from '../../entries/layout';
import { readEntry, recordTextRange } from '../../entries/record-text';
import type { Printable, Style } from '../entry-format';
import type { LogReader } from '../../entries/log-reader';
import type { Until } from '../../unwrap/part-text';

const NO_BATCH: Batch = {
  count: 0,
  layout: RECORDS,
  bytes: Buffer.alloc(0),
  starts: new Uint32Array(1),
  lines: new Uint32Array(),
  times: new Float64Array(),
  levels: new Uint8Array(),
  unstampedAt: -Infinity,
  timed: 0,
  latestBefore: -Infinity,
};

/** One source's place in the merge: the next of its entries that is wanted. */
export class Cursor {
  batch = NO_BATCH;
  /** The batch's bytes, for copying eight at a time. */
  words: DataView = new DataView(new ArrayBuffer(0));
  index = 0;
  /** The latest time so far. A late line is ordered by it, and so stays where it is. */
  key = -Infinity;
  style: Style = { format: 'text' };
  /** Whether entries are printed just as they are. */
  verbatim = true;
  /** Whether its style adds nothing to their text. */
  plain = true;
  #flags: Uint8Array | undefined;
  #batches: AsyncIterator<Batch> | undefined;

  constructor(
    readonly reader: LogReader,
    private readonly selector: Selector | undefined,
    /** Told why the source cannot be read on. The others go on. */
    private readonly onFailure: (error: unknown) => void,
  ) {}

  setStyle(style: Style): void {
    this.style = style;
    this.plain = style.format === 'text' && style.prefix === undefined && style.color === undefined;
  }

  /** Starts on what the source has now. */
  begin(until: Until): void {
    this.#batches = this.reader.read(until);
  }

  /** Moves to the next wanted entry of the batch; false at its end. */
  advance(): boolean {
    const { count, times, timed } = this.batch;
    const flags = this.#flags;
    while (++this.index < count) {
      const time = times[this.index]!;
      const leap = time - this.key;
      if (leap > 0 && (leap <= LEAP || !isStray(times, this.index, timed, this.key)))
        this.key = time;
      if (flags === undefined || flags[this.index] === 1) return true;
    }
    return false;
  }

  /** Reads on to the next wanted entry; false when there is none. */
  async refill(beforeWaiting?: () => Promise<void>): Promise<boolean> {
    do {
      await beforeWaiting?.();
      const next = await this.#batches?.next().catch((error: unknown) => this.onFailure(error));
      if (!next || next.done) return false;
      const { bytes, unstampedAt, latestBefore, layout } = (this.batch = next.value);
      this.verbatim = this.plain && layout.structure !== 'records';
      this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      this.#flags = this.selector?.select(this.batch);
      this.key = Math.max(this.key, unstampedAt, latestBefore);
      this.index = -1;
    } while (!this.advance());
    return true;
  }

  /** How many wanted entries are known to follow this one. */
  get ahead(): number {
    return this.#flags ? 0 : this.batch.count - this.index - 1;
  }

  get entry(): Printable {
    const { batch, index } = this;
    return {
      time: batch.times[index]!,
      level: batch.levels[index]!,
      line: batch.lines[index]!,
      layout: batch.layout,
      ...readEntry(batch.bytes, batch.starts[index]!, batch.starts[index + 1]!, batch.layout),
    };
  }

  /** The entry's nth field, from 1, as bytes in a string; empty if it has fewer. */
  field(position: number): string {
    const { bytes, starts, layout } = this.batch;
    let [from, to] = [0, starts[this.index]!];
    if (layout.structure === 'records') [to] = recordTextRange(bytes, to, starts[this.index + 1]!);
    for (let passed = 0; passed < position; passed++) {
      for (from = to; isBlank(bytes[from]!);) from++;
      for (to = from; to < bytes.length && !isBlank(bytes[to]!) && bytes[to] !== LF;) to++;
    }
    return bytes.toString('latin1', from, to);
  }
}

/** Visits every wanted entry, one source after the other. */
export async function forEachEntry(
  cursors: Cursor[],
  visit: (cursor: Cursor) => void,
  until: Until = 'end',
): Promise<void> {
  for (const cursor of cursors) {
    cursor.begin(until);
    while (await cursor.refill()) {
      do visit(cursor);
      while (cursor.advance());
    }
  }
}
