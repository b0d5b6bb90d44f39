import { fail, placeAt } from '../errors';
import { checkLimit } from '../limits';
import { Dict } from '../values/dict';
import type { Value } from '../values/model';

const BLANK = /[ \t\r\n]*/y;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|NaN|-?Infinity/y;
const WORD = /true|false|null/y;
const [SPACE, QUOTE, COMMA, COLON, BACKSLASH] = [0x20, 0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_DICT, CLOSE_DICT] = [0x5b, 0x5d, 0x7b, 0x7d];

/**
 * Python's `json.loads`. `JSON.parse` will not do: it moves keys such as "443" to the front,
 * rounds large integers, and cannot tell 1.0 from 1. Errors have a place if there is a `file`.
 */
export function parseJson(text: string, file?: string): Value {
  let offset = 0;
  /** The last dict at each depth, whose keys the next one is likely to have. */
  const neighbours: Dict[] = [];

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    return pattern.test(text) ? text.slice(offset, (offset = pattern.lastIndex)) : undefined;
  }

  /** The code of the next character that is not blank. */
  function peek(): number {
    if (text.charCodeAt(offset) <= SPACE) take(BLANK);
    return text.charCodeAt(offset);
  }

  function accept(code: number): boolean {
    const found = peek() === code;
    if (found) offset++;
    return found;
  }

  function expected(what: string): never {
    fail(`bad JSON: expected ${what}`, file === undefined ? file : placeAt(file, text, offset));
  }

  function string(): string {
    if (peek() === QUOTE) {
      let end = offset + 1;
      let code = text.charCodeAt(end);
      while (code >= SPACE && code !== QUOTE && code !== BACKSLASH) code = text.charCodeAt(++end);
      if (code === QUOTE) return text.slice(offset + 1, (offset = end + 1) - 1);
    }
    const quoted = take(STRING) ?? expected('a string in double quotes');
    try {
      return JSON.parse(quoted) as string;
    } catch {
      offset -= quoted.length;
      return expected('a string without line breaks or unknown escapes');
    }
  }

  function list(depth: number): Value[] {
    const items: Value[] = [];
    while (!accept(CLOSE_LIST)) {
      if (items.length > 0 && !accept(COMMA)) expected("',' or ']'");
      items.push(value(depth));
    }
    // A copy has no spare room, which is most of a short list's memory.
    return items.slice();
  }

  function dict(depth: number): Dict {
    const keys: string[] = [];
    const values: Value[] = [];
    while (!accept(CLOSE_DICT)) {
      if (keys.length > 0 && !accept(COMMA)) expected("',' or '}'");
      keys.push(string());
      values.push(accept(COLON) ? value(depth) : expected("':'"));
    }
    return (neighbours[depth] = (neighbours[depth] ?? new Dict()).another(keys, values.slice()));
  }

  function value(depth: number): Value {
    if (peek() === QUOTE) return string();
    checkLimit('depth', depth);
    if (accept(OPEN_LIST)) return list(depth + 1);
    if (accept(OPEN_DICT)) return dict(depth + 1);
    const number = take(NUMBER);
    if (number !== undefined) return /^-?\d+$/.test(number) ? BigInt(number) : Number(number);
    return JSON.parse(take(WORD) ?? expected('a value')) as Value;
  }

  const root = value(0);
  peek();
  return offset === text.length ? root : expected('the end of the text');
}
