import { fail } from '../errors';
import { calculate } from '../values/arithmetic';
import {
  expectCount,
  expectNumber,
  numberOf,
  reject,
  stringOf,
  Undefined,
  type Value,
} from '../values/model';
import {
  fixedDigits,
  magnitude,
  parseDecimal,
  parseInteger,
  roundTo,
  toFloat,
  truncate,
} from '../values/numbers';
import { isTrue } from '../values/sequences';
import { takes, type Natives } from '../values/signature';

/** Python's `float(value)`; undefined where that fails. */
function floatOf(value: Value): number | undefined {
  if (value instanceof Undefined) value.raise();
  const text = stringOf(value);
  const number = text === undefined ? numberOf(value) : parseDecimal(text);
  return number === undefined ? undefined : toFloat(number);
}

function integerOf(value: Value, base: Value): bigint | undefined {
  const text = stringOf(value);
  const exact = text === undefined ? numberOf(value) : parseInteger(text, expectCount(base));
  const number = exact ?? floatOf(value);
  return number === undefined || Number.isNaN(number) ? undefined : truncate(number);
}

function round(value: Value, precision: Value = 0n, method: Value = 'common'): Value {
  if (method === 'common') {
    if (precision === null) return truncate(roundTo(expectNumber(value), 0));
    return roundTo(expectNumber(value), expectCount(precision));
  }
  if (method !== 'ceil' && method !== 'floor') fail('the method must be common, ceil or floor');
  const scale = calculate('**', 10n, precision);
  const scaled = expectNumber(calculate('*', value, scale));
  return calculate(
    '/',
    typeof scaled === 'bigint' ? scaled : truncate(Math[method](scaled)),
    scale,
  );
}

function fileSize(value: Value, binary: Value = false): string {
  const bytes = floatOf(value) ?? reject(value, 'a number');
  const base = isTrue(binary) ? 1024 : 1000;
  if (bytes === 1) return '1 Byte';
  if (bytes < base || !Number.isFinite(bytes)) return `${truncate(bytes)} Bytes`;
  const unitAfter = (power: number) => BigInt(base) ** BigInt(power + 1);
  let power = 1;
  while (power < 8 && bytes >= unitAfter(power)) power++;
  const prefix = (base === 1024 ? 'KMGTPEZY' : 'kMGTPEZY').charAt(power - 1);
  const size = fixedDigits((base * bytes) / Number(unitAfter(power)), 1);
  return `${size} ${prefix}${base === 1024 ? 'i' : ''}B`;
}

export const NUMBER_FILTERS: Natives = {
  abs: takes('', (value) => {
    const number = expectNumber(value);
    return typeof number === 'bigint' ? magnitude(number) : Math.abs(number);
  }),
  int: takes('default? base?', (value, fallback = 0n, base = 10n) => {
    return integerOf(value, base) ?? fallback;
  }),
  float: takes('default?', (value, fallback = 0) => floatOf(value) ?? fallback),
  round: takes('precision? method?', round),
  filesizeformat: takes('binary?', fileSize),
};
