import { fail } from '../errors';
import { checkLimit } from '../limits';
import { absent, findAttribute } from '../values/access';
import { calculate } from '../values/arithmetic';
import { equals, order, sorted } from '../values/compare';
import { DictView, expectDict, hashKey } from '../values/dict';
import {
  expectCount,
  expectString,
  Markup,
  reject,
  Stream,
  stringOf,
  Tuple,
  Undefined,
  type Keywords,
  type Runtime,
  type Value,
} from '../values/model';
import { isTrue, itemAt, iterate, lengthOf, slice, toList } from '../values/sequences';
import { binder, takes, takesRuntime, type Native, type Natives } from '../values/signature';
import { joinText } from '../values/strings';
import { toHtml, toText } from '../values/text';
import { randomBelow } from './globals';
import { folding, picker, type Picker } from './picking';

const bindAttribute = binder('attribute default?');
const empty = (runtime: Runtime) =>
  runtime.missing('the sequence is empty, so the item is undefined');

function* map(value: Value, args: Value[], keywords: Keywords, runtime: Runtime) {
  if (!isTrue(value)) return;
  const [name, ...rest] = args;
  let change: Picker;
  if (name === undefined) {
    const [attribute = null, fallback] = bindAttribute([], keywords);
    change = picker(runtime, attribute, fallback);
  } else {
    change = (item) => runtime.apply('filter', expectString(name), item, rest, keywords);
  }
  for (const item of iterate(value)) yield change(item);
}

/** `select`, `reject`, `selectattr` and `rejectattr`. */
function sieve(keeps: boolean, byAttribute: boolean): Native {
  function* sift(value: Value, args: Value[], keywords: Keywords, runtime: Runtime) {
    if (!isTrue(value)) return;
    const [attribute, test, ...rest] = byAttribute ? args : [null, ...args];
    const pick = picker(runtime, attribute === undefined ? fail('name an attribute') : attribute);
    for (const item of iterate(value)) {
      const picked = pick(item);
      const verdict =
        test === undefined
          ? picked
          : runtime.apply('test', expectString(test), picked, rest, keywords);
      if (isTrue(verdict) === keeps) yield item;
    }
  }
  return (...call) => new Stream(sift(...call));
}

function* batch(value: Value, size: number, fill: Value) {
  let row: Value[] = [];
  for (const item of iterate(value)) {
    if (row.length === size) {
      yield row;
      row = [];
    }
    row.push(item);
  }
  if (row.length === 0) return;
  if (fill !== null) checkLimit('items', size);
  while (fill !== null && row.length < size) row.push(fill);
  yield row;
}

function* columns(value: Value, count: number, fill: Value) {
  const items = toList(value);
  if (count === 0) fail('division by zero');
  const [height, taller] = [Math.floor(items.length / count), items.length % count];
  const startOf = (column: number) => column * height + Math.min(column, taller);
  for (let column = 0; column < count; column++) {
    const part = items.slice(startOf(column), startOf(column + 1));
    yield fill !== null && column >= taller ? [...part, fill] : part;
  }
}

function* unique(value: Value, keyOf: Picker) {
  const seen = new Set<unknown>();
  for (const item of iterate(value)) {
    const before = seen.size;
    if (seen.add(hashKey(keyOf(item))).size > before) yield item;
  }
}

/** Neighbours with equal keys, gathered. */
export function runsOf(items: Iterable<Value>, keyOf: Picker): { key: Value; run: Value[] }[] {
  const runs: { key: Value; run: Value[] }[] = [];
  for (const item of items) {
    const [key, last] = [keyOf(item), runs.at(-1)];
    if (last && equals(last.key, key)) last.run.push(item);
    else runs.push({ key, run: [item] });
  }
  return runs;
}

function extreme(direction: 1 | -1): Native {
  return takesRuntime('case_sensitive? attribute?', (runtime, value, cased = false, by = null) => {
    const keyOf = folding(picker(runtime, by), cased);
    const keyed = toList(value).map((item) => ({ item, key: keyOf(item) }));
    if (keyed.length === 0) return empty(runtime);
    return keyed.reduce((best, next) => (order(next.key, best.key) * direction > 0 ? next : best))
      .item;
  });
}

const isOrdered = (key?: Value) => typeof key === 'string' || typeof key === 'bigint';

const length = takes('', (value) => BigInt(lengthOf(value)));

export const LIST_FILTERS: Natives = {
  length,
  count: length,
  list: takes('', toList),
  map: (...call) => new Stream(map(...call)),
  select: sieve(true, false),
  reject: sieve(false, false),
  selectattr: sieve(true, true),
  rejectattr: sieve(false, true),
  max: extreme(1),
  min: extreme(-1),
  first: takesRuntime('', (runtime, value) => {
    for (const item of iterate(value)) return item;
    return empty(runtime);
  }),
  last: takesRuntime('', (runtime, value) => {
    if (value instanceof Stream) fail('a generator has no last item; add |list first');
    const item = itemAt(value, -1) ?? toList(value).at(-1);
    return item === undefined ? empty(runtime) : item;
  }),
  random: takesRuntime('', (runtime, value) => {
    if (lengthOf(value) === 0) return empty(runtime);
    const item = itemAt(value, randomBelow(lengthOf(value)));
    return item === undefined ? reject(value, 'a sequence') : item;
  }),
  reverse: takes('', (value) => {
    if (stringOf(value) !== undefined) return slice(value, null, null, -1n);
    const items = toList(value).reverse();
    return value instanceof Stream ? items : new Stream(items);
  }),
  join: takesRuntime('d? attribute?', (runtime, value, glue = '', attribute = null) => {
    const items = toList(value);
    const parts = attribute === null ? items : items.map(picker(runtime, attribute));
    return runtime.autoescape && [glue, ...parts].some((part) => part instanceof Markup)
      ? new Markup(joinText(parts.map(toHtml), toHtml(glue)))
      : joinText(parts.map(toText), toText(glue));
  }),
  sum: takesRuntime('attribute? start?', (runtime, value, attribute = null, start = 0n) => {
    if (stringOf(start) !== undefined) fail('strings cannot be summed; use |join');
    const parts = toList(value).map(picker(runtime, attribute));
    return parts.reduce((total, part) => calculate('+', total, part), start);
  }),
  sort: takesRuntime(
    'reverse? case_sensitive? attribute?',
    (runtime, value, reverse = false, cased = false, attribute = null) => {
      const attributes = stringOf(attribute)?.split(',') ?? [attribute];
      const pickers = attributes.map((one) => folding(picker(runtime, one), cased));
      const items = toList(value);
      const [only] = pickers;
      const keys = only && pickers.length === 1 ? items.map(only) : undefined;
      // As lists, keys that are equal need no order, so that several Nones can be sorted.
      const keyOf = keys?.every(isOrdered)
        ? (_: Value, index: number) => keys[index] ?? null
        : (item: Value) => pickers.map((pick) => pick(item));
      return sorted(items, keyOf, isTrue(reverse));
    },
  ),
  dictsort: takesRuntime(
    'case_sensitive? by? reverse?',
    (runtime, value, cased = false, by = 'key', reverse = false) => {
      if (by !== 'key' && by !== 'value') fail("a dict is sorted by 'key' or by 'value'");
      const keyOf = folding(picker(runtime, by === 'key' ? 0n : 1n), cased);
      return sorted(toList(new DictView(expectDict(value), 'items')), keyOf, isTrue(reverse));
    },
  ),
  groupby: takesRuntime(
    'attribute default? case_sensitive?',
    (runtime, value, attribute, fallback = null, cased = false) => {
      const pick = picker(runtime, attribute, fallback);
      const keyOf = folding(pick, cased);
      return runsOf(sorted(toList(value), keyOf), keyOf).map(
        ({ run }) => new Tuple([pick(run[0] ?? null), run], ['grouper', 'list']),
      );
    },
  ),
  unique: takesRuntime('case_sensitive? attribute?', (runtime, value, cased = false, by = null) => {
    return new Stream(unique(value, folding(picker(runtime, by), cased)));
  }),
  batch: takes('linecount fill_with?', (value, size, fill = null) => {
    return new Stream(batch(value, expectCount(size), fill));
  }),
  slice: takes('slices fill_with?', (value, count, fill = null) => {
    return new Stream(columns(value, expectCount(count), fill));
  }),
  items: takes('', (value) => {
    return new Stream(
      value instanceof Undefined ? [] : iterate(new DictView(expectDict(value), 'items')),
    );
  }),
  attr: takesRuntime('name', (runtime, value, name) => {
    const found = findAttribute(value, toText(name), runtime);
    return found === undefined ? absent(value, name, runtime) : found;
  }),
};
