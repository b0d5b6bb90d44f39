import { fail } from '../../errors';
import { matchesOf } from '../../formats/regex-matches';
import { compile } from '../../library/regex-filters';
import { JINJA_TESTS } from '../../library/tests';
import { equals } from '../../values/compare';
import { Dict, expectDict, hashKey } from '../../values/dict';
import { expectString, itemsOf, Undefined, type Value } from '../../values/model';
import { isTrue, toList } from '../../values/sequences';
import { takes, type Natives } from '../../values/signature';
import { toText } from '../../values/text';
import { compareVersions } from './versions';

/** A field of a task's result, as `register` keeps it. */
function field(result: Value, name: string, otherwise: Value = false): Value {
  const value = expectDict(result).get(name);
  return value === undefined ? otherwise : value;
}

const reports = (name: string) => takes('', (result) => field(result, name));
const denies = (name: string) => takes('', (result) => !isTrue(field(result, name)));
const reached = (name: string) => takes('', (result) => equals(field(result, name, 1n), 1n));

const changed = takes('', (result) => {
  const each = itemsOf(field(result, 'results')) ?? [];
  return field(
    result,
    'changed',
    each.some((one) => one instanceof Dict && isTrue(field(one, 'changed'))),
  );
});

function isSubset(part: Value, all: Value): boolean {
  const keys = new Set(toList(all).map(hashKey));
  return toList(part)
    .map(hashKey)
    .every((key) => keys.has(key));
}

function isTruthy(value: Value, readsWords: Value = false): boolean {
  const saysNo = typeof value === 'string' && /^(n|no|off|0|false|f)$/i.test(value.trim());
  return isTrue(value) && !(saysNo && isTrue(readsWords));
}

const regex = takes(
  'pattern? ignorecase? multiline? match_type?',
  (value, pattern = '', ignoreCase, multiline, type = 'search') => {
    if (type !== 'search' && type !== 'match' && type !== 'fullmatch')
      fail('match_type is search, match or fullmatch');
    // Flags such as (?i) must stay at the start.
    const toEnd = () => expectString(pattern).replace(/^((?:\(\?[a-z]+\))*)(.*)$/s, '$1(?:$2)\\Z');
    const [match] = matchesOf(
      compile(type === 'fullmatch' ? toEnd() : pattern, ignoreCase, multiline),
      toText(value),
    );
    return match !== undefined && (type === 'search' || match.index === 0);
  },
);

const subset = takes('b', isSubset);
const superset = takes('b', (all, part) => isSubset(part, all));
const nan = takes('', (value) =>
  value instanceof Undefined ? value.raise() : Number.isNaN(value),
);
const abs = takes('', (value) => expectString(value).startsWith('/'));

export const ANSIBLE_TESTS: Natives = {
  failed: reports('failed'),
  failure: reports('failed'),
  succeeded: denies('failed'),
  success: denies('failed'),
  successful: denies('failed'),
  unreachable: reports('unreachable'),
  reachable: denies('unreachable'),
  skipped: reports('skipped'),
  skip: reports('skipped'),
  changed,
  change: changed,
  started: reached('started'),
  finished: reached('finished'),
  any: takes('', (value) => toList(value).some(isTrue)),
  all: takes('', (value) => toList(value).every(isTrue)),
  truthy: takes('convert_bool?', isTruthy),
  falsy: takes('convert_bool?', (value, readsWords) => !isTruthy(value, readsWords)),
  subset,
  issubset: subset,
  superset,
  issuperset: superset,
  nan,
  isnan: nan,
  abs,
  is_abs: abs,
  regex,
  version: compareVersions,
  version_compare: compareVersions,
  sequence: (value, ...rest) =>
    !(value instanceof Undefined) && (JINJA_TESTS.sequence?.(value, ...rest) ?? false),
};
