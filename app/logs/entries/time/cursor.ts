import {
  COLON,
  DOT,
  isBlank,
  isDigit,
  isLetter,
  MINUS,
  PLUS,
  SPACE,
  ZERO,
  startsWith,
} from '../bytes';
import { NO_ZONE, SECOND } from './calendar';

/** daemontools and its kin write 2^62 plus ten plus the Unix seconds. */
const TAI_AHEAD = 10;
const TAI_PREFIX = /^@?4000000([\da-f]{9})([\da-f]{8})/i;

/** Before and after noon in Chinese, Japanese and Korean, in turn. */
export const EASTERN_HALF_DAYS = ['上午', '下午', '午前', '午後', '오전', '오후'];
const EASTERN_BYTES = EASTERN_HALF_DAYS.map((word) => Buffer.from(word));

/** Reads the parts of a timestamp from bytes. A reader that fails returns -1 or NaN. */
export class Cursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  end = 0;

  /** The byte `ahead` of here, or -1 past the end. */
  peek(ahead = 0): number {
    return this.at + ahead < this.end ? this.bytes[this.at + ahead]! : -1;
  }

  /** Up to `most` digits, as a number. */
  number(most: number): number {
    const { bytes, at: start } = this;
    const limit = Math.min(start + most, this.end);
    let value = 0;
    let at = start;
    for (; at < limit && isDigit(bytes[at]!); at++) value = value * 10 + bytes[at]! - ZERO;
    this.at = at;
    return at === start ? -1 : value;
  }

  exactly(digits: number): number {
    const start = this.at;
    const value = this.number(digits);
    return this.at - start === digits ? value : -1;
  }

  /** One or two digits, which may be padded with a space. */
  padded(): number {
    if (this.peek() === SPACE) this.at++;
    return this.number(2);
  }

  /** The digits after a decimal point, in microseconds. Finer ones are dropped. */
  fraction(): number {
    const { bytes, end } = this;
    let { at } = this;
    let micros = 0;
    let digits = 0;
    for (; at < end && isDigit(bytes[at]!); at++) {
      if (digits++ < 6) micros = micros * 10 + bytes[at]! - ZERO;
    }
    for (; digits < 6; digits++) micros *= 10;
    this.at = at;
    return micros;
  }

  /** Skips spaces, tabs and the no-break spaces of localised times; false if there were none. */
  blanks(): boolean {
    const start = this.at;
    for (;;) {
      const byte = this.peek();
      if (isBlank(byte)) this.at++;
      else if (byte === 0xc2 && this.peek(1) === 0xa0) this.at += 2;
      else if (byte === 0xe2 && this.peek(1) === 0x80 && this.peek(2) === 0xaf) this.at += 3;
      else return this.at > start;
    }
  }

  /** A name of a month or day, in any script. */
  name(): string {
    const start = this.at;
    while (this.at - start < 32 && (isLetter(this.peek()) || this.peek() > 0x7f)) this.at++;
    return this.bytes.toString('utf8', start, this.at);
  }

  /** 0 for AM or a.m., 12 for PM. */
  halfDay(): number {
    if (this.peek() > 0x7f) return this.#easternHalfDay();
    const letter = this.peek() | 32;
    if (letter !== 97 && letter !== 112) return -1;
    this.at += this.peek(1) === DOT ? 2 : 1;
    if (this.peek() === SPACE) this.at++;
    if ((this.peek() | 32) !== 109) return -1;
    this.at += this.peek(1) === DOT ? 2 : 1;
    return letter === 97 ? 0 : 12;
  }

  #easternHalfDay(): number {
    for (let index = 0; index < EASTERN_BYTES.length; index++) {
      const word = EASTERN_BYTES[index]!;
      if (!startsWith(this.bytes, this.at, this.end, word)) continue;
      this.at += word.length;
      return (index % 2) * 12;
    }
    return -1;
  }

  /** `Z`, `+02:00` or `-0700` right here, in minutes. `loose` also takes `+02` and `+2`. */
  offset(loose: boolean): number {
    const { at: start } = this;
    const sign = this.peek();
    if (sign === 90 && !isLetter(this.peek(1))) {
      this.at++;
      return 0;
    }
    if (sign !== PLUS && sign !== MINUS) return NO_ZONE;
    this.at++;
    const hours = this.number(2);
    if (this.peek() === COLON && isDigit(this.peek(1))) this.at++;
    const minutes = isDigit(this.peek()) ? this.exactly(2) : loose ? 0 : -1;
    if (hours < 0 || hours > 14 || minutes < 0 || minutes % 15 !== 0 || isDigit(this.peek())) {
      this.at = start;
      return NO_ZONE;
    }
    return (sign === MINUS ? -1 : 1) * (hours * 60 + minutes);
  }

  /** Seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by their length. */
  epoch(): number {
    const { at: start } = this;
    if (this.peek(1) === DOT) return this.#scientificEpoch();
    const seconds = this.exactly(10);
    let micros = this.fraction();
    const finer = this.at - start - 10;
    if (seconds < 1e9 || seconds > 4.2e9 || finer % 3 !== 0 || finer > 9) return NaN;
    if (this.peek() === DOT && isDigit(this.peek(1))) {
      this.at++;
      micros += Math.floor(this.fraction() / 10 ** finer);
    }
    return seconds * SECOND + micros;
  }

  #scientificEpoch(): number {
    const text = this.bytes.toString('latin1', this.at, Math.min(this.at + 32, this.end));
    const match = /^([1-3])\.(\d+)e\+?0?(?:9|12|15|18)\b/i.exec(text);
    if (!match) return NaN;
    this.at += match[0].length;
    return Number(`${match[1]}${match[2]}`.padEnd(16, '0').slice(0, 16));
  }

  tai64n(): number {
    const text = this.bytes.toString('latin1', this.at, Math.min(this.at + 25, this.end));
    const match = TAI_PREFIX.exec(text);
    if (!match) return NaN;
    this.at += match[0].length;
    return (
      (parseInt(match[1]!, 16) - TAI_AHEAD) * SECOND + Math.floor(parseInt(match[2]!, 16) / 1000)
    );
  }
}
