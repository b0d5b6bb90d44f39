import { fail } from '../errors';
import { Markup, PyObject, reject, Tuple, typeName, type Value } from './model';

export type Entry = [key: Value, value: Value];

/** Starts the keys that stand for compound values. No well-formed text begins with it. */
const COMPOUND = '\uDFFF';

/** A Map key that equal values share: 1, 1.0 and True are one key, as in Python. */
export function hashKey(key: Value): unknown {
  if (typeof key === 'string' || typeof key === 'bigint' || key === null) return key;
  if (typeof key === 'boolean') return BigInt(key);
  if (typeof key === 'number') return Number.isInteger(key) ? BigInt(key) : key;
  if (key instanceof Markup) return key.value;
  if (Array.isArray(key) || key instanceof Dict || key instanceof DictView) {
    fail(`a ${typeName(key)} cannot be a key`);
  }
  if (key instanceof Tuple) {
    const parts = key.items.map(hashKey).map((part) => [typeof part, String(part)]);
    return COMPOUND + JSON.stringify(parts);
  }
  return key.identity ? COMPOUND + key.identity() : key;
}

export function isHashable(key: Value): boolean {
  if (key instanceof Tuple) return key.items.every(isHashable);
  return !(Array.isArray(key) || key instanceof Dict || key instanceof DictView);
}

/** A dict: any hashable keys, in the order they were added. */
export class Dict extends PyObject {
  readonly typeName = 'dict';
  readonly #values = new Map<unknown, Value>();
  /** The keys that are not their own hash. Most dicts have none. */
  #keys?: Map<unknown, Value>;

  constructor(entries: Iterable<Entry> = []) {
    super();
    for (const entry of entries) this.set(entry[0], entry[1]);
  }

  get(key: Value): Value | undefined {
    return this.#values.get(hashKey(key));
  }
  set(key: Value, value: Value): void {
    const hash = hashKey(key);
    if (hash !== key && !this.#values.has(hash)) (this.#keys ??= new Map()).set(hash, key);
    this.#values.set(hash, value);
  }
  delete(key: Value): void {
    this.#values.delete(hashKey(key));
    this.#keys?.delete(hashKey(key));
  }
  #keyOf(hash: unknown): Value {
    return this.#keys?.get(hash) ?? (hash as Value);
  }
  entries(): Entry[] {
    const entries: Entry[] = [];
    this.#values.forEach((value, hash) => entries.push([this.#keyOf(hash), value]));
    return entries;
  }
  *pick(part: (entry: Entry) => Value): Iterable<Value> {
    const { size } = this.#values;
    for (const [hash, value] of this.#values) {
      yield part([this.#keyOf(hash), value]);
      if (this.#values.size !== size) fail('the dict changed size during the loop');
    }
  }
  override repr(inner: (value: Value) => string) {
    const pairs = this.entries().map(([key, value]) => `${inner(key)}: ${inner(value)}`);
    return `{${pairs.join(', ')}}`;
  }
  override size() {
    return this.#values.size;
  }
  override iterate() {
    return this.pick(PARTS.keys);
  }
  override item(key: Value) {
    return isHashable(key) ? this.get(key) : undefined;
  }
}

const PARTS = {
  keys: (entry: Entry) => entry[0],
  values: (entry: Entry) => entry[1],
  items: (entry: Entry) => new Tuple(entry),
};

/** What `keys()`, `values()` and `items()` return. */
export class DictView extends PyObject {
  readonly typeName: string;

  constructor(
    readonly dict: Dict,
    readonly part: keyof typeof PARTS,
  ) {
    super();
    this.typeName = `dict_${part}`;
  }

  override repr(inner: (value: Value) => string) {
    return `${this.typeName}(${inner([...this.iterate()])})`;
  }
  override size() {
    return this.dict.size();
  }
  override iterate() {
    return this.dict.pick(PARTS[this.part]);
  }
}

export function expectDict(value: Value): Dict {
  return value instanceof Dict ? value : reject(value, 'a dict');
}

export function dictOf(record: Record<string, Value>): Dict {
  return new Dict(Object.entries(record));
}

/** A copy for a template to change as it likes. What aliases shared stays shared, and so
 * does a dict of a special kind. */
export function copyValue(value: Value, copies = new Map<Value, Value>()): Value {
  if (!Array.isArray(value) && !(value instanceof Dict && value.constructor === Dict)) return value;
  const copy =
    copies.get(value) ??
    (Array.isArray(value)
      ? value.map((item) => copyValue(item, copies))
      : new Dict(value.entries().map(([key, item]) => [key, copyValue(item, copies)])));
  copies.set(value, copy);
  return copy;
}
