import { fail } from '../errors';
import { checkLimit } from '../limits';
import { Callable, Markup, PyObject, Stream, type Value } from './model';
import { floatRepr } from './numbers';
import { escapeCodePoint, joinText, lazyRegex } from './strings';

const ESCAPED = lazyRegex(String.raw`\\|(?! )[\p{C}\p{Z}]`, 'gu');
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };
const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&#34;',
  "'": '&#39;',
};

function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const isPlain = /^[ -[\]-~]*$/.test(text);
  const body = isPlain ? text : text.replace(ESCAPED(), (c) => ESCAPES[c] ?? escapeCodePoint(c));
  return mark + body.replaceAll(mark, `\\${mark}`) + mark;
}

function unprintable(value: PyObject): never {
  if (value instanceof Stream) fail('a generator cannot be printed; add |list or |join');
  if (value instanceof Callable) {
    const { name } = value;
    fail(
      `${name} is a function; call it as ${name}(), or write ['${name}'] for a key of that name`,
    );
  }
  fail(`a ${value.typeName} cannot be printed`);
}

/** Python's `repr()`. */
export function repr(value: Value): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return floatRepr(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (value === null) return 'None';
  if (Array.isArray(value)) return `[${joinText(value.map(repr), ', ')}]`;
  const text = value.repr?.(repr) ?? unprintable(value);
  checkLimit('text', text.length);
  return text;
}

/** Python's `str()`. */
export function toText(value: Value): string {
  if (typeof value === 'string') return value;
  return value instanceof PyObject && value.text ? value.text() : repr(value);
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => ENTITIES[char] ?? char);
}

/** The value as HTML: Markup as it is, all else escaped. */
export function toHtml(value: Value): string {
  return value instanceof Markup ? value.value : escapeHtml(toText(value));
}

/** Text made from `original`, which stays Markup if that was. */
export function like(original: Value, text: string): Value {
  return original instanceof Markup ? new Markup(text) : text;
}
