import { fail } from '../errors';
import { checkLimit } from '../limits';
import { equals, sorted } from './compare';
import { Dict, DictView } from './dict';
import { expectCount, PyObject, reject, Tuple, type Keywords, type Value } from './model';
import { entriesOf, isTrue, toList } from './sequences';
import { NO_KEYWORDS, takes, takesRuntime, type Native, type Natives } from './signature';
import { repr } from './text';

/** A method that changes its object, and so returns None. */
function changes<Self>(
  parameters: string,
  change: (self: Self, ...args: Value[]) => unknown,
): Native<Self> {
  return takes<Self>(parameters, (self, ...args) => {
    change(self, ...args);
    return null;
  });
}

function indexOf(items: Value[], wanted: Value): number {
  const index = items.findIndex((item) => equals(item, wanted));
  return index < 0 ? fail(`${repr(wanted)} is not in the list`) : index;
}

export const SEQUENCE_METHODS: Natives<Value[]> = {
  count: takes('value', (self, value) => BigInt(self.filter((item) => equals(item, value)).length)),
  index: takes('value start? stop?', (self, value, start = 0n, stop = BigInt(self.length)) => {
    const skipped = self.length - self.slice(expectCount(start)).length;
    return BigInt(skipped + indexOf(self.slice(expectCount(start), expectCount(stop)), value));
  }),
};

export const LIST_METHODS: Natives<Value[]> = {
  ...SEQUENCE_METHODS,
  copy: takes('', (self) => [...self]),
  append: changes('item', (self, item) => self.push(item)),
  extend: changes('iterable', (self, more) => {
    const items = toList(more);
    checkLimit('items', self.length + items.length);
    for (const item of items) self.push(item);
  }),
  insert: changes('index item', (self, index, item) => self.splice(expectCount(index), 0, item)),
  remove: changes('value', (self, value) => self.splice(indexOf(self, value), 1)),
  reverse: changes('', (self) => self.reverse()),
  clear: changes('', (self) => self.splice(0)),
  pop: takes('index?', (self, index = -1n) => {
    if (self.at(expectCount(index)) === undefined) fail('there is no such item to pop');
    return self.splice(expectCount(index), 1)[0] ?? null;
  }),
  sort: takesRuntime('key? reverse?', (runtime, self, key = null, reverse = false) => {
    const keyOf = (item: Value) => {
      if (key === null) return item;
      if (key instanceof PyObject && key.call) return key.call([item], NO_KEYWORDS, runtime);
      return reject(key, 'a function');
    };
    sorted(self, keyOf, isTrue(reverse)).forEach((item, index) => (self[index] = item));
    return null;
  }),
};

/** Python's `dict(source, **keywords)`. */
export function buildDict(args: Value[], keywords: Keywords): Dict {
  if (args.length > 1) fail(`too many arguments: ${args.length} given, at most 1 taken`);
  return new Dict([...args.flatMap(entriesOf), ...keywords]);
}

export const DICT_METHODS: Natives<Dict> = {
  keys: takes('', (self) => new DictView(self, 'keys')),
  values: takes('', (self) => new DictView(self, 'values')),
  items: takes('', (self) => new DictView(self, 'items')),
  copy: takes('', (self) => new Dict(self.entries())),
  get: takes('key default?', (self, key, fallback = null) => {
    const value = self.get(key);
    return value === undefined ? fallback : value;
  }),
  setdefault: takes('key default?', (self, key, fallback = null) => {
    if (self.get(key) === undefined) self.set(key, fallback);
    return self.get(key) ?? null;
  }),
  update: (self, args, keywords) => {
    for (const [key, value] of buildDict(args, keywords).entries()) self.set(key, value);
    return null;
  },
  // Ansible roles use this, as `set` cannot assign to a key.
  __setitem__: changes('key value', (self, key, value) => self.set(key, value)),
  pop: takes('key default?', (self, key, fallback?: Value) => {
    const value = self.get(key);
    self.delete(key);
    if (value !== undefined) return value;
    return fallback === undefined ? fail(`the dict has no key ${repr(key)}`) : fallback;
  }),
  popitem: takes('', (self) => {
    const entry = self.entries().at(-1) ?? fail('the dict is empty');
    self.delete(entry[0]);
    return new Tuple(entry);
  }),
  clear: changes('', (self) => self.entries().forEach(([key]) => self.delete(key))),
  fromkeys: takes(
    'iterable value?',
    (_, keys, value = null) => new Dict(toList(keys).map((key) => [key, value])),
  ),
};
