// The lookups that make lists: of numbers, of items inside items, and of hosts.
import { fail } from '../errors';
import { flatten } from '../library/ansible-collections';
import { Dict, expectDict } from '../values/dict';
import { expectString, itemsOf, Range, Tuple, type Value } from '../values/model';
import { percentFormat } from '../values/percent-format';
import { toList } from '../values/sequences';
import { toText } from '../values/text';
import { subelements } from './library/collections';
import { optionsOf } from './lookup-options';
import type { LookupCall, Lookups } from './lookups';
import { parseLiteral } from './python-literal';

const NUMBER = '0?x?[\\da-f]+';
const SHORT_SEQUENCE = new RegExp(
  `^(?:(?<start>${NUMBER})-)?(?<end>${NUMBER})(?:/(?<stride>${NUMBER}))?(?::(?<format>.+))?$`,
  'i',
);

/** `5`, `2-10/2:host%02d`, or `start=2 count=5`. Ansible 2.14 passes over keywords; later ones take them. */
function sequence(term: string, { keywords }: LookupCall): Value[] {
  const short = Object.entries<string | undefined>(SHORT_SEQUENCE.exec(term)?.groups ?? {});
  const written = short.flatMap(([name, text]) => (text === undefined ? [] : `${name}=${text}`));
  const { options } = optionsOf(
    written.join(' ') || term,
    keywords,
    'start end count stride format',
  );
  const [start = 1n, end, count, stride = 1n] = ['start', 'end', 'count', 'stride'].map((name) => {
    const text = options.get(name);
    const value = text === undefined ? undefined : (parseLiteral(text) ?? null);
    return value === undefined || typeof value === 'bigint'
      ? value
      : fail(`${name} must be a whole number`);
  });
  if ((end === undefined) === (count === undefined)) fail('a sequence needs either end or count');
  if (count === 0n || stride === 0n) return [];
  const last = end ?? start + (count ?? 0n) * stride - 1n;
  if ((last - start) * stride < 0n) fail('the stride leads away from the end');
  const numbers = new Range(start, last + (stride > 0n ? 1n : -1n), stride);
  return toList(numbers).map((number) => percentFormat(options.get('format') ?? '%d', number));
}

/** Unlike the filter, this takes the inner list out of the item that held it. */
function withoutInner(item: Value, [key = '', ...rest]: string[]): Value {
  const dict = new Dict(expectDict(item).entries());
  if (rest.length > 0) dict.set(key, withoutInner(dict.get(key) ?? null, rest));
  else dict.delete(key);
  return dict;
}

/** Groups or hosts by name or with `*`. One after `&` must hold too, and one after `!` must not. */
function hostsMatching(patterns: string[], groups: Dict): Value[] {
  function named(pattern: string): Value[] {
    if (/[~[]/.test(pattern)) fail(`the host pattern '${pattern}' is not available`);
    const source = pattern.replace(/\W/g, (sign) => ({ '*': '.*', '?': '.' })[sign] ?? `\\${sign}`);
    const fits = (name: Value) => new RegExp(`^${source}$`).test(toText(name));
    const inGroups = groups.entries().flatMap(([name, hosts]) => (fits(name) ? toList(hosts) : []));
    if (inGroups.length > 0 && !/[.*?]/.test(pattern)) return inGroups;
    return [...inGroups, ...toList(groups.get('all') ?? []).filter(fits)];
  }
  const plain = patterns.filter((pattern) => !/^[&!]/.test(pattern));
  let hosts = [...new Set((plain.length > 0 ? plain : ['all']).flatMap(named))];
  for (const pattern of patterns.filter((one) => !plain.includes(one))) {
    const others = new Set(named(pattern.slice(1)));
    hosts = hosts.filter((host) => others.has(host) === pattern.startsWith('&'));
  }
  return hosts;
}

export const LIST_LOOKUPS: Lookups = {
  sequence: (call) =>
    (call.terms.length > 0 ? call.terms : ['']).flatMap((term) => sequence(toText(term), call)),
  subelements({ terms: [items = null, path = null, flags = new Dict()] }) {
    const keys = expectString(path).split('.');
    const pairs = subelements(
      itemsOf(items) ?? [items],
      keys,
      expectDict(flags).get('skip_missing'),
    );
    return pairs.map(
      ({ items: [item = null, inner = null] }) => new Tuple([withoutInner(item, keys), inner]),
    );
  },
  flattened: ({ terms }) => flatten(terms, Infinity, false),
  inventory_hostnames: ({ terms, variables }) =>
    hostsMatching(
      flatten(terms, Infinity, true).flatMap((term) => toText(term).match(/[^\s,:]+/g) ?? []),
      expectDict(variables.get('groups') ?? null),
    ),
};
