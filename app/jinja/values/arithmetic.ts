import { fail } from '../errors';
import { checkLimit } from '../limits';
import {
  itemsOf,
  Markup,
  numberOf,
  PyObject,
  stringOf,
  Tuple,
  typeName,
  Undefined,
  type Value,
} from './model';
import { bitLength, isNegative, magnitude, toFloat } from './numbers';
import { percentFormat } from './percent-format';
import { concatenate } from './sequences';
import { repeat } from './strings';
import { like, toHtml } from './text';

export type Operator = '+' | '-' | '*' | '/' | '//' | '%' | '**';

/** Integers below this need no check against the limit, and are exact as floats. */
const SMALL = 2n ** 53n;

function floorModulo(a: bigint, b: bigint): bigint {
  const rest = a % b;
  return rest !== 0n && rest < 0n !== b < 0n ? rest + b : rest;
}

/** Rounds once. Dividing the floats of two large integers would round three times. */
function divideInts(a: bigint, b: bigint): number {
  if (magnitude(a) < SMALL && magnitude(b) < SMALL) return Number(a) / Number(b);
  const shift = Math.max(0, 66 + bitLength(b) - bitLength(a));
  const [dividend, divisor] = [magnitude(a) << BigInt(shift), magnitude(b)];
  const inexact = dividend % divisor === 0n ? 0n : 1n;
  const size = toFloat((dividend / divisor) | inexact) * 2 ** -shift;
  return a < 0n === b < 0n ? size : -size;
}

function floatModulo(a: number, b: number): number {
  const rest = a % b;
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 === b < 0 ? rest : rest + b;
}

function floatFloorDivide(a: number, b: number): number {
  const rest = a % b;
  const quotient = Math.round((a - rest) / b) - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
  return quotient === 0 ? (isNegative(a / b) ? -0 : 0) : quotient;
}

/** A whole power of a whole number, rounded once; V8's `**` can be off in the last digit. */
function exactPower(base: number, exponent: number): number | undefined {
  if (!Number.isInteger(exponent) || !Number.isFinite(base) || base === 0) return undefined;
  let [whole, doublings] = [base, 0n];
  for (; !Number.isInteger(whole); doublings++) whole *= 2;
  const times = BigInt(Math.abs(exponent));
  if (times > 300n || Math.abs(Math.log2(Math.abs(base)) * exponent) > 900) return undefined;
  const [top, bottom] = [BigInt(whole) ** times, 1n << (doublings * times)];
  return exponent < 0 ? divideInts(bottom, top) : divideInts(top, bottom);
}

export function floatPower(a: number, b: number): number {
  if (a === 0 && b < 0) fail('division by zero');
  if (a < 0 && Number.isFinite(b) && !Number.isInteger(b)) fail('the result is a complex number');
  if (a === 1) return 1;
  const result = exactPower(a, b) ?? (b === 0.5 ? Math.sqrt(a + 0) : a ** b);
  if (!Number.isFinite(result) && Number.isFinite(a + b)) fail('the result is too large');
  return result;
}

const ON_INTS: Record<Operator, (a: bigint, b: bigint) => Value> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => {
    const product = a * b;
    if (magnitude(product) > SMALL) checkLimit('bits', bitLength(product));
    return product;
  },
  '/': divideInts,
  '//': (a, b) => (a - floorModulo(a, b)) / b,
  '%': floorModulo,
  '**': (a, b) => {
    if (b < 0n) return floatPower(toFloat(a), toFloat(b));
    checkLimit('bits', (bitLength(a) - 1) * Number(b));
    return a ** b;
  },
};

const ON_FLOATS: Record<Operator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '//': floatFloorDivide,
  '%': floatModulo,
  '**': floatPower,
};

function addSequences(a: Value, b: Value): Value | undefined {
  const [left, right] = [stringOf(a), stringOf(b)];
  if (left !== undefined && right !== undefined) {
    checkLimit('text', left.length + right.length);
    const html = a instanceof Markup || b instanceof Markup;
    return html ? new Markup(toHtml(a) + toHtml(b)) : left + right;
  }
  if (Array.isArray(a) && Array.isArray(b)) return concatenate(a, b);
  if (a instanceof Tuple && b instanceof Tuple) return new Tuple(concatenate(a.items, b.items));
  return undefined;
}

function repeatSequence(sequence: Value, count: Value): Value | undefined {
  const times = numberOf(count);
  if (typeof times !== 'bigint') return undefined;
  const text = stringOf(sequence);
  if (text !== undefined) return like(sequence, repeat(text, Number(times)));
  const items = itemsOf(sequence);
  if (!items) return undefined;
  const length = items.length * Math.max(0, Number(times));
  checkLimit('items', length);
  const repeated = Array.from({ length }, (_, index) => items[index % items.length] ?? null);
  return sequence instanceof Tuple ? new Tuple(repeated) : repeated;
}

function onSequences(operator: Operator, a: Value, b: Value): Value | undefined {
  if (operator === '+') return addSequences(a, b);
  if (operator === '*') return repeatSequence(a, b) ?? repeatSequence(b, a);
  return operator === '%' && stringOf(a) !== undefined ? percentFormat(a, b) : undefined;
}

export function calculate(operator: Operator, a: Value, b: Value): Value {
  const x = numberOf(a);
  const y = numberOf(b);
  if (x !== undefined && y !== undefined) {
    const divides = operator === '/' || operator === '//' || operator === '%';
    if (divides && (y === 0n || y === 0)) fail('division by zero');
    return typeof x === 'bigint' && typeof y === 'bigint'
      ? ON_INTS[operator](x, y)
      : ON_FLOATS[operator](toFloat(x), toFloat(y));
  }
  const adds = a instanceof PyObject && (operator === '+' || operator === '-');
  const result =
    (adds ? a.add?.(b, operator === '+' ? 1 : -1) : undefined) ?? onSequences(operator, a, b);
  if (result !== undefined) return result;
  for (const value of [a, b]) if (value instanceof Undefined) value.raise();
  const hint = operator === '+' && [a, b].some((value) => typeof value === 'string');
  fail(`cannot do ${typeName(a)} ${operator} ${typeName(b)}${hint ? '; join text with ~' : ''}`);
}
