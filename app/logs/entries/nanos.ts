// Entries are ordered by the microsecond. The digits beyond are read only where they are printed.
import { firstLine } from './fields';
import { numberAt, valueFinder, type ValueFinder } from './keys';
import type { Layout } from './layout';
import type { EntryContent } from './record-text';
import { StampReader } from './stamps';
import { nanosOfStamp } from './time/nanos';

/** Only a line with this can have a stamp that is finer than a microsecond. */
const MANY_DIGITS = /\d{7}/;

/** Finds the nanoseconds that the times of one layout's entries have beyond whole microseconds. */
export class NanosReader {
  readonly #stamps: StampReader;
  readonly #findNanos: ValueFinder | undefined;

  constructor({ stamps }: Layout) {
    const fraction = stamps[0]?.fraction;
    this.#stamps = new StampReader(stamps, () => 0);
    this.#findNanos = fraction?.perSecond === 1e9 ? valueFinder(fraction.place) : undefined;
  }

  read({ text, record }: EntryContent): number {
    if (record) return record.nanos;
    if (!this.#findNanos && !MANY_DIGITS.test(text)) return 0;
    const bytes = Buffer.from(firstLine(text));
    return this.readLine(bytes, 0, bytes.length);
  }

  /** The same for an entry that is not a record, from its first line. */
  readLine(bytes: Buffer, start: number, end: number): number {
    const stamps = this.#stamps;
    const stamp = stamps.read(bytes, start, end);
    if (!stamp) return 0;
    const key = stamp === stamps.main ? (this.#findNanos?.(bytes, start, end) ?? -1) : -1;
    if (key >= 0) return numberAt(bytes, key) % 1000;
    return nanosOfStamp(bytes.toString('latin1', stamps.start, stamp.end));
  }
}
