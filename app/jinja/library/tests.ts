import { calculate } from '../values/arithmetic';
import { COMPARISONS, equals } from '../values/compare';
import { Dict } from '../values/dict';
import {
  itemsOf,
  Markup,
  numberOf,
  PyObject,
  Range,
  stringOf,
  Undefined,
  type Value,
} from '../values/model';
import { iterableOf } from '../values/sequences';
import { takes, takesRuntime, type Natives } from '../values/signature';
import { isLower, isUpper } from '../values/strings';
import { toText } from '../values/text';

const comparing = (operator: keyof typeof COMPARISONS) => takes('other', COMPARISONS[operator]);
const leaves = (value: Value, divisor: Value, rest: bigint) =>
  equals(calculate('%', value, divisor), rest);
const named = (kind: 'filter' | 'test') =>
  takesRuntime('', (runtime, name) => runtime.knows(kind, stringOf(name) ?? ''));

/** Whether it has a length and takes a subscript. Jinja2's undefined value does both. */
function isSequence(value: Value): boolean {
  const subscripted = [Dict, Range, Undefined].some((kind) => value instanceof kind);
  return subscripted || (stringOf(value) ?? itemsOf(value)) !== undefined;
}

export const JINJA_TESTS: Natives = {
  defined: takes('', (value) => !(value instanceof Undefined)),
  undefined: takes('', (value) => value instanceof Undefined),
  none: takes('', (value) => value === null),
  true: takes('', (value) => value === true),
  false: takes('', (value) => value === false),
  boolean: takes('', (value) => typeof value === 'boolean'),
  integer: takes('', (value) => typeof value === 'bigint'),
  float: takes('', (value) => typeof value === 'number'),
  number: takes('', (value) => numberOf(value) !== undefined),
  string: takes('', (value) => stringOf(value) !== undefined),
  mapping: takes('', (value) => value instanceof Dict),
  sequence: takes('', isSequence),
  iterable: takes('', (value) => iterableOf(value) !== undefined),
  callable: takes('', (value) => value instanceof PyObject && value.call !== undefined),
  escaped: takes('', (value) => value instanceof Markup),
  lower: takes('', (value) => isLower(toText(value))),
  upper: takes('', (value) => isUpper(toText(value))),
  odd: takes('', (value) => leaves(value, 2n, 1n)),
  even: takes('', (value) => leaves(value, 2n, 0n)),
  divisibleby: takes('num', (value, divisor) => leaves(value, divisor, 0n)),
  sameas: takes('other', (value, other) => value === other),
  filter: named('filter'),
  test: named('test'),
  in: takes('seq', COMPARISONS.in),
  '==': comparing('=='),
  eq: comparing('=='),
  equalto: comparing('=='),
  '!=': comparing('!='),
  ne: comparing('!='),
  '<': comparing('<'),
  lt: comparing('<'),
  lessthan: comparing('<'),
  '<=': comparing('<='),
  le: comparing('<='),
  '>': comparing('>'),
  gt: comparing('>'),
  greaterthan: comparing('>'),
  '>=': comparing('>='),
  ge: comparing('>='),
};
