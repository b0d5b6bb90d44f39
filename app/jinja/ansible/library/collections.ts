import { fail } from '../../errors';
import { ITERTOOLS } from '../../library/itertools';
import { folding, picker } from '../../library/picking';
import { calculate } from '../../values/arithmetic';
import { contains } from '../../values/compare';
import { Dict, DictView, expectDict, hashKey, isHashable } from '../../values/dict';
import { expectString, reject, Tuple, Undefined, type Value } from '../../values/model';
import { isTrue, toList } from '../../values/sequences';
import { takes, takesRuntime, type Native, type Natives } from '../../values/signature';
import { repr } from '../../values/text';

function distinct(items: Value[], keyOf = (item: Value) => item): Value[] {
  const keys = items.map(keyOf);
  // With a list or a dict among them, Ansible compares whole items, and case counts.
  if (!keys.every(isHashable)) {
    return items.reduce<Value[]>(
      (kept, item) => (contains(kept, item) ? kept : [...kept, item]),
      [],
    );
  }
  const seen = new Set<unknown>();
  return items.filter((_, index) => seen.size < seen.add(hashKey(keys[index] ?? null)).size);
}

function setFilter(choose: (a: Value, b: Value) => Value[]): Native {
  return takes('b', (a, b) => {
    for (const side of [a, b]) if (side instanceof Undefined) side.raise();
    if (
      [a, b].every(
        (side) => !Array.isArray(side) && !(side instanceof Dict || side instanceof DictView),
      )
    ) {
      fail('without a list on either side Ansible gives a set, in no fixed order; add |list');
    }
    return distinct(choose(a, b));
  });
}

const both = (a: Value, b: Value) => toList(calculate('+', a, b));
const itemsIn = (value: Value) =>
  value instanceof Dict ? toList(new DictView(value, 'values')) : value;

export function subelements(value: Value, path: Value, skipMissing: Value = false): Tuple[] {
  const elements = itemsIn(value);
  if (!Array.isArray(elements)) reject(value, 'a list or a dict');
  const keys = Array.isArray(path) ? path : expectString(path).split('.');
  return elements.flatMap((element) => {
    let found = element;
    for (const key of keys) {
      const inner = expectDict(found).get(key);
      if (inner === undefined)
        return isTrue(skipMissing) ? [] : fail(`an item has no key ${repr(key)}`);
      found = inner;
    }
    return Array.isArray(found)
      ? found.map((item) => new Tuple([element, item]))
      : reject(found, 'a list');
  });
}

function rekey(value: Value, key: Value, duplicates: Value = 'error'): Dict {
  if (duplicates !== 'error' && duplicates !== 'overwrite')
    fail("duplicates is 'error' or 'overwrite'");
  const rekeyed = new Dict();
  for (const item of toList(itemsIn(value))) {
    const name = expectDict(item).get(key);
    if (name === undefined) fail(`an item has no key ${repr(key)}`);
    if (duplicates === 'error' && rekeyed.get(name)) fail(`the key ${repr(name)} is not unique`);
    rekeyed.set(name, item);
  }
  return rekeyed;
}

const fromItertools =
  (name: string): Native =>
  (value, args, keywords, runtime) =>
    ITERTOOLS[name]?.(null, [value, ...args], keywords, runtime) ?? null;

export const COLLECTION_FILTERS: Natives = {
  unique: takesRuntime('case_sensitive? attribute?', (runtime, value, cased = null, by = null) =>
    distinct(toList(value), folding(picker(runtime, by), cased)),
  ),
  union: setFilter(both),
  intersect: setFilter((a, b) => toList(a).filter((item) => contains(b, item))),
  difference: setFilter((a, b) => toList(a).filter((item) => !contains(b, item))),
  symmetric_difference: setFilter((a, b) =>
    both(a, b).filter((item) => contains(a, item) !== contains(b, item)),
  ),
  subelements: takes('subelements skip_missing?', subelements),
  rekey_on_member: takes('key duplicates?', rekey),
  zip_longest: fromItertools('zip_longest'),
  permutations: fromItertools('permutations'),
  combinations: fromItertools('combinations'),
};
