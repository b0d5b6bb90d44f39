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

/** The keys of a dict, each with the slot of its value. Records of one form share them. */
interface Keys {
  slots: Map<unknown, number>;
  /** By slot. */
  written: Value[];
}

const NO_KEYS: Keys = { slots: new Map(), written: [] };

/** A dict: any hashable keys, in the order they were added. */
export class Dict extends PyObject {
  readonly typeName = 'dict';
  #keys = NO_KEYS;
  #sharesKeys = true;
  /** By slot. That of a deleted key stays, unused. */
  #values: Value[] = [];

  constructor(entries?: Iterable<Entry>) {
    super();
    if (entries) for (const entry of entries) this.set(entry[0], entry[1]);
  }

  /** A dict with the same keys, which takes far less time and memory than a new one. */
  #withValues(values: Value[]): Dict {
    const copy = new Dict();
    copy.#keys = this.#keys;
    copy.#values = values;
    this.#sharesKeys = true;
    return copy;
  }

  /** A dict of these keys and values, which shares this one's keys if they are the same. */
  another(keys: Value[], values: Value[]): Dict {
    const { slots, written } = this.#keys;
    let same = slots.size === keys.length && written.length === keys.length;
    for (let at = 0; same && at < keys.length; at++) same = keys[at] === written[at];
    if (same) return this.#withValues(values);
    return new Dict(keys.map((key, at) => [key, values[at] ?? null]));
  }

  mapValues(change: (value: Value) => Value): Dict {
    return this.#withValues(this.#values.map((value) => change(value)));
  }

  #ownKeys(): Keys {
    const { slots, written } = this.#keys;
    if (this.#sharesKeys) this.#keys = { slots: new Map(slots), written: written.slice() };
    this.#sharesKeys = false;
    return this.#keys;
  }

  get(key: Value): Value | undefined {
    const slot = this.#keys.slots.get(typeof key === 'string' ? key : hashKey(key));
    return slot === undefined ? undefined : this.#values[slot];
  }
  set(key: Value, value: Value): void {
    const hash = hashKey(key);
    let slot = this.#keys.slots.get(hash);
    if (slot === undefined) {
      const { slots, written } = this.#ownKeys();
      slots.set(hash, (slot = written.push(key) - 1));
    }
    this.#values[slot] = value;
  }
  delete(key: Value): void {
    const slot = this.#keys.slots.get(hashKey(key));
    if (slot === undefined) return;
    this.#ownKeys().slots.delete(hashKey(key));
    this.#values[slot] = null;
  }
  #entryAt(slot: number): Entry {
    return [this.#keys.written[slot] ?? null, this.#values[slot] ?? null];
  }
  entries(): Entry[] {
    const entries: Entry[] = [];
    this.#keys.slots.forEach((slot) => entries.push(this.#entryAt(slot)));
    return entries;
  }
  *pick(part: (entry: Entry) => Value): Iterable<Value> {
    const { size } = this.#keys.slots;
    for (const slot of this.#keys.slots.values()) {
      yield part(this.#entryAt(slot));
      if (this.#keys.slots.size !== size) fail('the dict changed size during the loop');
    }
  }
  override repr(inner: (value: Value) => string) {
    const pairs = this.entries().map(([key, value]) => `${inner(key)}: ${inner(value)}`);
    return `{${pairs.join(', ')}}`;
  }
  override size() {
    return this.#keys.slots.size;
  }
  override iterate() {
    return this.pick(PARTS.keys);
  }
  override item(key: Value) {
    return typeof key === 'string' || isHashable(key) ? this.get(key) : undefined;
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
  if (typeof value !== 'object') return value;
  if (!Array.isArray(value) && !(value instanceof Dict && value.constructor === Dict)) return value;
  const copy =
    copies.get(value) ??
    (Array.isArray(value)
      ? value.map((item) => copyValue(item, copies))
      : value.mapValues((item) => copyValue(item, copies)));
  copies.set(value, copy);
  return copy;
}
