import { fail } from '../errors';
import { checkLimit } from '../limits';
import { contains, equals } from '../values/compare';
import { Dict, expectDict } from '../values/dict';
import { expectCount, itemsOf, type Value } from '../values/model';
import { isTrue, toList } from '../values/sequences';
import { binder, lookUp, takes, takesRuntime, type Natives } from '../values/signature';
import { repr, toText } from '../values/text';
import { product, zip } from './itertools';
import { partOf } from './picking';

const bindCombine = binder('recursive? list_merge?');

const without = (items: Value[], others: Value[]) =>
  items.filter((item) => !contains(others, item));

const LIST_MERGES: Record<string, (old: Value[], added: Value[]) => Value[]> = {
  replace: (_, added) => added,
  keep: (old) => old,
  append: (old, added) => [...old, ...added],
  prepend: (old, added) => [...added, ...old],
  append_rp: (old, added) => [...without(old, added), ...added],
  prepend_rp: (old, added) => [...added, ...without(old, added)],
};

/** A new dict with the entries of both; where they clash, `added` wins. */
export function mergeDicts(old: Dict, added: Dict, recursive: boolean, lists = 'replace'): Dict {
  const mergeLists = lookUp(LIST_MERGES, lists) ?? fail(`'${lists}' is not a way to merge lists`);
  const merged = new Dict(old.entries());
  for (const [key, value] of added.entries()) {
    const before = merged.get(key);
    if (recursive && before instanceof Dict && value instanceof Dict) {
      merged.set(key, mergeDicts(before, value, recursive, lists));
    } else {
      const bothLists = Array.isArray(before) && Array.isArray(value);
      merged.set(key, bothLists ? mergeLists(before, value) : value);
    }
  }
  return merged;
}

export function flatten(items: Value[], levels: number, skipNulls: boolean): Value[] {
  const flat = items.flatMap((item) => {
    if (skipNulls && (item === null || item === 'None' || item === 'null')) return [];
    const inner = levels >= 1 ? itemsOf(item) : undefined;
    return inner ? flatten(inner, levels - 1, skipNulls) : [item];
  });
  checkLimit('items', flat.length);
  return flat;
}

function field(dict: Value, key: Value): Value {
  const value = expectDict(dict).get(key);
  return value === undefined ? fail(`an item has no key ${repr(key)}`) : value;
}

/** A set operation on two lists. The result keeps their order, and has no repeats. */
function setFilter(choose: (a: Value[], b: Value[]) => Value[]) {
  return takes('b', (a, b) => {
    const distinct: Value[] = [];
    for (const item of choose(toList(a), toList(b)))
      if (!contains(distinct, item)) distinct.push(item);
    return distinct;
  });
}

export const ANSIBLE_COLLECTION_FILTERS: Natives = {
  combine: (value, args, keywords) => {
    const [recursive = false, lists = 'replace'] = bindCombine([], keywords);
    // From the right, as Ansible does; with some ways to merge lists the order shows.
    return flatten([value, ...args], 1, true)
      .map(expectDict)
      .reduceRight((added, old) => {
        return equals(old, added)
          ? new Dict(added.entries())
          : mergeDicts(old, added, isTrue(recursive), toText(lists));
      }, new Dict());
  },
  flatten: takes('levels? skip_nulls?', (value, levels = null, skipNulls = true) =>
    flatten(toList(value), levels === null ? Infinity : expectCount(levels), isTrue(skipNulls)),
  ),
  dict2items: takes('key_name? value_name?', (value, keyName = 'key', valueName = 'value') =>
    expectDict(value)
      .entries()
      .map(
        ([key, item]) =>
          new Dict([
            [keyName, key],
            [valueName, item],
          ]),
      ),
  ),
  items2dict: takes('key_name? value_name?', (value, keyName = 'key', valueName = 'value') => {
    return new Dict(toList(value).map((item) => [field(item, keyName), field(item, valueName)]));
  }),
  extract: takesRuntime('container morekeys?', (runtime, first, container, more = null) => {
    const keys = more === null ? [first] : [first, ...[more].flat()];
    return keys.reduce((value, key) => partOf(value, key, runtime), container);
  }),
  zip: (value, args, keywords) => zip([value, ...args], keywords),
  product: (value, args, keywords) => product([value, ...args], keywords),
  union: setFilter((a, b) => [...a, ...b]),
  difference: setFilter(without),
  intersect: setFilter((a, b) => a.filter((item) => contains(b, item))),
};
