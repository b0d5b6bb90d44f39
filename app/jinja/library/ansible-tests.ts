import { fail } from '../errors';
import { COMPARISONS, contains } from '../values/compare';
import type { Value } from '../values/model';
import { lookUp, takes, type Natives } from '../values/signature';
import { repr, toText } from '../values/text';

const OPERATORS: Record<string, keyof typeof COMPARISONS> = {
  '==': '==',
  '=': '==',
  eq: '==',
  '!=': '!=',
  '<>': '!=',
  ne: '!=',
  '<': '<',
  lt: '<',
  '<=': '<=',
  le: '<=',
  '>': '>',
  gt: '>',
  '>=': '>=',
  ge: '>=',
};

export function comparisonNamed(word: Value) {
  return COMPARISONS[lookUp(OPERATORS, toText(word)) ?? fail(`${repr(word)} is not a comparison`)];
}

/** As Python's `LooseVersion` has them: `1.10rc2` is 1, 10, "rc" and 2. */
export function versionParts(version: Value): Value[] {
  const parts = toText(version).match(/\d+|[a-z]+|[^\da-z.]+/g) ?? fail('the version is empty');
  return parts.map((part) => (/^\d/.test(part) ? BigInt(part) : part));
}

export const ANSIBLE_TESTS: Natives = {
  contains: takes('value', contains),
  version: takes('version operator?', (value, other, word = 'eq') => {
    return comparisonNamed(word)(versionParts(value), versionParts(other));
  }),
};
