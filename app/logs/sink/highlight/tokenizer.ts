// Finds what is worth a colour in a log's text, for the window and the terminal alike. It reads
// bytes and makes no strings, so that it keeps up with the merge.
import type { TokenKind } from '../../../contract/logs';
import {
  BACKSLASH,
  byteSet,
  COLON,
  DOT,
  ESC,
  isDigit,
  isLetter,
  LF,
  QUOTE,
  skipEscape,
  SLASH,
  SPACE,
} from '../../entries/bytes';
import {
  ATS,
  CLASSES,
  classesOf,
  COLONS,
  DASHES,
  DIGITS,
  DOTS,
  frameStart,
  hashesOf,
  hashOf,
  hasText,
  HEX,
  ipv4End,
  isColonAddress,
  isIdentifier,
  LETTERS,
  LOWER,
  LOWER_HEX,
  quantityEnd,
  SLASHES,
  UPPER,
  UPPER_HEX,
} from './shapes';

/** A token's kind is stored as its position here. The first four count within a string too. */
// prettier-ignore
export const KINDS: readonly TokenKind[] = [
  'address', 'id', 'url', 'path', 'key', 'value', 'quantity', 'string', 'method', 'status', 'frame',
  'warning', 'error',
];
const [ADDRESS, ID, URL, PATH, KEY, VALUE, QUANTITY, STRING, METHOD, STATUS, FRAME] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
];
const [WARNING, ERROR] = [11, 12];

const APOSTROPHE = 39;
const EQUALS = 61;
const MAX_STRING = 2000;
const FINGERPRINT_BYTES = 50;
/** An identifier's colour comes from so many of its last bytes, so `req-UUID` has the UUID's. */
const TINT_BYTES = 16;

const METHODS = hashesOf('GET HEAD POST PUT PATCH DELETE OPTIONS CONNECT'.split(' '));
const WARNINGS = hashesOf(['WARN', 'WARNING']);
const ERRORS = hashesOf(['ERROR', 'FATAL', 'CRITICAL', 'SEVERE', 'PANIC']);
const STATUS_KEYS = hashesOf(['status', 'code', 'status_code', 'statusCode', 'http_status']);
const ID_KEYS = hashesOf(['request', 'req', 'trace', 'span', 'session']);
const PATH_ENDS = byteSet(' \t\n\r\x1b"\'<>()[]{},;|');

/** A number that is the same wherever an address or identifier appears. */
export function tintOf(bytes: Uint8Array, from: number, to: number): number {
  return hashOf(bytes, Math.max(from, to - TINT_BYTES), to) >>> 8;
}

export class Tokenizer {
  /** Three numbers a token: start, end and kind. By start; a token may lie within an earlier one. */
  tokens = new Int32Array(3 * 1024);
  length = 0;
  #bytes: Uint8Array = new Uint8Array();
  /** The last key, and where its value starts. */
  #keyFrom = 0;
  #keyTo = 0;
  #valueAt = -1;
  /** Where a request's status would stand. */
  #statusAt = -1;
  /** The closing quote of the last quoted text, and the same if that text is a string. */
  #quotedTo = -1;
  #stringTo = -1;

  /** @param bytes Whole lines. What is under a colour code of the log's own is left alone. */
  scan(bytes: Uint8Array): void {
    this.#bytes = bytes;
    this.length = 0;
    this.#valueAt = this.#statusAt = this.#quotedTo = this.#stringTo = -1;
    for (let at = 0; at < bytes.length;) at = this.#line(bytes, at);
  }

  #line(bytes: Uint8Array, start: number): number {
    for (let at = this.#frame(start); ;) {
      const byte = bytes[at]!;
      let classes = CLASSES[byte]!;
      if (classes !== 0) {
        const from = at;
        for (let next; (next = CLASSES[bytes[++at]!]!) !== 0;) classes |= next;
        const plain = classes <= (LOWER | LOWER_HEX) && bytes[at] !== EQUALS;
        if (!plain || from === this.#valueAt) at = this.#word(from, at, classes);
        if (bytes[at] === SPACE) at++;
      } else if (byte === LF) return at + 1;
      else if (byte === QUOTE || byte === APOSTROPHE) at = this.#quote(at);
      else if (byte === ESC) at = this.#colored(at, at === start);
      else at++;
    }
  }

  /** Returns `to`. */
  #add(from: number, to: number, kind: number): number {
    if (from < this.#stringTo && kind > PATH) return to;
    if (this.length === this.tokens.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.tokens);
      this.tokens = larger;
    }
    const { tokens, length } = this;
    tokens[length] = from;
    tokens[length + 1] = to;
    tokens[length + 2] = kind;
    this.length = length + 3;
    return to;
  }

  /** The next code, or the end of the line. */
  #plainEnd(from: number): number {
    let at = from;
    for (let byte; (byte = this.#bytes[at]) !== LF && byte !== ESC;) at++;
    return at;
  }

  #frame(line: number): number {
    const from = frameStart(this.#bytes, line);
    return from < 0 ? line : this.#add(from, this.#plainEnd(from), FRAME);
  }

  /** Passes over codes and the text that they colour, up to the end of one that resets the colour. */
  #colored(from: number, opensLine: boolean): number {
    const bytes = this.#bytes;
    let at = from;
    while (bytes[at] === ESC) {
      const end = skipEscape(bytes, at, this.#plainEnd(at + 1));
      const resets = ['[m', '[0m', '[00m', '[39m'].some((code) => hasText(bytes, at + 1, code));
      // The name of its source may stand before a frame.
      if (resets) return opensLine && hasText(bytes, end, ': ') ? this.#frame(end + 2) : end;
      at = this.#plainEnd(end);
    }
    return at;
  }

  #key(from: number, to: number, valueAt: number): void {
    this.#add(from, to, KEY);
    this.#keyFrom = from;
    this.#keyTo = to;
    this.#valueAt = valueAt;
  }

  #quote(from: number): number {
    const bytes = this.#bytes;
    const quote = bytes[from]!;
    if (from <= this.#quotedTo) return from + 1;
    if (from > 0 && CLASSES[bytes[from - 1]!]! & ~COLONS) return from + 1;
    let to = from + 1;
    for (let byte; (byte = bytes[to]) !== quote; to++) {
      if (byte === LF || byte === ESC || to - from > MAX_STRING) return from + 1;
      if (byte === BACKSLASH && (bytes[to + 1] === quote || bytes[to + 1] === BACKSLASH)) to++;
    }
    if (bytes[to + 1] === COLON && (bytes[to + 2] !== SPACE || hasText(bytes, from - 1, '{'))) {
      this.#key(from + 1, to, bytes[to + 2] === SPACE ? to + 3 : to + 2);
      return to + 2;
    }
    if (from === this.#valueAt) this.#valueAt++;
    this.#quotedTo = to;
    let end = from + 1;
    while (CLASSES[bytes[end]!]! & (UPPER | UPPER_HEX)) end++;
    const request = bytes[end] === SPACE && METHODS.has(hashOf(bytes, from + 1, end));
    if (!request && to > from + 2) this.#stringTo = this.#add(from, to + 1, STRING);
    return from + 1;
  }

  /** Returns where to read on. */
  #word(from: number, end: number, all: number): number {
    const bytes = this.#bytes;
    const named = !(all & SLASHES) && !isDigit(bytes[from]!) && (all & LETTERS) !== 0;
    if (bytes[end] === EQUALS && named && !(all & COLONS)) {
      this.#key(from, end, end + 1);
      return end + 1;
    }
    let to = end;
    while (to > from && (bytes[to - 1] === DOT || bytes[to - 1] === COLON)) to--;
    if (to === from) return end;
    const classes = to < end ? classesOf(bytes, from, to) : all;
    const found = this.#token(from, to, classes);
    if (found >= 0) return Math.max(found, end);
    if (from === this.#valueAt) this.#add(from, to, VALUE);
    else if (named && bytes[to] === COLON && bytes[to + 1] === SPACE && this.#isKey(from, to))
      this.#key(from, to, to + 2);
    if (classes & DIGITS && classes & (COLONS | SLASHES | ATS) && !isDigit(bytes[from]!))
      this.#identifiersIn(from, to);
    return end;
  }

  /** Prose has colons too, so a key stands in a list or before what looks like a value. */
  #isKey(from: number, to: number): boolean {
    const next = this.#bytes[to + 2]!;
    if (isDigit(next) || next === QUOTE || next === SLASH) return true;
    return (
      from > 1 && (hasText(this.#bytes, from - 2, ', ') || hasText(this.#bytes, from - 1, '['))
    );
  }

  /** Takes a word that is a token, and returns where that ends; else -1. */
  #token(from: number, to: number, classes: number): number {
    const bytes = this.#bytes;
    // OpenSSH writes a key's fingerprint in base64.
    if (to - from === FINGERPRINT_BYTES && hasText(bytes, from, 'SHA256:'))
      return this.#add(from, to, ID);
    if (classes & SLASHES) {
      const end = this.#place(from, to, classes);
      if (end >= 0) return end;
    }
    if (!(classes & ~(UPPER | UPPER_HEX))) return this.#capitals(from, to);
    if (
      classes & ATS &&
      classes & DOTS &&
      !(classes & (COLONS | SLASHES)) &&
      isLetter(bytes[from]!)
    )
      return this.#add(from, to, ADDRESS);
    if (!(classes & DIGITS)) return -1;
    if (classes & DOTS) {
      const end = ipv4End(bytes, from, to);
      if (end >= 0) return this.#add(from, end, ADDRESS);
    }
    if (classes & COLONS) {
      const address = !(classes & ~(HEX | COLONS | DOTS)) && isColonAddress(bytes, from, to);
      return address ? this.#add(from, to, ADDRESS) : -1;
    }
    if (isIdentifier(bytes, from, to, classes) || this.#followsIdKey(from, to, classes))
      return this.#add(from, to, ID);
    if (!isDigit(bytes[from]!) || classes & (DASHES | SLASHES)) return -1;
    if (classes === DIGITS && this.#isStatus(from, to)) return this.#add(from, to, STATUS);
    const end = quantityEnd(bytes, from, to);
    if (end >= 0) return this.#add(from, end, QUANTITY);
    return classes & LETTERS ? -1 : this.#add(from, to, VALUE);
  }

  #capitals(from: number, to: number): number {
    const hash = hashOf(this.#bytes, from, to);
    if (METHODS.has(hash)) return this.#add(from, to, METHOD);
    if (WARNINGS.has(hash)) return this.#add(from, to, WARNING);
    return ERRORS.has(hash) ? this.#add(from, to, ERROR) : -1;
  }

  #followsIdKey(from: number, to: number, classes: number): boolean {
    if (from !== this.#valueAt || to - from < 6 || classes & DOTS) return false;
    const [bytes, end] = [this.#bytes, this.#keyTo];
    const endsInId = (bytes[end - 2]! | 32) === 105 && (bytes[end - 1]! | 32) === 100;
    return endsInId || ID_KEYS.has(hashOf(bytes, this.#keyFrom, end));
  }

  #isStatus(from: number, to: number): boolean {
    const bytes = this.#bytes;
    if (to - from !== 3 || bytes[from]! < 49 || bytes[from]! > 53) return false;
    if (from === this.#statusAt) return true;
    return from === this.#valueAt && STATUS_KEYS.has(hashOf(bytes, this.#keyFrom, this.#keyTo));
  }

  /** Takes a path or a URL, which runs on past a word's end with its query. */
  #place(from: number, to: number, classes: number): number {
    const bytes = this.#bytes;
    if (hasText(bytes, from, 'HTTP/')) {
      this.#statusAt = bytes[to] === QUOTE ? to + 2 : to + 1;
      return to;
    }
    if (from > 0 && hasText(bytes, from - 1, '</')) return -1;
    let lead = from;
    while (isLetter(bytes[lead]!) || (classes & COLONS && isDigit(bytes[lead]!))) lead++;
    const url = lead > from && hasText(bytes, lead, '://');
    const path =
      lead === from
        ? (bytes[from] === SLASH && to > from + 1 && ipv4End(bytes, from + 1, to) < 0) ||
          ['./', '../', '~/'].some((start) => hasText(bytes, from, start))
        : lead === from + 1 && hasText(bytes, lead, ':\\');
    const afterMethod = this.length > 0 && this.tokens[this.length - 1] === METHOD;
    if (!url && !path && !(afterMethod && hasText(bytes, from, '/ '))) return -1;
    let end = to;
    while (PATH_ENDS[bytes[end]!] === 0) end++;
    while (end > to && CLASSES[bytes[end - 1]!]! & (DOTS | COLONS)) end--;
    if (afterMethod) this.#statusAt = end + 1;
    this.#add(from, end, url ? URL : PATH);
    this.#identifiersIn(from, end);
    return end;
  }

  /** Takes the addresses and identifiers that are parts of a longer word. */
  #identifiersIn(from: number, to: number): void {
    const bytes = this.#bytes;
    for (let at = from; at < to; at++) {
      const start = at;
      let classes = 0;
      for (
        let next;
        at < to && (next = CLASSES[bytes[at]!]!) & (LETTERS | DIGITS | DOTS | DASHES);
        at++
      )
        classes |= next;
      if (classes === (DIGITS | DOTS) && ipv4End(bytes, start, at) === at)
        this.#add(start, at, ADDRESS);
      else if (isIdentifier(bytes, start, at, classes)) this.#add(start, at, ID);
    }
  }
}
