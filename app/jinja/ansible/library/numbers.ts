import { fail } from '../../errors';
import { calculate, floatPower } from '../../values/arithmetic';
import { expectNumber, expectString, type Value } from '../../values/model';
import { fixedDigits, roundTo, toFloat, truncate } from '../../values/numbers';
import { isTrue } from '../../values/sequences';
import { takes, type Natives } from '../../values/signature';
import { toText } from '../../values/text';

/** Each is 1,024 times the one before. */
const UNITS = 'BKMGTPEZY';

const floatOf = (value: Value) => toFloat(expectNumber(value));
const positive = (value: Value) =>
  floatOf(value) > 0 ? floatOf(value) : fail('only a positive number has a logarithm');

function logarithm(value: Value, base: Value = Math.E): Value {
  if (floatOf(base) === 10) return Math.log10(positive(value));
  return calculate('/', Math.log(positive(value)), Math.log(positive(base)));
}

function readableSize(value: Value, bits: Value = false, unit: Value = null): string {
  const size = floatOf(value);
  const fits = (power: number) =>
    unit === null ? size >= 1024 ** power : expectString(unit).toUpperCase() === UNITS[power];
  let power = UNITS.length - 1;
  while (power > 0 && !fits(power)) power--;
  const word = isTrue(bits) ? 'bits' : 'Bytes';
  const suffix = power === 0 ? word : UNITS.charAt(power) + word.charAt(0);
  return `${size < 0 ? '-' : ''}${fixedDigits(Math.abs(size) / 1024 ** power, 2)} ${suffix}`;
}

function sizeInBytes(value: Value, usualUnit: Value = null, bits: Value = false): bigint {
  const text = toText(value);
  const refuse = () =>
    fail(
      `'${text}' is not a size in ${isTrue(bits) ? 'bits, such as 10Mb' : 'bytes, such as 10MB'}`,
    );
  const [, amount, written] = /^\s*(\d+\.?\d*|\.\d+)\s*([a-z]+)?/i.exec(text) ?? refuse();
  const unit = written ?? (usualUnit === null ? 'B' : expectString(usualUnit));
  const power = UNITS.indexOf(unit.charAt(0).toUpperCase());
  const [letter, word] = isTrue(bits) ? ['b', 'bit'] : ['B', 'byte'];
  if (power < 0 || (unit.length > 1 && unit[1] !== letter && !unit.toLowerCase().includes(word)))
    refuse();
  return truncate(roundTo(Number(amount) * 1024 ** power, 0));
}

export const NUMBER_FILTERS: Natives = {
  log: takes('base?', logarithm),
  pow: takes('y', (value, exponent) => floatPower(floatOf(value), floatOf(exponent))),
  root: takes('base?', (value, base = 2n) =>
    floatPower(floatOf(value), floatOf(calculate('/', 1, base))),
  ),
  human_readable: takes('isbits? unit?', readableSize),
  human_to_bytes: takes('default_unit? isbits?', sizeInBytes),
};
