import { compileExtractors } from '../entries/extract';
import { valuesOfField } from '../entries/fields';
import { quantityOf, unitOfName } from '../entries/quantity';
import type { EntryContent } from '../entries/record-text';
import { compare, type Comparison, type FieldCondition } from './terms';

/** The entry's text has no colour codes. */
export type Test = (entry: EntryContent) => boolean;
type ValueTest = (found: string) => boolean;

export const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** A message that was decoded from its text is searched too, since rows show it. */
export function textTest(holds: (text: string) => boolean): Test {
  return ({ text, record }) =>
    holds(text) ||
    (record !== undefined && !text.endsWith(record.message) && holds(record.message));
}

export function contains(text: string): Test {
  const lower = text.toLowerCase();
  return textTest((found) => found.toLowerCase().includes(lower));
}

/** As numbers where both are, and a double holds them; else as text. */
function plainTest(comparison: Comparison, value: string): ValueTest {
  const [wanted, lower] = [NUMBER.test(value) ? Number(value) : NaN, value.toLowerCase()];
  return (found) =>
    Math.abs(wanted) < 2 ** 53 && NUMBER.test(found)
      ? compare(Number(found), comparison, wanted)
      : compare(found.toLowerCase(), comparison, lower);
}

/** Whether `>` and `<` take a query's value for a number. */
export function ordersAsNumber(value: string): boolean {
  return quantityOf(value) !== undefined || /^-?\.?\d[\d.]*[a-zµ%]*$/i.test(value);
}

function orderTest({ name, comparison, value }: FieldCondition): ValueTest {
  const wanted = quantityOf(value);
  const asWritten: ValueTest = (found) => compare(parseFloat(found), comparison, parseFloat(value));
  if (!wanted || wanted.kind === 'plain')
    return ordersAsNumber(value) ? asWritten : plainTest(comparison, value);
  const bareUnit = unitOfName(name) || (wanted.kind === 'size' ? 'B' : '');
  return (text) => {
    const found = quantityOf(text, bareUnit, wanted.kind);
    // Nothing tells the unit of a bare duration, so it is taken to be the query's.
    if (!found || found.kind === 'plain') return asWritten(text);
    // `heap>512m` meant mebibytes, if the field holds sizes.
    const limit = found.kind === wanted.kind ? wanted : quantityOf(value, '', found.kind)!;
    return found.kind === limit.kind && compare(found.amount, comparison, limit.amount);
  };
}

/** Of a field that an entry has on several lines, any value may pass; for `!=`, all must. */
export function fieldTest(term: FieldCondition): Test {
  const { name, comparison, value, written } = term;
  const [asText, extractors] = [contains(written), compileExtractors(term.extract)];
  const ordered = comparison !== '=' && comparison !== '!=';
  const passes = ordered ? orderTest(term) : plainTest(comparison, value);
  return (entry) => {
    const values = valuesOfField(entry, name, extractors);
    if (values.length === 0) return comparison === '=' && asText(entry);
    return comparison === '!=' ? values.every(passes) : values.some(passes);
  };
}
