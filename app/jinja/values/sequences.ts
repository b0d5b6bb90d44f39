import { fail } from '../errors';
import { checkLimit } from '../limits';
import { Dict, type Entry } from './dict';
import { Duration } from './duration';
import {
  expectCount,
  itemsOf,
  PyObject,
  Range,
  reject,
  stringOf,
  Tuple,
  Undefined,
  type Value,
} from './model';
import { characters, textLength } from './strings';
import { like } from './text';

export function isTrue(value: Value): boolean {
  if (typeof value === 'number') return value !== 0;
  if (typeof value !== 'object' || value === null) return Boolean(value);
  return value instanceof Duration ? value.microseconds !== 0n : sizeOf(value) !== 0;
}

/** Python's `len()`; undefined for a value that has none. */
function sizeOf(value: Value): number | undefined {
  if (Array.isArray(value)) return value.length;
  const text = stringOf(value);
  if (text !== undefined) return textLength(text);
  return value instanceof PyObject ? value.size?.() : undefined;
}

export function lengthOf(value: Value): number {
  return sizeOf(value) ?? reject(value, 'something with a length');
}

/** Python's `iter()`; undefined for a value that cannot be looped over. */
export function iterableOf(value: Value): Iterable<Value> | undefined {
  if (Array.isArray(value)) return value;
  return stringOf(value) ?? (value instanceof PyObject ? value.iterate?.() : undefined);
}

export function iterate(value: Value): Iterable<Value> {
  return iterableOf(value) ?? reject(value, 'something to loop over');
}

export function toList(value: Value): Value[] {
  return Array.isArray(value) ? value.slice() : [...iterate(value)];
}

export function unpack(value: Value, count: number): Value[] {
  const items = itemsOf(value) ?? toList(value);
  if (items.length !== count) fail(`expected ${count} values to unpack, not ${items.length}`);
  return items;
}

/** The entries of a dict, or of a sequence of pairs, as `dict()` takes them. */
export function entriesOf(value: Value): Entry[] {
  if (value instanceof Dict) return value.entries();
  if (value instanceof Undefined) value.raise();
  return toList(value).map((pair) => unpack(pair, 2) as Entry);
}

export function concatenate(first: Value[], second: Value[]): Value[] {
  checkLimit('items', first.length + second.length);
  return first.concat(second);
}

/** The item at an index that counts from the end when negative; undefined past either end. */
export function itemAt(sequence: Value, index: number): Value | undefined {
  if (sequence instanceof Range) {
    const at = index < 0 ? index + sequence.size() : index;
    return at >= 0 && at < sequence.size()
      ? sequence.start + BigInt(at) * sequence.step
      : undefined;
  }
  const text = stringOf(sequence);
  if (text === undefined) return itemsOf(sequence)?.at(index);
  const char = characters(text).at(index);
  return char && like(sequence, char);
}

/** `sequence[start:stop:step]`, where None leaves a bound out. */
export function slice(sequence: Value, start: Value, stop: Value, stride: Value): Value {
  if (sequence instanceof Undefined) return sequence.part();
  const text = stringOf(sequence);
  const items = text === undefined ? itemsOf(sequence) : characters(text);
  const size =
    items?.length ?? (sequence instanceof Range ? sequence.size() : reject(sequence, 'a sequence'));
  const step = stride === null ? 1 : expectCount(stride);
  if (step === 0) fail('the step of a slice cannot be zero');
  const [lowest, highest] = step > 0 ? [0, size] : [-1, size - 1];
  const clamp = (bound: Value) => {
    const index = expectCount(bound);
    return index < 0 ? Math.max(index + size, lowest) : Math.min(index, highest);
  };
  const from = start === null ? (step > 0 ? lowest : highest) : clamp(start);
  const to = stop === null ? (step > 0 ? highest : lowest) : clamp(stop);
  if (sequence instanceof Range) {
    const at = (index: number) => sequence.start + BigInt(index) * sequence.step;
    return new Range(at(from), at(to), sequence.step * BigInt(step));
  }
  const picked: Value[] = [];
  for (let at = from; step > 0 ? at < to : at > to; at += step) picked.push(items?.[at] ?? null);
  if (text !== undefined) return like(sequence, (picked as string[]).join(''));
  return sequence instanceof Tuple ? new Tuple(picked) : picked;
}
