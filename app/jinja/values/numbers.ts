import { fail } from '../errors';
import { checkLimit } from '../limits';
import { strip } from './strings';

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : magnitude(value).toString(2).length;
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

export function toFloat(value: bigint | number): number {
  const float = Number(value);
  if (typeof value === 'bigint' && !Number.isFinite(float)) fail('too large for a float');
  return float;
}

export function truncate(value: bigint | number): bigint {
  if (typeof value === 'bigint') return value;
  if (!Number.isFinite(value)) fail(`${floatRepr(value)} cannot become an integer`);
  return BigInt(Math.trunc(value));
}

export function floatRepr(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  const sign = isNegative(value) ? '-' : '';
  const size = Math.abs(value);
  if (size === Infinity) return `${sign}inf`;
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) {
    return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
  }
  return `${sign}${size}${Number.isInteger(size) ? '.0' : ''}`;
}

/** The quotient of two positive integers; a tie goes to the even neighbour. */
function divideToEven(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const twice = (dividend % divisor) * 2n;
  return twice > divisor || (twice === divisor && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** |value| × 10^places, rounded from the exact binary value. `toFixed` rounds ties away instead. */
function scaled(value: bigint | number, places: number): bigint {
  checkLimit('bits', Math.abs(places) * Math.log2(10));
  let whole = value;
  let doublings = 0n;
  for (; typeof whole === 'number' && !Number.isInteger(whole); doublings++) whole *= 2;
  const [dividend, divisor] = [magnitude(BigInt(whole)), 1n << doublings];
  const shift = 10n ** BigInt(Math.abs(places));
  return places < 0
    ? divideToEven(dividend, divisor * shift)
    : divideToEven(dividend * shift, divisor);
}

/** A finite float without its sign, with `places` digits after the point. */
export function fixedDigits(value: number, places: number): string {
  const digits = String(scaled(value, places)).padStart(places + 1, '0');
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** The first `count` significant digits of a finite float, and the power of ten of the first. */
export function significantDigits(value: number, count: number): [digits: string, power: number] {
  if (value === 0) return ['0'.repeat(count), 0];
  const power = Number(value.toExponential(40).split('e')[1]);
  const digits = String(scaled(value, count - 1 - power));
  return digits.length > count ? [digits.slice(0, count), power + 1] : [digits, power];
}

/** Python's `round(value, places)`: the result has the type of the value. */
export function roundTo(value: bigint | number, places: number): bigint | number {
  if (typeof value === 'bigint') {
    if (places >= 0) return value;
    return scaled(value, places) * 10n ** BigInt(-places) * (value < 0n ? -1n : 1n);
  }
  if (!Number.isFinite(value)) return value;
  return Number(`${isNegative(value) ? '-' : ''}${scaled(value, places)}e${-places}`);
}

/** Python reads the decimal digits of every script. Each script's ten are consecutive. */
function plainDigits(text: string): string {
  return strip(text, 'both').replace(/(?![0-9])\p{Nd}/gu, (digit) => {
    const code = digit.codePointAt(0) ?? 0;
    let before = 0;
    while (/\p{Nd}/u.test(String.fromCodePoint(code - before - 1))) before++;
    return String(before % 10);
  });
}

const PREFIXES: Record<string, number> = { '0b': 2, '0o': 8, '0x': 16 };

/** Python's `int(text, base)`; undefined where that fails. Base 0 goes by the prefix. */
export function parseInteger(text: string, base = 10): bigint | undefined {
  const signed = plainDigits(text).toLowerCase();
  let digits = signed.replace(/^[+-]/, '');
  const prefixed = PREFIXES[digits.slice(0, 2)];
  const radix = base === 0 ? (prefixed ?? 10) : base;
  if (prefixed === radix) digits = digits.slice(2).replace(/^_/, '');
  if (radix < 2 || radix > 36 || !/^[\da-z]+(_[\da-z]+)*$/.test(digits)) return undefined;
  checkLimit('bits', digits.length * Math.log2(radix));
  let total = 0n;
  for (const char of digits.replaceAll('_', '')) {
    const digit = parseInt(char, radix);
    if (Number.isNaN(digit)) return undefined;
    total = total * BigInt(radix) + BigInt(digit);
  }
  return signed.startsWith('-') ? -total : total;
}

const DIGITS = String.raw`\d+(?:_\d+)*`;
const FLOAT = new RegExp(
  String.raw`^[+-]?(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:e[+-]?${DIGITS})?$`,
);

/** Python's `float(text)`; undefined where that fails. */
export function parseDecimal(text: string): number | undefined {
  const plain = plainDigits(text).toLowerCase();
  if (FLOAT.test(plain)) return Number(plain.replaceAll('_', ''));
  if (/^[+-]?inf(inity)?$/.test(plain)) return plain.startsWith('-') ? -Infinity : Infinity;
  return /^[+-]?nan$/.test(plain) ? NaN : undefined;
}
