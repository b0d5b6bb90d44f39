import { coreCount, WorkerPool } from '../../../platform/workers';
import type { Batch } from '../../entries/entry-reader';
import type { Source } from '../../source/source';
import type { Origin } from './encode';
import { originOf, Places } from './identity';
import type { Rows } from './insert';
import type { tasks } from './ship.worker';

/** An insert has about this much. One is on its way while the next is filled, and no more is read. */
const INSERT_BYTES = 24 * 2 ** 20;
/** A server wants few inserts, so entries wait this long for others. */
const GATHER_MS = 1000;
const MAX_THREADS = 4;

export interface ShipperOptions {
  host: string;
  /** Resolves once the rows are stored. */
  store: (batch: Rows[]) => Promise<void>;
  onUndated: (source: Source) => void;
}

/** Turns batches of entries into rows on other threads, and stores them in large inserts. */
export class Shipper {
  /** How many entries it has been given, and how many of them are stored. */
  taken = 0;
  stored = 0;
  /** Rejects if an insert fails for good. */
  readonly failed: Promise<never>;
  #fail!: (error: unknown) => void;
  readonly #pool = new WorkerPool<typeof tasks>('ship', Math.min(coreCount(), MAX_THREADS));
  readonly #sources = new WeakMap<Source, { origin: Origin; places: Places }>();
  readonly #encoding: Promise<void>[] = [];
  #gathered: Rows[] = [];
  #bytes = 0;
  #timer: NodeJS.Timeout | undefined;
  /** Whether what is gathered has waited long enough. */
  #due = false;
  #storing: Promise<void> | undefined;

  constructor(private readonly options: ShipperOptions) {
    this.failed = new Promise((_, reject) => (this.#fail = reject));
    this.failed.catch(() => undefined);
  }

  /** Resolves when there is room for more. The batch is copied first. */
  async add(source: Source, batch: Batch): Promise<void> {
    this.taken += batch.count;
    const encoding = this.#encode(source, batch);
    encoding.catch(this.#fail);
    if (this.#encoding.push(encoding) > 2 * this.#pool.size) await this.#encoding.shift();
    while (this.#bytes >= INSERT_BYTES && this.#storing) await this.#storing;
  }

  /** Resolves when all is stored. */
  async finish(): Promise<void> {
    await Promise.all(this.#encoding.splice(0));
    this.#due = true;
    this.#sendIfDue();
    while (this.#storing) await this.#storing;
  }

  async dispose(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#pool.dispose();
  }

  async #encode(source: Source, batch: Batch): Promise<void> {
    if (!this.#sources.has(source))
      this.#sources.set(source, {
        origin: originOf(source, this.options.host),
        places: new Places(source),
      });
    const { origin, places } = this.#sources.get(source)!;
    const { count, starts, layout, unstampedAt } = batch;
    const bytes = new Uint8Array(batch.bytes.subarray(0, starts[count]));
    const job = {
      ...origin,
      count,
      layout,
      unstampedAt,
      bytes,
      starts: starts.slice(0, count + 1),
      lines: batch.lines.slice(0, count),
      times: batch.times.slice(0, count),
      levels: batch.levels.slice(0, count),
      places: places.of(batch),
    };
    const encoded = await this.#pool.run('encode', job, { transfer: [bytes.buffer] });
    if (encoded.undated > 0) this.options.onUndated(source);
    this.#gathered.push({ ...encoded, log: origin.log });
    this.#bytes += encoded.rows.length;
    this.#timer ??= setTimeout(() => {
      this.#due = true;
      this.#sendIfDue();
    }, GATHER_MS);
    this.#sendIfDue();
  }

  #sendIfDue(): void {
    const batch = this.#gathered;
    if (this.#storing || batch.length === 0 || !(this.#due || this.#bytes >= INSERT_BYTES)) return;
    clearTimeout(this.#timer);
    [this.#gathered, this.#bytes, this.#timer, this.#due] = [[], 0, undefined, false];
    this.#storing = this.options.store(batch).then(() => {
      this.stored += batch.reduce((sum, { count }) => sum + count, 0);
      this.#storing = undefined;
      this.#sendIfDue();
    });
    this.#storing.catch(this.#fail);
  }
}
