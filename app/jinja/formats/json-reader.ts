import { fail, placeAt } from '../errors';
import { checkLimit } from '../limits';
import { Dict } from '../values/dict';
import type { Value } from '../values/model';

const BLANK = /[ \t\r\n]*/y;
const PLAIN_STRING = /"[ !#-[\]-\uffff]*"/y;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|NaN|-?Infinity/y;
const WORD = /true|false|null/y;

/**
 * Python's `json.loads`. `JSON.parse` will not do: it moves keys such as "443" to the front,
 * rounds large integers, and cannot tell 1.0 from 1. Errors have a place if there is a `file`.
 */
export function parseJson(text: string, file?: string): Value {
  let offset = 0;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    return pattern.test(text) ? text.slice(offset, (offset = pattern.lastIndex)) : undefined;
  }

  function skipBlanks(): void {
    if (text.charCodeAt(offset) <= 0x20) take(BLANK);
  }

  function accept(char: string): boolean {
    skipBlanks();
    const found = text[offset] === char;
    if (found) offset++;
    return found;
  }

  function expected(what: string): never {
    fail(`bad JSON: expected ${what}`, file === undefined ? file : placeAt(file, text, offset));
  }

  function string(): string {
    skipBlanks();
    const plain = take(PLAIN_STRING);
    if (plain) return plain.slice(1, -1);
    const quoted = take(STRING) ?? expected('a string in double quotes');
    try {
      return JSON.parse(quoted) as string;
    } catch {
      offset -= quoted.length;
      return expected('a string without line breaks or unknown escapes');
    }
  }

  function until<T>(close: string, read: () => T): T[] {
    const items: T[] = [];
    while (!accept(close)) {
      if (items.length > 0 && !accept(',')) expected(`',' or '${close}'`);
      items.push(read());
    }
    return items;
  }

  function value(depth: number): Value {
    checkLimit('depth', depth);
    if (accept('[')) return until(']', () => value(depth + 1));
    if (accept('{')) {
      return new Dict(
        until('}', () => [string(), accept(':') ? value(depth + 1) : expected("':'")]),
      );
    }
    if (text[offset] === '"') return string();
    const number = take(NUMBER);
    if (number !== undefined) return /^-?\d+$/.test(number) ? BigInt(number) : Number(number);
    return JSON.parse(take(WORD) ?? expected('a value')) as Value;
  }

  const root = value(0);
  skipBlanks();
  return offset === text.length ? root : expected('the end of the text');
}
