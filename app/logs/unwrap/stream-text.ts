import { within } from '../source/pauses';
import type { Stream } from '../source/source';
import { splitLines, WHOLE_BYTES } from './file-sample';
import type { Block, PartText, TextSample, Until, UnwrapOptions } from './part-text';
import { blocksOf, type Unwrapped } from './stream-blocks';

/** A stream that never pauses still gives way to the other sources this often. */
const TURN_MS = 500;
/** In the middle of a burst, the next block is waited for this long. */
const GAP_MS = 300;
const MAX_SKIMMED_LINES = 20_000;

interface Arrival {
  /** Absent at the end. */
  block?: Block;
  position: unknown;
  failure?: { error: unknown };
}

/** The text of what passes once. One block is read ahead, so that its coming can be announced. */
export class StreamText implements PartText {
  size = 0;
  position: unknown;
  behind = false;
  done = false;
  readonly #found: Unwrapped = { steps: [] };
  readonly #blocks: AsyncIterator<Block>;
  #coming: Promise<Arrival>;
  #arrived: Arrival | undefined;
  #paused = false;
  #caughtUp = false;
  #sampled: Buffer[] = [];

  /** @param file Given for a packed file, which never keeps a reader waiting and can be read again. */
  constructor(
    readonly stream: Stream,
    readonly options: UnwrapOptions,
    private readonly file?: { again: () => Stream; close: () => Promise<void> },
  ) {
    this.#blocks = blocksOf(stream, options, this.#found);
    this.#coming = this.#fetch();
  }

  get steps(): string[] {
    return this.#found.steps;
  }

  get format(): string | undefined {
    return this.#found.binary ?? this.#found.unwrapper?.format;
  }

  get spansLines(): boolean {
    return this.#found.unwrapper?.spansLines === true;
  }

  get pausesWhenWhole(): boolean {
    return this.stream.marksBacklog === true;
  }

  get notice(): string | undefined {
    return this.#found.unwrapper?.notice;
  }

  get modified(): number {
    return (this.#caughtUp ? undefined : this.stream.modified) ?? Date.now() * 1000;
  }

  get firstLine(): number | undefined {
    return this.stream.firstLine;
  }

  get waits(): boolean {
    return !this.file;
  }

  get ready(): boolean {
    return this.#arrived !== undefined && !this.done;
  }

  async prepare(until: Until): Promise<void> {
    if (until === 'now') return;
    // Where the reader will wait to the end anyway, it waits here for something to tell the text by.
    while ((await this.#coming).block?.length === 0 && until === 'end')
      this.#coming = this.#fetch();
    const { failure } = await this.#coming;
    if (failure && this.size === 0) throw failure.error;
  }

  async sample(wider?: 'stamps' | 'dates'): Promise<TextSample | undefined> {
    if (this.#sampled.length === 0) return undefined;
    const { head } = this.stream;
    const plainHead = head && this.steps.length === 0 ? splitLines(head).slice(0, -1) : [];
    const lines = [...plainHead, ...splitLines(Buffer.concat(this.#sampled))];
    if (!wider) return { lines, modified: this.modified };
    // Only a later date can tell day from month, and that is worth unpacking twice.
    if (wider !== 'dates' || !this.file || this.size < WHOLE_BYTES) return undefined;
    return { lines: [...lines, ...(await this.#skim(this.file.again()))], modified: this.modified };
  }

  async *read(until: Until): AsyncGenerator<Block> {
    const { turnBytes = Infinity } = this.options;
    const patient =
      until === 'end' || (until === 'backlog' && !this.#caughtUp && this.stream.marksBacklog);
    const [turnEnds, sizeBefore] = [performance.now() + TURN_MS, this.size];
    this.behind = false;
    while (!this.done) {
      const expected = !this.#paused && (this.size > 0 || until === 'backlog');
      const arrival = patient
        ? await this.#coming
        : (this.#arrived ?? (expected ? await within(GAP_MS, this.#coming) : undefined));
      if (!arrival) return;
      const { block, failure } = arrival;
      this.position = arrival.position;
      this.done = !block;
      if (failure) throw failure.error;
      if (!block) return;
      this.#paused = block.length === 0;
      this.#arrived = undefined;
      try {
        yield block;
      } finally {
        this.#caughtUp ||= this.#paused;
        this.#coming = this.#fetch();
      }
      if (this.#paused && until !== 'end') return;
      this.behind =
        !patient && (performance.now() > turnEnds || this.size - sizeBefore >= turnBytes);
      if (this.behind) return;
    }
  }

  async close(): Promise<void> {
    this.done = true;
    if (!this.file) return;
    await this.#coming;
    await this.#blocks.return?.();
    await this.file.close();
  }

  async #fetch(): Promise<Arrival> {
    this.#arrived = undefined;
    const next = await this.#blocks.next().then(
      (result) => ({ block: result.done ? undefined : result.value }),
      (error: unknown) => ({ block: undefined, failure: { error } }),
    );
    const { block } = next;
    if (Array.isArray(block))
      this.size += block.reduce((sum, { text }) => sum + text.length + 1, 0);
    else if (block?.length) {
      const room = block.indexOf(10, WHOLE_BYTES - this.size) + 1 || block.length;
      if (this.size < WHOLE_BYTES) this.#sampled.push(Buffer.from(block.subarray(0, room)));
      else if (this.size > 8 * WHOLE_BYTES) this.#sampled = [];
      this.size += block.length;
    }
    this.#arrived = { ...next, position: this.stream.position };
    this.options.onMore?.();
    return this.#arrived;
  }

  /** A line from each stretch of a stream. Damage is left for the real reading to report. */
  async #skim(stream: Stream): Promise<Buffer[]> {
    let picked: Buffer[] = [];
    try {
      for await (const block of blocksOf(stream, this.options, { steps: [] })) {
        if (Array.isArray(block)) break;
        picked.push(...splitLines(Buffer.from(block.subarray(-1024))).slice(1));
        if (picked.length > MAX_SKIMMED_LINES) picked = picked.filter((_, at) => at % 2 === 1);
      }
    } catch {
      // What was picked so far still helps.
    }
    return picked;
  }
}
