import { COMMA, DOT, isDigit, isLetter, ZERO } from '../bytes';
import { dayStart, HOUR, MINUTE, MS, NO_DATE, NO_YEAR, NO_ZONE, SECOND } from './calendar';
import { Cursor } from './cursor';
import * as step from './format';
import { monthNumber } from './months';
import { ZoneReader } from './zone-reader';
import type { Zone } from './zones';

const LETTER_T = 84;

/**
 * Reads timestamps of one format, without allocating. Neighbouring lines nearly always agree up to
 * their seconds, so that much is compared with the last stamp instead of being parsed again.
 */
export class StampParser {
  /** The clock's reading in microseconds, as though it were UTC. */
  wall = 0;
  /** The stamp's own offset in minutes, or NO_ZONE. */
  zone = NO_ZONE;

  readonly #steps: Uint16Array;
  readonly #secondsStep: number;
  readonly #cursor = new Cursor();
  readonly #zones: ZoneReader;
  readonly #known = new Uint8Array(64);
  #knownLength = 0;

  #year: number;
  #month = 1;
  #day = 1;
  #hours = 0;
  #minutes = 0;
  /** 0 or 12 on a 12-hour clock. */
  #halfDay = -1;
  #dayKey = -1;
  #dayStart = NaN;

  /** @param home Settles zone abbreviations with several meanings. */
  constructor(format: string, home: Zone) {
    this.#zones = new ZoneReader(this.#cursor, home);
    this.#steps = step.compileFormat(format);
    this.#secondsStep = this.#steps.indexOf(step.SECONDS);
    this.#year = this.#steps.includes(step.DAY_OF_MONTH) ? NO_YEAR : NO_DATE;
  }

  /** The position after the stamp that was read last. */
  get end(): number {
    return this.#cursor.at;
  }

  set end(at: number) {
    this.#cursor.at = at;
  }

  /** How many bytes of that stamp come before its seconds; 0 if it has none. */
  get headLength(): number {
    return this.#knownLength;
  }

  /** Whether a stamp starts at `start`. If so, `wall`, `zone` and `end` describe it. */
  parse(bytes: Buffer, start: number, end: number): boolean {
    const cursor = this.#cursor;
    cursor.bytes = bytes;
    cursor.end = end;
    cursor.at = start;
    const known = this.#known;
    const length = this.#knownLength;
    let same = 0;
    if (start + length <= end) while (same < length && bytes[start + same] === known[same]) same++;
    if (length > 0 && same === length) {
      cursor.at += length;
      return this.#run(this.#secondsStep, -1);
    }
    return this.#run(0, start);
  }

  /** The same for an epoch of 0, which is a time only where a key says that one stands. */
  parseZero(bytes: Buffer, start: number, end: number): boolean {
    if (bytes[start] !== ZERO || this.#steps[0] !== step.EPOCH) return false;
    const zero = /^0+(?:\.0+)?(?![\w.])/.exec(
      bytes.toString('latin1', start, Math.min(start + 32, end)),
    );
    if (zero) [this.wall, this.zone, this.end] = [0, 0, start + zero[0].length];
    return zero !== null;
  }

  /** @param start Where the stamp starts, or -1 when its head is the known one. */
  #run(from: number, start: number): boolean {
    const steps = this.#steps;
    const cursor = this.#cursor;
    let micros = 0;
    let hasFraction = false;
    let zone = NO_ZONE;
    let epoch: number | undefined;

    for (let index = from; index < steps.length; index++) {
      const current = steps[index]!;
      switch (current) {
        case step.SECONDS: {
          if (start >= 0) this.#remember(start);
          const seconds = cursor.number(2);
          if (seconds < 0 || seconds > 60) return false;
          micros = seconds * SECOND;
          // A fraction after a dot, and an attached offset, count even where the format has none.
          if (cursor.peek() === DOT && isDigit(cursor.peek(1))) {
            cursor.at++;
            micros += cursor.fraction();
            hasFraction = true;
          }
          break;
        }
        case step.FRACTION:
        case step.MILLIS:
          index++;
          if (!hasFraction) micros += this.#fraction(current, steps[index]!);
          break;
        case step.ZONE:
          if (zone === NO_ZONE) zone = cursor.offset(true);
          if (zone === NO_ZONE) zone = this.#zones.read(this.#startOfMinute());
          break;
        case step.EPOCH:
          epoch = cursor.epoch();
          break;
        case step.TAI64N:
          epoch = cursor.tai64n();
          break;
        default:
          if (!this.#readPart(current, index < this.#secondsStep)) return false;
      }
    }
    if (isDigit(cursor.peek())) return false;
    if (epoch === undefined) {
      this.zone = zone === NO_ZONE ? cursor.offset(false) : zone;
      this.wall = this.#startOfMinute() + micros;
    } else {
      this.zone = 0;
      this.wall = epoch;
    }
    return !Number.isNaN(this.wall);
  }

  #remember(start: number): void {
    const { bytes, at } = this.#cursor;
    if (at - start > this.#known.length) return;
    this.#knownLength = bytes.copy(this.#known, 0, start, at);
  }

  #fraction(kind: number, separator: number): number {
    const cursor = this.#cursor;
    if (separator !== 0) {
      const here = cursor.peek() === separator || (separator === DOT && cursor.peek() === COMMA);
      if (!here || !isDigit(cursor.peek(1))) return 0;
      cursor.at++;
    }
    return kind === step.FRACTION ? cursor.fraction() : Math.max(cursor.number(3), 0) * MS;
  }

  /** Reads a literal, or a part of the date, the hours or the minutes. */
  #readPart(current: number, inHead: boolean): boolean {
    const cursor = this.#cursor;
    if (current < 256) return cursor.peek() === current && ++cursor.at > 0;
    if (current === step.BLANKS) {
      return cursor.blanks() || (cursor.peek() === LETTER_T && ++cursor.at > 0);
    }
    // The fields are about to stop describing the known head.
    if (inHead) this.#knownLength = 0;
    switch (current) {
      case step.YEAR:
        this.#year = cursor.exactly(4);
        return this.#year >= 1969 && this.#year < 2200;
      case step.SHORT_YEAR: {
        const year = cursor.exactly(2);
        this.#year = year + (year < 69 ? 2000 : 1900);
        return year >= 0;
      }
      case step.MONTH:
        return (this.#month = cursor.padded()) > 0;
      case step.MONTH_NAME:
        this.#month = monthNumber(cursor.name());
        this.#skipAbbreviationDot();
        return this.#month > 0;
      case step.WEEKDAY:
        return cursor.name().length >= 2;
      case step.DAY_OF_MONTH:
        this.#day = cursor.padded();
        if (isLetter(cursor.peek()) && isOrdinalSuffix(cursor.peek(), cursor.peek(1)))
          cursor.at += 2;
        return this.#day > 0;
      case step.DAY_OF_YEAR:
        return this.#setDayOfYear(cursor.exactly(3));
      case step.HALF_DAY:
        return (this.#halfDay = cursor.halfDay()) >= 0;
      case step.HOURS:
        this.#hours = cursor.padded();
        return this.#hours >= 0 && this.#hours <= 24;
      default:
        this.#minutes = cursor.number(2);
        return this.#minutes >= 0 && this.#minutes < 60;
    }
  }

  #setDayOfYear(day: number): boolean {
    const date = new Date(Date.UTC(this.#year, 0, day));
    this.#month = date.getUTCMonth() + 1;
    this.#day = date.getUTCDate();
    return date.getUTCFullYear() === this.#year;
  }

  /** "janv. 5" and "mai 5" share a format; the dot of "5.Jan.2024" is a separator instead. */
  #skipAbbreviationDot(): void {
    const cursor = this.#cursor;
    if (cursor.peek() === DOT && !isDigit(cursor.peek(1))) cursor.at++;
  }

  #startOfMinute(): number {
    const key = (this.#year * 128 + this.#month) * 128 + this.#day;
    if (key !== this.#dayKey) {
      this.#dayKey = key;
      this.#dayStart = dayStart(this.#year, this.#month, this.#day);
    }
    const hours = this.#halfDay < 0 ? this.#hours : (this.#hours % 12) + this.#halfDay;
    return this.#dayStart + hours * HOUR + this.#minutes * MINUTE;
  }
}

const ORDINAL_SUFFIXES = ['st', 'nd', 'rd', 'th', 'er'];

function isOrdinalSuffix(first: number, second: number): boolean {
  return ORDINAL_SUFFIXES.includes(String.fromCharCode(first, second));
}
