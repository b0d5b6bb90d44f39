// Writing an entry as JSON or CSV costs several times more than merging it, so other cores do that.
import { coreCount, WorkerPool } from '../../../platform/workers';
import type { Cursor } from './cursor';
import { EntryBuffer } from './entry-buffer';
import { formatBatch, NUMBERS_AN_ENTRY, type MergedBatch, type Origin } from './format-batch';
import type { FormatTasks } from './logs-format.worker';
import type { Sink } from './merge';
import { writerOfStdout } from './output';

const BATCH_BYTES = 256 * 1024;
const BATCH_ENTRIES = 4096;
/** Less than this is done before a thread would be up. */
const ALONE_BYTES = 4 * 2 ** 20;
/** Each takes about 20 MB. */
const MAX_THREADS = 3;
const YOUNG_MB = 3;

/** Memory that is used for one batch after another. */
interface Slot {
  entries: EntryBuffer;
  numbers: Float64Array;
  room: SharedArrayBuffer;
  /** Settles when its batch has been written. */
  free: Promise<void>;
}

export class ThreadedPrinter implements Sink {
  readonly #write = writerOfStdout();
  readonly #pool = new WorkerPool<FormatTasks>('logs-format', Math.min(coreCount(), MAX_THREADS), {
    maxYoungGenerationSizeMb: YOUNG_MB,
  });
  /** The first is being filled; the others are under way, the oldest first. */
  readonly #slots: Slot[] = Array.from({ length: 2 * this.#pool.size + 1 }, () => ({
    entries: new EntryBuffer(new SharedArrayBuffer(2 * BATCH_BYTES)),
    numbers: new Float64Array(new SharedArrayBuffer(BATCH_ENTRIES * NUMBERS_AN_ENTRY * 8)),
    room: new SharedArrayBuffer(8 * BATCH_BYTES),
    free: Promise.resolve(),
  }));
  #filled = 0;
  #origins: Origin[] = [];
  /** Each cursor's latest place in `#origins`. */
  readonly #places = new Map<Cursor, number>();
  #taken = 0;
  #written = Promise.resolve();

  take(cursor: Cursor): boolean {
    const { entries, numbers } = this.#slots[0]!;
    const { batch, index } = cursor;
    const at = this.#filled;
    entries.addEntry(cursor);
    numbers[at] = entries.length;
    numbers[at + 1] = batch.times[index]!;
    numbers[at + 2] = batch.lines[index]!;
    numbers[at + 3] = batch.levels[index]!;
    numbers[at + 4] = this.#placeOf(cursor);
    this.#filled += NUMBERS_AN_ENTRY;
    return entries.length >= BATCH_BYTES || this.#filled === numbers.length;
  }

  async flush(): Promise<void> {
    if (this.#filled === 0) return;
    const slot = this.#slots.shift()!;
    const { entries, numbers, room } = slot;
    const origins = this.#origins;
    const batch = {
      bytes: entries.bytes,
      numbers: numbers.subarray(0, this.#filled),
      origins,
      room,
    };
    const formatted = this.#format(batch);
    [entries.length, this.#filled, this.#origins] = [0, 0, []];
    this.#places.clear();
    slot.free = this.#written = Promise.all([formatted, this.#written]).then(([bytes]) =>
      this.#write(bytes),
    );
    // A failure is met where the slot, or the end, is awaited.
    slot.free.catch(() => undefined);
    this.#slots.push(slot);
    await this.#slots[0]!.free;
  }

  /** Waits until all is written. */
  async close(): Promise<void> {
    await this.#written.finally(() => this.#pool.dispose());
  }

  #placeOf(cursor: Cursor): number {
    const { layout } = cursor.batch;
    const known = this.#places.get(cursor);
    if (known !== undefined && this.#origins[known]!.layout === layout) return known;
    this.#places.set(cursor, this.#origins.length);
    return this.#origins.push({ style: cursor.style, layout }) - 1;
  }

  async #format(batch: MergedBatch): Promise<Uint8Array> {
    const { length } = batch.bytes;
    const small = (this.#taken += length) < ALONE_BYTES || length < BATCH_BYTES / 16;
    return small || this.#pool.size === 1
      ? formatBatch(batch)
      : this.#pool.run('formatBatch', batch);
  }
}
