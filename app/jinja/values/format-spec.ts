import { fail } from '../errors';
import { numberOf, PyObject, stringOf, typeName, Undefined, type Value } from './model';
import {
  fixedDigits,
  floatRepr,
  isNegative,
  magnitude,
  significantDigits,
  toFloat,
} from './numbers';
import { repeat, sliceText, textLength } from './strings';
import { toText } from './text';

/** How to lay out one value: what follows the colon in `{:>8.2f}`. */
export interface Spec {
  fill: string;
  align?: string;
  sign?: string;
  alternate: boolean;
  width: number;
  grouping?: string;
  precision?: number;
  type: string;
}

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([a-zA-Z%])?$/su;
const RADIXES: Record<string, number> = { b: 2, o: 8, x: 16, X: 16, d: 10, n: 10, '': 10 };

export function pad(text: string, { fill, width }: Spec, align: string): string {
  const spare = Math.max(0, width - textLength(text));
  const left = align === '<' ? 0 : align === '^' ? Math.floor(spare / 2) : spare;
  return repeat(fill, left) + text + repeat(fill, spare - left);
}

function group(digits: string, separator: string, size: number): string {
  const groups: string[] = [];
  for (let end = digits.length; end > 0; end -= size) {
    groups.push(digits.slice(Math.max(0, end - size), end));
  }
  return groups.reverse().join(separator);
}

interface NumberParts {
  negative: boolean;
  prefix?: string;
  whole: string;
  rest?: string;
}

function layOut({ negative, prefix = '', whole, rest = '' }: NumberParts, spec: Spec): string {
  const { grouping, fill, align = '>' } = spec;
  const head = (negative ? '-' : (spec.sign?.replace('-', '') ?? '')) + prefix;
  let digits = whole;
  if (grouping && whole) {
    const size = /[boxX]/.test(spec.type) ? 4 : 3;
    // Leading zeros are grouped too.
    const room = fill === '0' && align === '=' ? spec.width - head.length - rest.length : 0;
    const zeros = room - Math.floor((room - 1) / (size + 1)) - whole.length;
    digits = group(repeat('0', zeros) + whole, grouping, size);
  }
  if (align !== '=') return pad(head + digits + rest, spec, align);
  return head + pad(digits + rest, { ...spec, width: spec.width - head.length }, '>');
}

/** An int in the base of `spec.type`, with at least `spec.precision` digits. */
export function formatInteger(value: bigint, spec: Spec): string {
  const radix = RADIXES[spec.type] ?? 10;
  const digits = magnitude(value).toString(radix);
  const whole =
    repeat('0', (spec.precision ?? 0) - digits.length) +
    (spec.type === 'X' ? digits.toUpperCase() : digits);
  const prefix = spec.alternate && radix !== 10 ? `0${spec.type}` : '';
  return layOut({ negative: value < 0n, prefix, whole }, spec);
}

function scientific(digits: string, power: number): string {
  const mantissa = digits.length > 1 ? `${digits.charAt(0)}.${digits.slice(1)}` : digits;
  return `${mantissa}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}

/** Type `g`, or no type: fixed or scientific, whichever suits the size. */
function general(size: number, precision: number, { type, alternate }: Spec): string {
  const [digits, power] = significantDigits(size, precision);
  const fixed = power >= -4 && power < (type ? precision : precision - 1);
  const text = fixed ? fixedDigits(size, precision - 1 - power) : scientific(digits, power);
  const short = alternate || !text.includes('.') ? text : text.replace(/\.?0*(?=e|$)/, '');
  return type || /[.e]/.test(short) ? short : `${short}.0`;
}

function floatDigits(size: number, spec: Spec): string {
  const { type, precision = 6 } = spec;
  if (!Number.isFinite(size) || (!type && spec.precision === undefined)) return floatRepr(size);
  if (/[fF%]/.test(type)) return fixedDigits(size, precision);
  if (/[eE]/.test(type)) return scientific(...significantDigits(size, precision + 1));
  return general(size, Math.max(precision, 1), spec);
}

export function formatFloat(value: number, spec: Spec): string {
  const percent = spec.type === '%';
  let text = floatDigits(Math.abs(percent ? value * 100 : value), spec);
  if (spec.alternate) text = text.replace(/^\d+(?=e|$)/, '$&.');
  if (/[EFG]/.test(spec.type)) text = text.toUpperCase();
  const whole = /^\d*/.exec(text)?.[0] ?? '';
  const rest = text.slice(whole.length) + (percent ? '%' : '');
  return layOut({ negative: isNegative(value), whole, rest }, spec);
}

export function characterOf(code: bigint): string {
  if (code < 0n || code > 0x10ffffn) fail(`${code} is not a character`);
  return String.fromCodePoint(Number(code));
}

function formatNumber(value: bigint | number, spec: Spec): string | undefined {
  const { type, grouping, precision } = spec;
  if (grouping && (/[cn]/.test(type) || (grouping === ',' && /[boxX]/.test(type)))) return;
  if (typeof value === 'bigint' && (type in RADIXES || type === 'c')) {
    if (precision !== undefined) return;
    if (type !== 'c') return formatInteger(value, spec);
    return spec.sign || spec.alternate
      ? undefined
      : pad(characterOf(value), spec, spec.align ?? '>');
  }
  return /^[eEfFgGn%]?$/.test(type) ? formatFloat(toFloat(value), spec) : undefined;
}

/** Python's `format(value, spec)`. */
export function formatValue(value: Value, written: string): string {
  if (written === '') return toText(value);
  if (value instanceof Undefined) value.raise();
  if (value instanceof PyObject && value.format) return value.format(written);
  const unfit = () => fail(`the format '${written}' does not fit ${typeName(value)}`);
  const [, fill, align, sign, alternate, zero, width, grouping, precision, type = ''] =
    SPEC.exec(written) ?? unfit();
  const spec: Spec = {
    fill: fill ?? zero ?? ' ',
    align: align ?? (zero && '='),
    sign,
    alternate: alternate !== undefined,
    width: Number(width ?? 0),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
  const number = numberOf(value);
  if (number !== undefined) return formatNumber(number, spec) ?? unfit();
  const text = stringOf(value) ?? unfit();
  if (sign || alternate || grouping || align === '=' || !/^s?$/.test(type)) unfit();
  return pad(sliceText(text, 0, spec.precision), spec, align ?? '<');
}
