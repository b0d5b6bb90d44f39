import { TemplateError } from '../errors';
import { unescape } from '../syntax/literals';
import { Dict, type Entry } from '../values/dict';
import { Tuple, type Value } from '../values/model';
import { lookUp } from '../values/signature';

const DIGITS = String.raw`\d(?:_?\d)*`;
const FLOAT = new RegExp(
  String.raw`(?:${DIGITS}\.(?:${DIGITS})?|\.${DIGITS})(?:e[-+]?${DIGITS})?|${DIGITS}e[-+]?${DIGITS}`,
  'iy',
);
const INTEGER = /0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|[1-9](?:_?\d)*|0(?:_?0)*/iy;
const STRING =
  /[ur]?(?:("""|''')(?:\\[^]|[^\\])*?\1|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'|"[^"\\\n]*(?:\\[^][^"\\\n]*)*")/iy;
const BLANK = /(?:[ \t\f\r\n]|\\\n|#.*)*/y;
/** Outside brackets, a line end ends the expression. */
const SPACES = /(?:[ \t\f]|\\\n)*/y;
const PYTHON_WORDS = { True: true, False: false, None: null };
const ALL_WORDS = { ...PYTHON_WORDS, true: true, false: false, null: null };
/** Python's parser gives up there. */
const MAX_DEPTH = 200;

/**
 * Python's `ast.literal_eval`; undefined for text that is no literal, or a set.
 * @param json Also takes `true`, `false` and `null`.
 */
export function parseLiteral(text: string, json = false): Value | undefined {
  let [offset, depth] = [0, 0];

  function refuse(): never {
    throw new TemplateError('not a literal');
  }

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    return pattern.test(text) ? text.slice(offset, (offset = pattern.lastIndex)) : undefined;
  }

  function accept(sign: string): boolean {
    take(depth > 0 ? BLANK : SPACES);
    const found = text[offset] === sign;
    if (found) offset++;
    return found;
  }

  /** The items up to `closer`, and whether a comma followed one. */
  function until<T>(closer: string, read: () => T): [T[], boolean] {
    if (++depth > MAX_DEPTH) refuse();
    const items: T[] = [];
    let commas = 0;
    while (!accept(closer)) {
      if (commas < items.length) refuse();
      items.push(read());
      if (accept(',')) commas++;
    }
    depth--;
    return [items, commas > 0];
  }

  function strings(): string | undefined {
    const written = take(STRING);
    if (written === undefined) return undefined;
    const quoted = written.replace(/^[ur]/i, '');
    const edge = /^("""|''')/.test(quoted) ? 3 : 1;
    const body = quoted.slice(edge, -edge);
    take(depth > 0 ? BLANK : SPACES);
    return (/^r/i.test(written) ? body : unescape(body)) + (strings() ?? '');
  }

  function number(): bigint | number | undefined {
    take(SPACES);
    const float = take(FLOAT)?.replaceAll('_', '');
    if (float !== undefined) return Number(float);
    const integer = take(INTEGER)?.replaceAll('_', '');
    return integer === undefined ? undefined : BigInt(integer);
  }

  function value(): Value {
    if (accept('[')) return until(']', value)[0];
    if (accept('{'))
      return new Dict(until('}', (): Entry => [value(), accept(':') ? value() : refuse()])[0]);
    if (accept('(')) {
      const [items, comma] = until(')', value);
      return items.length === 1 && !comma ? (items[0] ?? null) : new Tuple(items);
    }
    if (accept('-')) return -(number() ?? refuse());
    if (accept('+')) return number() ?? refuse();
    const found =
      strings() ?? number() ?? lookUp<Value>(json ? ALL_WORDS : PYTHON_WORDS, take(/\w+/y) ?? '');
    return found === undefined ? refuse() : found;
  }

  try {
    const items = [value()];
    let isTuple = false;
    while (accept(',')) {
      isTuple = true;
      if (!/^\s*(#|$)/.test(text.slice(offset))) items.push(value());
    }
    take(BLANK);
    if (offset < text.length) return undefined;
    return isTuple ? new Tuple(items) : items[0];
  } catch (error) {
    if (error instanceof TemplateError) return undefined;
    throw error;
  }
}
