import { ByteQueue, LONG_BYTES } from '../unwrap/byte-queue';
import { MAX_ENTRY_BYTES } from '../unwrap/line-decoder';
import { LF } from './bytes';
import type { Reading } from './inspect';
import type { Layout } from './layout';
import { Scanner, type Entries, type ScanOptions } from './scanner';
import { Clock, type ClockState } from './time/clock';
import { WITNESSES } from './time/strays';
import type { Zone } from './time/zones';

/** Whole entries with their bytes. It is valid until its reader is used again. */
export interface Batch extends Entries {
  bytes: Buffer;
  layout: Layout;
  /** Where in time the entries without a stamp belong. */
  unstampedAt: number;
  /** How many of `times` are known: those of the next entries may follow its own. */
  timed: number;
  /** The latest time among the entries that were passed over to get here. */
  latestBefore: number;
}

/** The start of an entry in a file, with what a reader would know on getting there. Without skew. */
export interface Place {
  offset: number;
  line: number;
  latest: number;
  clock: ClockState;
}

export interface EntryOptions extends ScanOptions {
  /** Added to every time, in microseconds. */
  skew?: number;
  /** The number of the first line to come. */
  firstLine?: number;
}

/** Turns one log's lines, as they come, into entries. The last one is held until it is whole. */
export class EntryReader {
  readonly #layout: Layout;
  readonly #scanner: Scanner;
  readonly #clock: Clock;
  readonly #skew: number;
  readonly #eachLine: boolean;
  readonly #held = new ByteQueue();
  /** The held entry. Lines that continue one already given out take its time and level. */
  #open = { line: 1, time: NaN, level: 0 };
  #nextLine: number;
  #latestBefore = -Infinity;

  constructor({ layout, origin }: Reading, zone: Zone, options: EntryOptions = {}) {
    this.#scanner = new Scanner(layout, zone, options);
    this.#clock = new Clock(zone, origin);
    this.#skew = options.skew ?? 0;
    this.#nextLine = layout.structure === 'records' ? 0 : (options.firstLine ?? 1);
    this.#layout = layout;
    this.#eachLine = options.eachLine === true || layout.stamps.length === 0;
  }

  get nextLine(): number {
    return this.#nextLine;
  }

  get heldLines(): number {
    return this.#held.length === 0 ? 0 : this.#nextLine - this.#open.line;
  }

  /** Goes on at another place. It must hold no entry. */
  moveTo({ line, latest, clock }: Place): void {
    this.#clock.state = clock;
    this.#nextLine = line;
    this.#latestBefore = latest + this.#skew;
    this.#open = { line, time: clock.time > -Infinity ? clock.time + this.#skew : NaN, level: 0 };
  }

  get heldEntries(): number {
    return this.#held.length === 0 ? 0 : 1;
  }

  /** The entries that these whole lines complete. */
  *push(bytes: Buffer): Generator<Batch> {
    const longLine = bytes.length > LONG_BYTES ? bytes.indexOf(LF) + 1 : 0;
    if (longLine > LONG_BYTES && longLine < bytes.length && this.#layout.structure !== 'records') {
      yield* this.push(bytes.subarray(0, longLine));
      yield* this.push(bytes.subarray(longLine));
      return;
    }
    const scan = this.#scanner.scan(bytes);
    const { count, starts, lines, times, levels } = scan;
    this.#clock.resolve(times, scan.zones, count, this.#skew);
    if (this.#held.length === 0) this.#open.line = this.#nextLine;
    for (let i = 0; i < count; i++) lines[i]! += this.#nextLine;
    this.#nextLine += scan.lineCount;
    if (this.#eachLine) {
      yield this.#batchOf(bytes, scan, count);
      return;
    }

    this.#held.append(bytes.subarray(0, starts[0]));
    if (count === 0) {
      if (this.#held.length >= MAX_ENTRY_BYTES) yield* this.flush();
      return;
    }
    // A JSON record without a time takes that of the one before.
    for (let i = 0; i < count && Number.isNaN(times[i]); i++) times[i] = this.#open.time;
    yield* this.flush(times.subarray(0, Math.min(count, WITNESSES)));
    const last = count - 1;
    this.#held.append(bytes.subarray(starts[last]));
    this.#open = { line: lines[last]!, time: times[last]!, level: levels[last]! };
    if (last > 0) yield this.#batchOf(bytes, scan, last);
  }

  /** Gives out the held entry, when no more of it is expected. */
  *flush(nextTimes: Iterable<number> = []): Generator<Batch> {
    if (this.#held.length === 0) return;
    const bytes = this.#held.take();
    const { line, time, level } = this.#open;
    const times = Float64Array.of(time, ...nextTimes);
    const [starts, lines] = [Uint32Array.of(0, bytes.length), Uint32Array.of(line)];
    const entries = { count: times.length, starts, lines, times, levels: Uint8Array.of(level) };
    // A header belongs just before its file's first entry.
    const unstampedAt = Number.isNaN(time) && times[1]! > -Infinity ? times[1]! : -Infinity;
    yield this.#batchOf(bytes, entries, 1, unstampedAt);
  }

  /** The first `count` of some entries. All batches are made here, so that they have one shape. */
  #batchOf(bytes: Buffer, entries: Entries, count: number, unstampedAt = -Infinity): Batch {
    const { starts, lines, times, levels, count: timed } = entries;
    const [layout, latestBefore] = [this.#layout, this.#latestBefore];
    return { count, layout, bytes, starts, lines, times, levels, unstampedAt, timed, latestBefore };
  }
}
