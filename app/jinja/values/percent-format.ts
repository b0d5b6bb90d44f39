import { fail } from '../errors';
import { Dict, expectDict } from './dict';
import { characterOf, formatFloat, formatInteger, pad, type Spec } from './format-spec';
import {
  expectCount,
  expectInt,
  expectNumber,
  expectString,
  Markup,
  Range,
  Tuple,
  Undefined,
  type Value,
} from './model';
import { toFloat, truncate } from './numbers';
import { escapeCodePoint, sliceText, textLength } from './strings';
import { escapeHtml, like, repr, toHtml, toText } from './text';

const FIELD = /%(?:\(([^)]*)\))?([-+ #0]*)(\*|\d+)?(?:\.(\*|\d*))?[hlL]?(.?)/gs;

export function asciiRepr(value: Value): string {
  return repr(value).replace(/\P{ASCII}/gu, escapeCodePoint);
}

function textFor(value: Value, type: string, html: boolean): string {
  if (type === 's') return html ? toHtml(value) : toText(value);
  if (type === 'c') {
    return typeof value === 'string' && textLength(value) === 1
      ? value
      : characterOf(expectInt(value));
  }
  const text = type === 'r' ? repr(value) : asciiRepr(value);
  return html ? escapeHtml(text) : text;
}

function convert(value: Value, spec: Spec, html: boolean): string {
  const { type, align } = spec;
  if (/[diu]/.test(type)) return formatInteger(truncate(expectNumber(value)), spec);
  if (/[oxX]/.test(type)) return formatInteger(expectInt(value), spec);
  if (/[eEfFgG]/.test(type)) return formatFloat(toFloat(expectNumber(value)), spec);
  if (!/[srac]/.test(type)) fail(`'%${type}' is not a format`);
  const text = sliceText(textFor(value, type, html), 0, type === 'c' ? undefined : spec.precision);
  return pad(text, { ...spec, fill: ' ' }, align === '<' ? '<' : '>');
}

/** Python's `template % values`. */
export function percentFormat(template: Value, values: Value): Value {
  const waiting = values instanceof Tuple ? [...values.items] : [values];
  const next = () => {
    if (waiting.length === 0) fail('not enough values for the format');
    return waiting.shift() ?? null;
  };
  const amount = (written: string) => (written === '*' ? expectCount(next()) : Number(written));
  const named = (key: string) => {
    waiting.length = 0;
    const value = expectDict(values).get(key);
    return value === undefined ? fail(`no value named '${key}' for the format`) : value;
  };
  function field(whole: string, ...[key, flags = '', size = '', digits, type = '']: Groups) {
    if (whole === '%%') return '%';
    const width = amount(size);
    const left = flags.includes('-') || width < 0;
    const zeros = flags.includes('0') && !left;
    const spec: Spec = {
      fill: zeros ? '0' : ' ',
      align: left ? '<' : zeros ? '=' : '>',
      sign: ['+', ' '].find((sign) => flags.includes(sign)),
      alternate: flags.includes('#'),
      width: Math.abs(width),
      precision: digits === undefined ? undefined : Math.max(0, amount(digits)),
      type,
    };
    return convert(key === undefined ? next() : named(key), spec, template instanceof Markup);
  }
  const text = expectString(template).replace(FIELD, field);
  // Python lets anything that takes a subscript go unused.
  const mayGoUnused = [Array, Dict, Range, Undefined].some((kind) => values instanceof kind);
  if (waiting.length > 0 && !mayGoUnused) fail('more values than the format has places for');
  return like(template, text);
}

type Groups = (string | undefined)[];
