import { fail, type Place } from '../errors';
import { escapeCodePoint } from '../values/strings';

const DIGITS = String.raw`\d+(?:_\d+)*`;
// Not after a point, so that `rows.0.1` is two indexes.
const FLOAT = new RegExp(
  String.raw`(?<!\.)${DIGITS}(?:(?:\.${DIGITS})?e[+-]?${DIGITS}|\.${DIGITS})`,
  'iy',
);
const INTEGER = /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy;
const STRING = /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"/sy;
const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|(.))/gsu;

export const CONTROL_ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
};

export function unescape(body: string, at?: Place): string {
  return body.replace(ESCAPE, (whole, octal?: string, hex?: string, other?: string) => {
    const char = other ?? '';
    if (octal) return String.fromCodePoint(parseInt(octal, 8));
    const code = hex ? parseInt(hex.slice(1), 16) : undefined;
    if (code !== undefined && code <= 0x10ffff) return String.fromCodePoint(code);
    if (hex || 'xuUN'.includes(char)) fail(`bad escape ${whole} in the string`, at);
    if (char === '\n') return '';
    if (char === '"' || char === "'") return char;
    // Jinja2 spells out a non-ASCII character that follows a backslash.
    if (/\P{ASCII}/u.test(whole)) return escapeCodePoint(char);
    return CONTROL_ESCAPES[char] ?? whole;
  });
}

/** Reads a number or a string, if `take` finds one next. A `verbatim` string has no escapes. */
export function readLiteral(
  take: (pattern: RegExp) => string | undefined,
  at: Place,
  verbatim: boolean,
) {
  const float = take(FLOAT);
  if (float) return { text: float, value: Number(float.replaceAll('_', '')) };
  const integer = take(INTEGER);
  if (integer) return { text: integer, value: BigInt(integer.replaceAll('_', '')) };
  const string = take(STRING);
  if (!string) return undefined;
  const body = string.slice(1, -1);
  return { text: string, value: verbatim ? body : unescape(body, at) };
}
