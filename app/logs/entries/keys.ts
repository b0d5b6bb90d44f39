// Finds the value of a key in a JSON or logfmt line without parsing the line.
import {
  BACKSLASH,
  COLON,
  ESC,
  isBlank,
  isDigit,
  QUOTE,
  skipEscape,
  SPACE,
  startsWith,
  ZERO,
} from './bytes';
import type { KeyPlace } from './layout';

/** Gives where the value starts, inside its quotes, or -1. */
export type ValueFinder = (bytes: Uint8Array, start: number, end: number) => number;

/** The position of the quote that closes a string whose text starts at `from`. */
function closingQuote(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
  return Math.min(at, end);
}

/** The number that the digits from here spell; 0 if there are none. */
export function numberAt(bytes: Uint8Array, from: number): number {
  let value = 0;
  for (let at = from; isDigit(bytes[at]!); at++) value = value * 10 + bytes[at]! - ZERO;
  return value;
}

function jsonFinder(key: string, wantedDepth: number): ValueFinder {
  const name = Buffer.from(`${key}"`);
  return (bytes, start, end) => {
    let depth = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === 123) depth++;
      else if (byte === 125) depth--;
      else if (byte === QUOTE && depth > 0) {
        if (depth === wantedDepth && startsWith(bytes, at + 1, end, name)) {
          let value = at + 1 + name.length;
          while (isBlank(bytes[value]!)) value++;
          if (bytes[value++] === COLON) {
            while (isBlank(bytes[value]!)) value++;
            return bytes[value] === QUOTE ? value + 1 : value;
          }
        }
        at = closingQuote(bytes, at + 1, end);
      }
    }
    return -1;
  };
}

function logfmtFinder(key: string): ValueFinder {
  const name = Buffer.from(`${key}=`);
  return (bytes, start, end) => {
    let atWord = true;
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!;
      if (atWord && startsWith(bytes, at, end, name)) {
        const value = at + name.length;
        return bytes[value] === QUOTE ? value + 1 : value;
      }
      if (byte === ESC) at = skipEscape(bytes, at, end) - 1;
      else atWord = isBlank(byte) || byte === 0;
      if (byte === QUOTE) at = closingQuote(bytes, at + 1, end);
    }
    return -1;
  };
}

export function valueFinder(place: KeyPlace): ValueFinder {
  return place.kind === 'json' ? jsonFinder(place.key, place.depth) : logfmtFinder(place.key);
}

/** Whether a line is a whole JSON object, which among JSON lines is an entry with or without a time. */
export function isJsonRecord(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] !== 123 || bytes[start + (isBlank(bytes[start + 1]!) ? 2 : 1)] !== QUOTE)
    return false;
  let last = end - 1;
  while (last > start && bytes[last]! <= SPACE) last--;
  return bytes[last] === 125;
}
