import type { FileHandle } from 'node:fs/promises';
import { readAt, writeAt } from '../../../platform/files/read';
import { failInSpool, openSpool } from '../../../platform/files/spool';
import type { RecordEntry } from '../record-text';
import { Direction, instantOf } from './direction';
import { RecordWriter } from './record-writer';

/** Entries that all have one time tell nothing, and are held only up to this many. */
const MAX_UNDECIDED = 20_000;
/** A pipe that pauses after fewer entries than this may be a live log with some late lines. */
const SURE_ENTRIES = 20;

/** Writes entries as text. If they come newest first, it keeps them on disk, and turns them round. */
export class OldestFirst {
  turned = false;
  #undecided: RecordEntry[] | undefined = [];
  readonly #direction: Direction;
  readonly #writer = new RecordWriter();
  /** Each stretch of the file holds its own entries in the right order already. */
  #kept: { file: FileHandle; ends: number[] } | undefined;

  /** Without `leastSteps`, entries keep their order. */
  constructor(leastSteps?: number) {
    this.#direction = new Direction(leastSteps ?? Infinity);
    if (leastSteps === undefined) this.#undecided = undefined;
  }

  async *push(entries: RecordEntry[]): AsyncGenerator<Buffer> {
    if (this.#undecided) {
      for (const entry of entries)
        if (!this.#direction.settled) this.#direction.add(instantOf(entry));
      this.#undecided = this.#undecided.concat(entries);
      if (this.#direction.settled || this.#undecided.length > MAX_UNDECIDED) yield* this.#decide();
    } else if (this.#kept) await this.#keep(entries);
    else if (entries.length > 0) yield this.#writer.write(entries);
  }

  /** Gives out what it has. Unless that is `all` that exists, a log that is newest first waits. */
  async *flush(all: boolean): AsyncGenerator<Buffer> {
    if (this.#undecided?.length === 0) return;
    if (this.#undecided) yield* this.#decide(all || this.#undecided.length >= SURE_ENTRIES);
    if (!this.#kept || !all) return;
    const { file, ends } = this.#kept;
    for (let end = ends.pop()!; ends.length > 0; end = ends.pop()!)
      yield await readAt(file.fd, ends.at(-1)!, end - ends.at(-1)!);
    await this.close();
  }

  async close(): Promise<void> {
    const kept = this.#kept;
    this.#kept = undefined;
    await kept?.file.close();
  }

  async *#decide(sure = true): AsyncGenerator<Buffer> {
    const entries = this.#undecided!;
    this.#undecided = undefined;
    this.turned = sure && this.#direction.newestFirst;
    // A title or a header stays on top.
    const top = entries.findIndex(({ wall, heading }) => !Number.isNaN(wall) && !heading);
    const passed = this.turned
      ? entries.splice(0, top).map((entry) => ({ ...entry, wall: NaN }))
      : entries;
    if (passed.length > 0) yield this.#writer.write(passed);
    if (!this.turned) return;
    this.#kept = { file: await openSpool(), ends: [0] };
    await this.#keep(entries);
  }

  async #keep(entries: RecordEntry[]): Promise<void> {
    if (entries.length === 0) return;
    const { file, ends } = this.#kept!;
    const bytes = this.#writer.write(entries.reverse());
    await writeAt(file.fd, ends.at(-1)!, bytes).catch(failInSpool);
    ends.push(ends.at(-1)! + bytes.length);
  }
}
