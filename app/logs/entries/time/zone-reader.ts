import { byteSet, isLetter } from '../bytes';
import { MINUTE, MS, NO_ZONE } from './calendar';
import type { Cursor } from './cursor';
import { abbreviationOffset, regionZone, type Zone } from './zones';

const [OPEN, CLOSE, SLASH] = Buffer.from('()/');
const IN_PLACE_NAME = byteSet('/_-');
const LONGEST_NAME = 40;
/** Zones change their offsets on quarter hours. */
const QUARTER = 15 * MINUTE;

/** Reads a stamp's zone. The last name is remembered, so that repeating it allocates nothing. */
export class ZoneReader {
  #nameHash = 0;
  #offset = NO_ZONE;
  /** Set if the last name was a region's, whose offset was looked up for `#quarter`. */
  #region: Zone | undefined;
  #quarter = NaN;

  /** @param home Settles abbreviations with several meanings. */
  constructor(
    readonly cursor: Cursor,
    readonly home: Zone,
  ) {}

  /**
   * An offset, a name or both (`GMT+1`), after optional blanks and perhaps in parentheses. It is
   * given in minutes, or as NO_ZONE. `wall` tells the season for a name such as `Europe/Berlin`.
   */
  read(wall: number): number {
    const { cursor } = this;
    const start = cursor.at;
    cursor.blanks();
    const enclosed = cursor.peek() === OPEN;
    if (enclosed) cursor.at++;
    let offset = cursor.offset(true);
    if (offset === NO_ZONE) {
      offset = this.#named(wall);
      const shift = offset === 0 ? cursor.offset(true) : NO_ZONE;
      if (shift !== NO_ZONE) offset = shift;
    }
    if (offset === NO_ZONE) cursor.at = start;
    else if (enclosed && cursor.peek() === CLOSE) cursor.at++;
    return offset;
  }

  #named(wall: number): number {
    const { cursor } = this;
    const start = cursor.at;
    let hash = 0;
    let hasSlash = false;
    for (; cursor.at - start < LONGEST_NAME; cursor.at++) {
      const byte = cursor.peek();
      const joins = hasSlash ? IN_PLACE_NAME[byte] : byte === SLASH;
      if (!isLetter(byte) && !(joins && isLetter(cursor.peek(1)))) break;
      hasSlash ||= byte === SLASH;
      hash = (Math.imul(hash, 131) + byte) & 0x3fffffff;
    }
    if (hash !== this.#nameHash) {
      const name = cursor.bytes.toString('latin1', start, cursor.at);
      this.#nameHash = hash;
      this.#offset = abbreviationOffset(name, this.home) ?? NO_ZONE;
      this.#region = regionZone(name);
      this.#quarter = NaN;
    }
    const quarter = Math.floor(wall / QUARTER);
    if (this.#region && quarter !== this.#quarter && !Number.isNaN(quarter)) {
      this.#quarter = quarter;
      this.#offset = this.#region((wall - this.#region(wall / MS) * MINUTE) / MS);
    }
    return this.#offset;
  }
}
