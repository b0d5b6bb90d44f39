import type { Reached, Source } from '../source/source';
import type { PartText, Until } from '../unwrap/part-text';
import type { Batch } from './entry-reader';
import type { Reading } from './inspect';
import { layoutNotice, type Layout } from './layout';
import { PartReader, type ReadOptions, type Stretch } from './part-reader';

/** One source's entries, through all its parts. It closes the parts, but not the source. */
export class LogReader {
  /** The layout of the entries given last; unknown while the source is empty. */
  layout: Layout | undefined;
  #readers: PartReader[] = [];
  /** The last part that has ended. */
  #ended: PartReader | undefined;

  constructor(
    readonly source: Source,
    readonly options: ReadOptions,
  ) {}

  /** Where reading stands, between two reads. */
  get reached(): Reached[] {
    return this.#readers.map(({ part, position }) => ({ part, position }));
  }

  /** How many entries begin before `reached`, and wait for more of their lines. */
  get owed(): number {
    return this.#readers.reduce((sum, { owed }) => sum + owed, 0);
  }

  /** Whether the last read left some for the next. */
  get behind(): boolean {
    return this.#readers.some(({ entryText }) => entryText.text.behind);
  }

  /** Whether a read would give something without a look at the source. */
  get ready(): boolean {
    return this.#readers.some(({ entryText: { text } }) => text.behind || text.ready);
  }

  /** Whether a read may wait for another program. */
  get waits(): boolean {
    return this.#readers.some(({ entryText }) => entryText.text.waits);
  }

  /** Given where all of it is a file whose own bytes are its lines. */
  get inPlace(): PartText['inPlace'] {
    const [only, other] = this.#readers;
    return other || only?.entryText.newestFirst ? undefined : only?.entryText.text.inPlace;
  }

  /** Whether its last entries need not be in its last lines, by what has been read of it. */
  get needsWhole(): boolean {
    const { entryText } = this.#readers[0] ?? this.#ended ?? {};
    return entryText !== undefined && (entryText.turned || entryText.text.spansLines);
  }

  /** How its oldest open part is read. */
  get reading(): Reading | undefined {
    return this.#readers[0]?.reading;
  }

  /** Whether it has a part that may give more. */
  get open(): boolean {
    return this.#readers.length > 0;
  }

  /** What had to be assumed about it, for the user to know. */
  get notices(): string[] {
    const { description } = (this.#readers[0] ?? this.#ended)?.entryText ?? {};
    const ofLayout = this.layout && !this.options.eachLine ? layoutNotice(this.layout) : undefined;
    return [this.source.notice, description?.notice, ofLayout].filter((one) => one !== undefined);
  }

  /** Takes the source's new parts. With `look`, it checks for growth and rotation. */
  async poll(look: boolean): Promise<void> {
    for (const part of await this.source.takeParts(look)) {
      const later = this.layout && { year: undefined, previous: this.layout };
      this.#readers.push(new PartReader(part, { ...this.options, ...later }));
    }
  }

  /** Finds the layout ahead of the first read, where that can be done. It fails on a binary file. */
  async prepare(until: Until): Promise<void> {
    await this.#readers[0]?.prepare(until);
    this.layout ??= this.reading?.layout;
  }

  /** Has the first read give only these stretches of a file that is `inPlace`. */
  readOnly(stretches: Stretch[]): void {
    this.#readers[0]?.readOnly(stretches);
  }

  /** The entries up to the last `poll`. */
  async *read(until: Until): AsyncGenerator<Batch> {
    for (const reader of this.#readers) {
      const { text } = reader.entryText;
      try {
        for await (const batch of reader.read(until)) {
          this.layout = batch.layout;
          yield batch;
        }
      } finally {
        if (text.done) {
          this.#readers = this.#readers.filter((other) => other !== reader);
          this.#ended = reader;
          await reader.entryText.close();
        }
      }
      if (text.behind) return;
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#readers.splice(0).map(({ entryText }) => entryText.close()));
  }
}
