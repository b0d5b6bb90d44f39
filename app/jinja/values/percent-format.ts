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
  const { type, align, precision } = spec;
  switch (type) {
    case 's':
    case 'r':
    case 'a':
    case 'c': {
      const whole = textFor(value, type, html);
      const text = precision === undefined || type === 'c' ? whole : sliceText(whole, 0, precision);
      return pad(text, align === '=' ? { ...spec, fill: ' ' } : spec, align === '<' ? '<' : '>');
    }
    case 'd':
    case 'i':
    case 'u':
      return formatInteger(truncate(expectNumber(value)), spec);
    case 'o':
    case 'x':
    case 'X':
      return formatInteger(expectInt(value), spec);
    default:
      if (!/[eEfFgG]/.test(type)) fail(`'%${type}' is not a format`);
      return formatFloat(toFloat(expectNumber(value)), spec);
  }
}

/** A place in a format. A `*` in it takes an amount from the values. */
interface Field {
  key?: string;
  specFor: (amount: () => number) => Spec;
}

function fieldOf([, key, flags = '', size = '', digits, type = '']: Groups): Field {
  function specFor(next: () => number): Spec {
    const amount = (written: string) => (written === '*' ? next() : Number(written));
    const width = amount(size);
    const left = flags.includes('-') || width < 0;
    const zeros = flags.includes('0') && !left;
    return {
      fill: zeros ? '0' : ' ',
      align: left ? '<' : zeros ? '=' : '>',
      sign: ['+', ' '].find((sign) => flags.includes(sign)),
      alternate: flags.includes('#'),
      width: Math.abs(width),
      precision: digits === undefined ? undefined : Math.max(0, amount(digits)),
      type,
    };
  }
  const fixed = size === '*' || digits === '*' ? undefined : specFor(() => 0);
  return { key, specFor: fixed ? () => fixed : specFor };
}

/** A loop uses the same few formats at each turn. */
const parsed = new Map<string, (string | Field)[]>();
const MAX_PARSED = 100;

function piecesOf(format: string): (string | Field)[] {
  let pieces = parsed.get(format);
  if (pieces) return pieces;
  pieces = [];
  let end = 0;
  for (const match of format.matchAll(FIELD)) {
    pieces.push(format.slice(end, match.index), match[0] === '%%' ? '%' : fieldOf(match));
    end = match.index + match[0].length;
  }
  pieces.push(format.slice(end));
  if (parsed.size >= MAX_PARSED) parsed.clear();
  parsed.set(format, pieces);
  return pieces;
}

/** Python's `template % values`. */
export function percentFormat(template: Value, values: Value): Value {
  const given = values instanceof Tuple ? values.items : [values];
  let used = 0;
  const next = () =>
    used < given.length ? (given[used++] ?? null) : fail('not enough values for the format');
  const amount = () => expectCount(next());
  const named = (key: string) => {
    used = given.length;
    const value = expectDict(values).get(key);
    return value === undefined ? fail(`no value named '${key}' for the format`) : value;
  };
  let text = '';
  for (const piece of piecesOf(expectString(template))) {
    if (typeof piece === 'string') {
      text += piece;
      continue;
    }
    const spec = piece.specFor(amount);
    const value = piece.key === undefined ? next() : named(piece.key);
    text += convert(value, spec, template instanceof Markup);
  }
  // Python lets anything that takes a subscript go unused.
  if (
    used < given.length &&
    ![Array, Dict, Range, Undefined].some((kind) => values instanceof kind)
  )
    fail('more values than the format has places for');
  return like(template, text);
}

type Groups = (string | undefined)[];
