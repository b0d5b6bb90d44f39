import { absent, itemOf } from '../values/access';
import { stringOf, Undefined, type Runtime, type Value } from '../values/model';
import { isTrue } from '../values/sequences';
import { like } from '../values/text';

export type Picker = (item: Value) => Value;

/** `value[key]`, or else an undefined value. */
export function partOf(value: Value, key: Value, runtime: Runtime): Value {
  const found = itemOf(value, key, runtime);
  return found === undefined ? absent(value, key, runtime) : found;
}

/** Picks the part of an item that an `attribute` argument names: `'address.0.city'`. */
export function picker(runtime: Runtime, attribute: Value, fallback: Value = null): Picker {
  const keys =
    stringOf(attribute)
      ?.split('.')
      .map((key) => (/^\d+$/.test(key) ? BigInt(key) : key)) ??
    (attribute === null ? [] : [attribute]);
  return (item) => {
    let value = item;
    for (const key of keys) {
      value = partOf(value, key, runtime);
      if (fallback !== null && value instanceof Undefined) value = fallback;
    }
    return value;
  };
}

/** Makes a picker give text in lower case, unless case is to count. */
export function folding(pick: Picker, caseSensitive: Value): Picker {
  if (isTrue(caseSensitive)) return pick;
  return (item) => {
    const value = pick(item);
    const text = stringOf(value);
    return text === undefined ? value : like(value, text.toLowerCase());
  };
}
