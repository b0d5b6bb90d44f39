// Tells what a run of bytes is. Each function looks at `from`..`to` of text that ends in a line feed.
import {
  COLON,
  DOT,
  isBlank,
  isDigit,
  isLetter,
  MINUS,
  SPACE,
  TAB,
  ZERO,
} from '../../entries/bytes';
import { UNITS } from '../../entries/quantity';

/** What a word is made of, a bit for each class of byte. */
export const LOWER_HEX = 1;
export const LOWER = 2;
export const UPPER_HEX = 4;
export const UPPER = 8;
export const DIGITS = 16;
export const DOTS = 32;
export const COLONS = 64;
export const SLASHES = 128;
export const DASHES = 256;
export const ATS = 512;
export const OTHERS = 1024;
export const HEX = LOWER_HEX | UPPER_HEX | DIGITS;
export const LETTERS = LOWER_HEX | LOWER | UPPER_HEX | UPPER;

/** 0 for a byte that is no part of a word. */
export const CLASSES = Uint16Array.from({ length: 256 }, (_, byte) => {
  const classes = [/[a-f]/, /[g-z]/, /[A-F]/, /[G-Z]/, /\d/, /\./, /:/, /[/\\]/, /[_-]/, /@/];
  const at = [...classes, /[%+$~\x80-\xff]/].findIndex((one) =>
    one.test(String.fromCharCode(byte)),
  );
  return at < 0 ? 0 : 1 << at;
});

export function classesOf(bytes: Uint8Array, from: number, to: number): number {
  let classes = 0;
  for (let at = from; at < to; at++) classes |= CLASSES[bytes[at]!]!;
  return classes;
}

/** The same in any case. Words are looked up by it, so that no string need be made of them. */
export function hashOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0x811c9dc5;
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ (bytes[at]! | 32), 0x01000193);
  return hash >>> 2;
}

export function hashesOf(words: readonly string[]): Set<number> {
  // A terminal's text is UTF-8, and the window's has a byte for each character.
  const spellings = words.flatMap((word) => [Buffer.from(word), Buffer.from(word, 'latin1')]);
  return new Set(spellings.map((bytes) => hashOf(bytes, 0, bytes.length)));
}

export function hasText(bytes: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** Where the IPv4 address that starts here ends, or -1. */
export function ipv4End(bytes: Uint8Array, from: number, to: number): number {
  let at = from;
  for (let part = 0; part < 4; part++) {
    if (part > 0 && bytes[at++] !== DOT) return -1;
    const start = at;
    let value = 0;
    while (isDigit(bytes[at]!) && at - start < 4) value = value * 10 + bytes[at++]! - ZERO;
    if (at === start || value > 255) return -1;
  }
  return at === to || CLASSES[bytes[at]!]! & (COLONS | SLASHES) ? at : -1;
}

/** Whether hex digits with colons are an IPv6 or a MAC address, and not a time. */
export function isColonAddress(bytes: Uint8Array, from: number, to: number): boolean {
  let colons = 0;
  for (let at = from; at < to; at++) {
    if (bytes[at] !== COLON) continue;
    if (bytes[at + 1] === COLON) return true;
    colons++;
  }
  return colons === 7 || (colons === 5 && to - from === 17);
}

const UUID_LENGTH = 36;
const LONG_NUMBER = 16;
const SERIAL_DIGITS = 8;

function endsInUuid(bytes: Uint8Array, from: number, to: number): boolean {
  return (
    to - from >= UUID_LENGTH &&
    bytes[to - 13] === MINUS &&
    bytes[to - 18] === MINUS &&
    bytes[to - 23] === MINUS &&
    bytes[to - 28] === MINUS
  );
}

/** A hash, a UUID, or a name with a long serial number such as `blk_1608999687`. */
export function isIdentifier(bytes: Uint8Array, from: number, to: number, classes: number) {
  const length = to - from;
  if (length < 8 || !(classes & DIGITS) || classes & ~(LETTERS | DIGITS | DASHES)) return false;
  if (classes === DIGITS) return length >= LONG_NUMBER;
  if (!(classes & ~HEX) || hasText(bytes, from, '0x') || endsInUuid(bytes, from, to)) return true;
  if (!(classes & DASHES) || !isLetter(bytes[from]!)) return false;
  for (let at = from, run = 0; at < to; at++) {
    run = isDigit(bytes[at]!) ? run + 1 : 0;
    if (run === SERIAL_DIGITS) return true;
  }
  return false;
}

const UNIT_HASHES = hashesOf([...UNITS, '%']);

function unitEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while (CLASSES[bytes[at]!]! & (LETTERS | OTHERS)) at++;
  return at > from && UNIT_HASHES.has(hashOf(bytes, from, at)) ? at : -1;
}

/** Where the number that starts here ends with its unit, as `12ms`, `1m30s` or `4 KiB`; or -1. */
export function quantityEnd(bytes: Uint8Array, from: number, to: number): number {
  for (let at = from; isDigit(bytes[at]!);) {
    while (at < to && CLASSES[bytes[at]!]! & (DIGITS | DOTS)) at++;
    if (at === to) {
      const end = bytes[to] === SPACE ? unitEnd(bytes, to + 1) : -1;
      if (end < 0 || bytes[end] === 61 || CLASSES[bytes[end]!]! & ~DOTS) return -1;
      // Of the units of one letter, only these are not more often something else.
      return end > to + 2 || hasText(bytes, to, ' s') || hasText(bytes, to, ' B') ? end : -1;
    }
    at = unitEnd(bytes, at);
    if (at === to || at < 0) return at;
  }
  return -1;
}

/** Where the stack frame on the line that starts here starts, or -1: Java, JavaScript, Python, Go, C. */
export function frameStart(bytes: Uint8Array, line: number): number {
  let at = line;
  while (isBlank(bytes[at]!)) at++;
  if (bytes[at] === 35) return isDigit(bytes[at + 1]!) ? at : -1;
  if (at === line) return -1;
  const opens =
    hasText(bytes, at, 'at ') ||
    hasText(bytes, at, 'File "') ||
    hasText(bytes, at, 'from /') ||
    hasText(bytes, at, '... ') ||
    (bytes[at - 1] === TAB && hasText(bytes, at, '/'));
  return opens ? at : -1;
}
