import type { Part } from '../source/source';
import type { Until, UnwrapOptions } from '../unwrap/part-text';
import { unwrap } from '../unwrap/unwrap';
import { EntryReader, type Batch, type EntryOptions, type Place } from './entry-reader';
import { EntryText, type EntryTextOptions } from './entry-text';
import { inspect, isProvisional, RECORD_READING, sameLayout, type Reading } from './inspect';
import { parseZone } from './time/zones';

export interface ReadOptions extends EntryTextOptions, EntryOptions, UnwrapOptions {}

/** Whole entries of a file, up to an offset. */
export interface Stretch {
  from: Place;
  to: number;
}

/** Reads one part as entries, and goes on where it stopped as the part grows. */
export class PartReader {
  readonly entryText: EntryText;
  #known: { reading: Reading; size: number; entries: EntryReader } | undefined;
  #stretches: Stretch[] = [];

  constructor(
    readonly part: Part,
    readonly options: ReadOptions,
  ) {
    this.entryText = new EntryText(unwrap(part, options), options);
  }

  get reading(): Reading | undefined {
    return this.#known?.reading;
  }

  /** Where its source can go on after the entries given so far, and those that are `owed`. */
  get position(): unknown {
    const { text, heldLines } = this.entryText;
    return (
      text.positionBefore?.(heldLines + (this.#known?.entries.heldLines ?? 0)) ?? text.position
    );
  }

  /** How many entries begin before `position` and are not given yet. A file's stops short of them. */
  get owed(): number {
    const { text, heldEntries } = this.entryText;
    return text.positionBefore ? 0 : heldEntries + (this.#known?.entries.heldEntries ?? 0);
  }

  /** Finds the layout ahead of the first read, where that can be done. It fails on a binary file. */
  async prepare(until: Until): Promise<void> {
    const { text } = this.entryText;
    await text.prepare(until);
    const reading = this.#known ? undefined : await inspect(text, this.options);
    if (!reading) return;
    this.entryText.newestFirst ??= reading.newestFirst === true;
    this.#use(this.entryText.newestFirst ? RECORD_READING : reading);
  }

  /** Has the first read of a file in place give only these. The last must go on to Infinity. */
  readOnly(stretches: Stretch[]): void {
    this.#stretches = stretches;
  }

  /** The entries not read yet. */
  read(until: Until): AsyncGenerator<Batch> {
    return this.#stretches.length > 0 ? this.#readStretches(until) : this.#readOn(until);
  }

  async *#readStretches(until: Until): AsyncGenerator<Batch> {
    for (const { from, to } of this.#stretches.splice(0)) {
      this.entryText.text.confine?.(from.offset, to);
      this.#known?.entries.moveTo(from);
      yield* this.#readOn(until);
    }
  }

  async *#readOn(until: Until): AsyncGenerator<Batch> {
    try {
      for await (const lines of this.entryText.read(until)) {
        const reading = lines.length === 0 ? undefined : await this.#newReading();
        if (lines.length === 0 || reading) yield* this.#flush();
        if (reading) this.#use(reading);
        if (lines.length > 0 && this.#known) yield* this.#known.entries.push(lines);
      }
    } catch (error) {
      yield* this.#flush();
      throw error;
    }
  }

  #flush(): Iterable<Batch> {
    return this.#known?.entries.flush() ?? [];
  }

  /** The way to read from here on, if it has changed: a text that was small may have told little. */
  async #newReading(): Promise<Reading | undefined> {
    const { records, text } = this.entryText;
    const known = this.#known;
    if (records) return known?.reading === RECORD_READING ? undefined : RECORD_READING;
    const stands = known && known.reading !== RECORD_READING;
    if (stands && (known.size === text.size || !isProvisional(known.reading, known.size)))
      return undefined;
    const reading = await inspect(text, this.options);
    if (known) known.size = text.size;
    return reading && !(known && sameLayout(known.reading, reading)) ? reading : undefined;
  }

  #use(reading: Reading): void {
    const { size, firstLine } = this.entryText.text;
    const options = { ...this.options, firstLine: this.#known?.entries.nextLine ?? firstLine };
    this.#known = {
      reading,
      size,
      entries: new EntryReader(reading, parseZone(options.zone), options),
    };
  }
}
