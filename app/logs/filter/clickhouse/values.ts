// The comparisons of field-test.ts, for one value of a field.
import { quantityOf, unitOfName, UNITS } from '../../entries/quantity';
import { ALWAYS, and, literal, NEVER, not, or } from '../../source/clickhouse/sql';
import type { Verdict } from '../../source/clickhouse/condition';
import { NUMBER, ordersAsNumber } from '../field-test';
import type { Comparison, FieldCondition } from '../terms';
import { equalsText, isAscii, matches } from './text';
import { decided, either, negation, UNDECIDED } from './verdict';

/** Servers read decimals to within a few bits, so numbers this close may be equal or not. */
const NEAR = 1e-13;
/** Numbers that are written this short are equal if they are near. */
const SHORT = 10;
const DECIMAL = String.raw`-?[0-9]{1,18}(?:\.[0-9]{1,18})?`;

export const float = (value: number) =>
  `toFloat64(${Number.isNaN(value) ? 'nan' : value.toExponential()})`;

/** The decimal that a value starts with, and what follows that and a blank. */
export function partsOf(value: string) {
  const digits = `extract(${value}, ${literal(`^(${DECIMAL})`)})`;
  const unit = `replaceRegexpOne(${value}, ${literal(`^${DECIMAL} ?`)}, '')`;
  return {
    digits,
    unit: `if(${unit} = 'M', 'M', lower(${unit}))`,
    amount: `toFloat64OrZero(${digits})`,
  };
}

/** A limit that is NaN passes nothing. */
function numberTest(
  value: string,
  comparison: Comparison,
  limit: string,
  written: string,
): Verdict {
  const { digits, amount } = partsOf(value);
  const near = `abs(${amount} - ${limit}) <= abs(${limit}) * ${NEAR}`;
  const short =
    written.replace(/\D/g, '').length <= SHORT ? `length(${digits}) <= ${SHORT}` : NEVER;
  const equal = decided(comparison.includes('=') && comparison !== '!=' ? ALWAYS : NEVER);
  return either(near, either(short, equal, UNDECIDED), decided(`${amount} ${comparison} ${limit}`));
}

function equalityTest(value: string, wanted: string): Verdict {
  if (!NUMBER.test(wanted) || Math.abs(Number(wanted)) >= 2 ** 53) return equalsText(value, wanted);
  const otherwise = either(matches(value, '(?:^-?[0-9][0-9.eE+-]*$)'), UNDECIDED, decided(NEVER));
  const asNumbers = numberTest(value, '=', float(Number(wanted)), wanted);
  const others = either(matches(value, `(?:^${DECIMAL}$)`), asNumbers, otherwise);
  return either(`${value} = ${literal(wanted)}`, decided(ALWAYS), others);
}

/** For each unit, the limit in that unit. It is NaN for a unit of another kind. */
function limitsByUnit({ name, value }: FieldCondition): Map<string, number> | undefined {
  const wanted = quantityOf(value);
  if (!wanted || wanted.kind === 'plain') return undefined;
  const bareUnit = unitOfName(name) || (wanted.kind === 'size' ? 'B' : '');
  const limitIn = (unit: string) => {
    const one = quantityOf(`1${unit}`, bareUnit, wanted.kind)!;
    if (one.kind === 'plain') return parseFloat(value);
    const limit = one.kind === wanted.kind ? wanted : quantityOf(value, '', one.kind)!;
    return one.kind === limit.kind ? limit.amount / one.amount : NaN;
  };
  return new Map(['', '%', 'M', ...UNITS].map((unit) => [unit, limitIn(unit)]));
}

function orderTest(value: string, term: FieldCondition): Verdict {
  const { comparison, value: wanted } = term;
  if (!ordersAsNumber(wanted)) {
    if (!isAscii(wanted)) return UNDECIDED;
    const inOrder = decided(`lower(${value}) ${comparison} ${literal(wanted.toLowerCase())}`);
    return either(matches(value, '(?:^[\\x{0}-\\x{7f}]*$)'), inOrder, UNDECIDED);
  }
  if (!Number.isFinite(parseFloat(wanted))) return UNDECIDED;
  const { digits, unit } = partsOf(value);
  const limits = limitsByUnit(term);
  const units = [...(limits?.keys() ?? [])].map(literal).join(', ');
  const limit = limits
    ? `transform(${unit}, [${units}], [${[...limits.values()].map(float).join(', ')}], ${float(NaN)})`
    : float(parseFloat(wanted));
  // Without units to convert, anything may follow that does not go on with the number.
  const plain = limits
    ? and(`${digits} != ''`, `${unit} IN (${units})`)
    : matches(
        value,
        `(?:^(?:-?[0-9]{1,18}(?:[^0-9.eE]|$)|-?[0-9]{1,18}\\.[0-9]{1,18}(?:[^0-9eE]|$)))`,
      );
  const noNumber = or(
    `${value} IN ('', '-')`,
    matches(value, '(?:^[A-HJ-Za-z/"\'\\x{5b}\\x{7b}_<])'),
  );
  const otherwise = { sure: NEVER, maybe: not(noNumber) };
  return either(plain, numberTest(value, comparison, limit, wanted), otherwise);
}

export function valueTest(value: string, term: FieldCondition): Verdict {
  if (term.comparison === '=') return equalityTest(value, term.value);
  if (term.comparison === '!=') return negation(equalityTest(value, term.value));
  return orderTest(value, term);
}
