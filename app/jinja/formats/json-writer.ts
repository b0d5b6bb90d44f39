import { sorted } from '../values/compare';
import { Dict } from '../values/dict';
import { expectCount, itemsOf, PyObject, reject, stringOf, type Value } from '../values/model';
import { Moment } from '../values/moment';
import { floatRepr } from '../values/numbers';
import { joinText, repeat } from '../values/strings';

interface JsonStyle {
  /** None for one line, else a number of spaces or a string. */
  indent: Value;
  sortKeys: boolean;
  ascii: boolean;
  separators?: [item: string, key: string];
  /** Writes dates as ISO text, as Ansible does. */
  dates?: boolean;
}

function scalar(value: Value): string {
  if (typeof value === 'number') return Number.isFinite(value) ? floatRepr(value) : String(value);
  if (value instanceof PyObject || Array.isArray(value))
    reject(value, 'something that JSON can hold');
  return String(value);
}

/** Python's `json.dumps`. */
export function toJson(root: Value, style: JsonStyle): string {
  const { indent, sortKeys, ascii } = style;
  const step = indent === null ? undefined : (stringOf(indent) ?? repeat(' ', expectCount(indent)));
  const [comma, colon] = style.separators ?? [step === undefined ? ', ' : ',', ': '];

  function quote(text: string): string {
    const json = JSON.stringify(text);
    const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return ascii ? json.replace(/[^ -~]/g, escape) : json;
  }

  function enclose(open: string, parts: string[], close: string, depth: number): string {
    if (step === undefined || parts.length === 0) return open + joinText(parts, comma) + close;
    const newline = (levels: number) => `\n${repeat(step, levels)}`;
    const body = joinText(parts, comma + newline(depth + 1));
    return open + newline(depth + 1) + body + newline(depth) + close;
  }

  function write(value: Value, depth: number): string {
    const text = style.dates && value instanceof Moment ? value.iso() : stringOf(value);
    if (text !== undefined) return quote(text);
    const items = itemsOf(value)?.map((item) => write(item, depth + 1));
    if (items) return enclose('[', items, ']', depth);
    if (!(value instanceof Dict)) return scalar(value);
    const entries = sortKeys ? sorted(value.entries(), ([key]) => key) : value.entries();
    const members = entries.map(
      ([key, item]) => quote(stringOf(key) ?? scalar(key)) + colon + write(item, depth + 1),
    );
    return enclose('{', members, '}', depth);
  }

  return write(root, 0);
}
