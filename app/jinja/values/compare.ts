import { fail } from '../errors';
import { Dict, DictView } from './dict';
import {
  expectString,
  itemsOf,
  numberOf,
  PyObject,
  Range,
  stringOf,
  typeName,
  Undefined,
  type Value,
} from './model';
import { iterate, toList } from './sequences';
import { compareText, roughRanks } from './strings';

/** The items of two lists or of two tuples; a list and a tuple never compare. */
function alikeItems(a: Value, b: Value): [Value[], Value[]] | undefined {
  const [left, right] = [itemsOf(a), itemsOf(b)];
  return left && right && Array.isArray(a) === Array.isArray(b) ? [left, right] : undefined;
}

function orderNumbers(a: bigint | number, b: bigint | number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a >= b ? 0 : NaN;
}

function equalObjects(a: PyObject, b: PyObject): boolean {
  if (a instanceof Dict && b instanceof Dict) {
    const matches = (value: Value, other?: Value) => other !== undefined && equals(value, other);
    return a.size() === b.size() && a.entries().every(([key, value]) => matches(value, b.get(key)));
  }
  if (a instanceof DictView && b instanceof DictView && ![a.part, b.part].includes('values')) {
    return a.size() === b.size() && toList(a).every((item) => contains(b, item));
  }
  return a === b || (a.identity !== undefined && a.identity() === b.identity?.());
}

export function equals(a: Value, b: Value): boolean {
  if (typeof a === typeof b && typeof a !== 'object') return a === b;
  if (a instanceof Undefined) a.use();
  if (b instanceof Undefined) b.use();
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined) return orderNumbers(x, y) === 0;
  const text = stringOf(a);
  if (text !== undefined) return text === stringOf(b);
  const lists = alikeItems(a, b);
  if (lists) {
    const [left, right] = lists;
    return left.length === right.length && left.every((item, i) => equals(item, right[i] ?? null));
  }
  return a instanceof PyObject && b instanceof PyObject ? equalObjects(a, b) : a === b;
}

/** Negative, zero or positive as `a` comes before, with or after `b`; NaN if either is. */
export function order(a: Value, b: Value): number {
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  if (typeof a === 'bigint' && typeof b === 'bigint') return orderNumbers(a, b);
  const [s, t] = [stringOf(a), stringOf(b)];
  if (s !== undefined && t !== undefined) return compareText(s, t);
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined) return orderNumbers(x, y);
  const lists = alikeItems(a, b);
  if (lists) {
    const [left, right] = lists;
    for (const [index, item] of left.entries()) {
      const other = right[index];
      if (other !== undefined && !equals(item, other)) return order(item, other);
    }
    return left.length - right.length;
  }
  for (const value of [a, b]) if (value instanceof Undefined) value.raise();
  if (a instanceof PyObject && b instanceof PyObject && a.typeName === b.typeName) {
    if (a.rank && b.rank) return a.rank() - b.rank();
  }
  fail(`cannot order ${typeName(a)} and ${typeName(b)}`);
}

export function contains(container: Value, item: Value): boolean {
  const text = stringOf(container);
  if (text !== undefined) return text.includes(expectString(item));
  if (container instanceof Dict) return container.get(item) !== undefined;
  if (container instanceof DictView && container.part === 'keys') {
    return contains(container.dict, item);
  }
  if (container instanceof Range && typeof item === 'bigint') {
    const steps = item - container.start;
    const index = steps / container.step;
    return steps % container.step === 0n && index >= 0n && index < container.size();
  }
  for (const member of iterate(container)) if (equals(member, item)) return true;
  return false;
}

/** A stable sort, also when reversed. */
export function sorted<T>(
  items: T[],
  keyOf: (item: T, index: number) => Value,
  reverse = false,
): T[] {
  const keys = items.map(keyOf);
  const ranks = keys.every((key) => typeof key === 'string') ? roughRanks(keys) : undefined;
  const compare = (a: number, b: number) =>
    (ranks && (ranks[a] ?? 0) - (ranks[b] ?? 0)) || order(keys[a] ?? null, keys[b] ?? null);
  return keys
    .map((_, index) => index)
    .sort(reverse ? (a, b) => compare(b, a) : compare)
    .map((index) => items[index] as T);
}

export const COMPARISONS = {
  '==': equals,
  '!=': (a: Value, b: Value) => !equals(a, b),
  '<': (a: Value, b: Value) => order(a, b) < 0,
  '<=': (a: Value, b: Value) => order(a, b) <= 0,
  '>': (a: Value, b: Value) => order(a, b) > 0,
  '>=': (a: Value, b: Value) => order(a, b) >= 0,
  in: (a: Value, b: Value) => contains(b, a),
  'not in': (a: Value, b: Value) => !contains(b, a),
};
