import { fail } from '../errors';
import { checkLimit } from '../limits';
import { calculate } from '../values/arithmetic';
import {
  Callable,
  expectCount,
  expectNumber,
  PyObject,
  reject,
  Stream,
  Tuple,
  type Keywords,
  type Runtime,
  type Value,
} from '../values/model';
import { isTrue, iterate, toList } from '../values/sequences';
import { binder, methodOf, NO_KEYWORDS, type Native, type Natives } from '../values/signature';
import { runsOf } from './list-filters';

/** Declares a function that returns an iterator. */
function lazy(
  parameters: string,
  generate: (runtime: Runtime, ...args: Value[]) => Iterable<Value>,
): Native<null> {
  const bind = binder(parameters);
  return (_, args, keywords, runtime) => new Stream(generate(runtime, ...bind(args, keywords)));
}

function call(runtime: Runtime, callee: Value, ...args: Value[]): Value {
  if (callee instanceof PyObject && callee.call) return callee.call(args, NO_KEYWORDS, runtime);
  return reject(callee, 'something to call');
}

function sizeFrom(value: Value): number {
  const size = expectCount(value);
  return size < 0 ? fail('the number cannot be negative') : size;
}

function* rows(sources: Value[], ending: 'shortest' | 'equal' | 'longest', fill: Value = null) {
  const readers = sources.map((source) => iterate(source)[Symbol.iterator]());
  for (;;) {
    const row: Value[] = [];
    let ended = 0;
    for (const reader of readers) {
      const next = reader.next();
      if (next.done && ending === 'shortest') return;
      if (next.done) ended++;
      row.push(next.done ? fill : next.value);
    }
    if (ended === readers.length) return;
    if (ended > 0 && ending === 'equal') fail('the sequences differ in length');
    yield new Tuple(row);
  }
}

export function zip(sources: Value[], keywords = NO_KEYWORDS): Stream {
  const [strict = false] = binder('strict?')([], keywords);
  return new Stream(rows(sources, isTrue(strict) ? 'equal' : 'shortest'));
}

/** One item from each pool, for every choice of indexes that `allows` lets follow those before. */
function* choices(
  pools: Value[][],
  allows: (index: number, chosen: number[]) => boolean,
  chosen: number[] = [],
): Iterable<Value> {
  const pool = pools[chosen.length];
  if (!pool) yield new Tuple(chosen.map((index, place) => pools[place]?.[index] ?? null));
  for (const index of pool?.keys() ?? []) {
    if (allows(index, chosen)) yield* choices(pools, allows, [...chosen, index]);
  }
}

function copies<T>(item: T, count: number): T[] {
  checkLimit('depth', count);
  return Array.from({ length: count }, () => item);
}

export function product(sources: Value[], keywords: Keywords): Stream {
  const [times = 1n] = binder('repeat?')([], keywords);
  return new Stream(choices(copies(sources.map(toList), sizeFrom(times)).flat(), () => true));
}

function selections(parameters: string, allows: (index: number, chosen: number[]) => boolean) {
  return lazy(parameters, (_, source, size = null) => {
    const pool = toList(source);
    return choices(copies(pool, size === null ? pool.length : sizeFrom(size)), allows);
  });
}

function* chain(sources: Value) {
  for (const source of iterate(sources)) yield* iterate(source);
}

class Chain extends Callable {
  constructor() {
    super('chain', (sources) => new Stream(chain(sources)));
  }

  override attribute(name: string) {
    return methodOf(null, { from_iterable: lazy('iterable', (_, all) => chain(all)) }, name);
  }
}

export const ITERTOOLS: Natives<null> = {
  product: (_, sources, keywords) => product(sources, keywords),
  permutations: selections('iterable r?', (index, chosen) => !chosen.includes(index)),
  combinations: selections('iterable r', (index, chosen) => index > (chosen.at(-1) ?? -1)),
  combinations_with_replacement: selections('iterable r', (i, chosen) => i >= (chosen.at(-1) ?? 0)),
  zip_longest: (_, sources, keywords) =>
    new Stream(rows(sources, 'longest', ...binder('fillvalue?')([], keywords))),
  count: lazy('start? step?', function* (_, start = 0n, step = 1n) {
    for (let value: Value = expectNumber(start); ; value = calculate('+', value, step)) yield value;
  }),
  cycle: lazy('iterable', function* (_, source) {
    const items = toList(source);
    while (items.length > 0) yield* items;
  }),
  repeat: lazy('object times?', function* (_, item, times = null) {
    for (let left = times === null ? Infinity : expectCount(times); left > 0; left--) yield item;
  }),
  islice: lazy('iterable start stop? step?', function* (_, source, ...bounds) {
    const [from, to, stride] = bounds.length === 1 ? [null, ...bounds] : bounds;
    const [start, step] = [sizeFrom(from ?? 0n), sizeFrom(stride ?? 1n)];
    const stop = to === null || to === undefined ? Infinity : sizeFrom(to);
    if (step === 0) fail('the step cannot be zero');
    let index = 0;
    for (const item of stop > 0 ? iterate(source) : []) {
      if (index >= start && (index - start) % step === 0) yield item;
      if (++index >= stop) return;
    }
  }),
  accumulate: lazy(
    'iterable func? initial?',
    function* (runtime, source, add = null, start = null) {
      let total: Value | undefined = start ?? undefined;
      if (total !== undefined) yield total;
      for (const item of iterate(source)) {
        if (total === undefined) total = item;
        else total = add === null ? calculate('+', total, item) : call(runtime, add, total, item);
        yield total;
      }
    },
  ),
  compress: lazy('data selectors', function* (_, data, selectors) {
    for (const { items } of rows([data, selectors], 'shortest')) {
      if (isTrue(items[1] ?? null)) yield items[0] ?? null;
    }
  }),
  pairwise: lazy('iterable', function* (_, source) {
    let previous: Value | undefined;
    for (const item of iterate(source)) {
      if (previous !== undefined) yield new Tuple([previous, item]);
      previous = item;
    }
  }),
  groupby: lazy('iterable key?', (runtime, source, by = null) =>
    runsOf(iterate(source), (item) => (by === null ? item : call(runtime, by, item))).map(
      ({ key, run }) => new Tuple([key, new Stream(run)]),
    ),
  ),
  starmap: lazy('function iterable', function* (runtime, callee, source) {
    for (const args of iterate(source)) yield call(runtime, callee, ...toList(args));
  }),
  filterfalse: lazy('function iterable', function* (runtime, test, source) {
    for (const item of iterate(source)) {
      if (!isTrue(test === null ? item : call(runtime, test, item))) yield item;
    }
  }),
  takewhile: lazy('predicate iterable', function* (runtime, test, source) {
    for (const item of iterate(source)) {
      if (!isTrue(call(runtime, test, item))) return;
      yield item;
    }
  }),
  dropwhile: lazy('predicate iterable', function* (runtime, test, source) {
    let dropping = true;
    for (const item of iterate(source)) {
      dropping &&= isTrue(call(runtime, test, item));
      if (!dropping) yield item;
    }
  }),
  tee: (_, args, keywords) => {
    const [source = null, count = 2n] = binder('iterable n?')(args, keywords);
    return new Tuple(copies(toList(source), sizeFrom(count)).map((items) => new Stream(items)));
  },
};

/** Python's `itertools` module. */
export class Itertools extends PyObject {
  readonly typeName = 'module';

  override attribute(name: string) {
    return name === 'chain' ? new Chain() : methodOf(null, ITERTOOLS, name);
  }
}
