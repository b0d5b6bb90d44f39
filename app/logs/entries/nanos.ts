// Entries are ordered by the microsecond. The digits beyond are read only where they are printed.
import { ESC } from './bytes';
import { firstLine } from './fields';
import { numberAt, valueFinder, type ValueFinder } from './keys';
import type { Layout } from './layout';
import type { EntryContent } from './record-text';
import { StampReader } from './stamps';
import { nanosOfStamp } from './time/nanos';

/** Only a stamp with this can be finer than a microsecond. */
const MANY_DIGITS = /\d{7}/;
/** A stamp that opens its line ends within this. */
const OPENING = 56;

/** Finds the nanoseconds that the times of one layout's entries have beyond whole microseconds. */
export class NanosReader {
  readonly #stamps: StampReader;
  readonly #findNanos: ValueFinder | undefined;
  readonly #opens: boolean;

  constructor({ stamps }: Layout) {
    const fraction = stamps[0]?.fraction;
    this.#stamps = new StampReader(stamps, () => 0);
    this.#opens = stamps.every(({ place, coloured }) => place.kind === 'start' && !coloured);
    this.#findNanos = fraction?.perSecond === 1e9 ? valueFinder(fraction.place) : undefined;
  }

  read({ text, record }: EntryContent): number {
    if (record) return record.nanos;
    if (
      !this.#findNanos &&
      !MANY_DIGITS.test(this.#opens && text.charCodeAt(0) > ESC ? text.slice(0, OPENING) : text)
    )
      return 0;
    const bytes = Buffer.from(firstLine(text));
    const stamps = this.#stamps;
    const stamp = stamps.read(bytes, 0, bytes.length);
    if (!stamp) return 0;
    const key = stamp === stamps.main ? (this.#findNanos?.(bytes, 0, bytes.length) ?? -1) : -1;
    if (key >= 0) return numberAt(bytes, key) % 1000;
    return nanosOfStamp(bytes.toString('latin1', stamps.start, stamp.end));
  }
}
