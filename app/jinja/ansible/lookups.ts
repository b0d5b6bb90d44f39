import { fail, TemplateError, UndefinedError } from '../errors';
import { flatten } from '../library/ansible-collections';
import { ITERTOOLS } from '../library/itertools';
import { compile } from '../library/regex-filters';
import { matchesOf } from '../formats/regex-matches';
import { dictOf, expectDict } from '../values/dict';
import {
  expectString,
  itemsOf,
  Tuple,
  Undefined,
  type Keywords,
  type Runtime,
  type Value,
} from '../values/model';
import { isTrue, toList } from '../values/sequences';
import { binder, functionsOf, lookUp, NO_KEYWORDS, takes } from '../values/signature';
import { toText } from '../values/text';
import { now } from './library/dates';
import { LIST_LOOKUPS } from './list-lookups';
import { Unsafe } from './marked-values';
import type { Variables } from './variables';

export interface LookupCall {
  terms: Value[];
  keywords: Keywords;
  variables: Variables;
  runtime: Runtime;
}

export type Lookups = Record<string, (call: LookupCall) => Value[]>;

/** The one failure of a lookup that `errors='ignore'` passes over. */
export class NotFound extends TemplateError {}

const COMMAND = 'runs a command';
const NETWORK = 'reaches the network';
const REFUSED: Record<string, string> = {
  pipe: COMMAND,
  lines: COMMAND,
  passwordstore: COMMAND,
  onepassword: COMMAND,
  bitwarden: COMMAND,
  sops: COMMAND,
  url: NETWORK,
  dig: NETWORK,
  dnstxt: NETWORK,
  hashi_vault: NETWORK,
  consul_kv: NETWORK,
  etcd: NETWORK,
  redis: NETWORK,
  aws_ssm: NETWORK,
  aws_secret: NETWORK,
  password: 'writes a file',
};

const asList = (value: Value) => itemsOf(value) ?? [value];
const spliced = (items: Value[]) => flatten(items, 1, false);

function rows(name: 'product' | 'zip_longest', { terms, runtime }: LookupCall): Value[] {
  const all = ITERTOOLS[name]?.(null, terms.map(asList), NO_KEYWORDS, runtime) ?? [];
  return toList(all).map((row) => spliced(toList(row)));
}

/** The lookups that need nothing but variables. */
export const VALUE_LOOKUPS: Lookups = {
  ...LIST_LOOKUPS,
  list: ({ terms }) => terms,
  items: ({ terms }) => spliced(terms),
  indexed_items: ({ terms }) =>
    spliced(terms).map((item, index) => new Tuple([BigInt(index), item])),
  nested: (call) => rows('product', call),
  together: (call) => rows('zip_longest', call),
  dict: ({ terms }) =>
    terms.flatMap((term) =>
      expectDict(term)
        .entries()
        .map(([key, value]) => dictOf({ key, value })),
    ),
  vars({ terms, keywords, variables }) {
    const [fallback = null] = binder('default?')([], keywords);
    return terms.map(expectString).map((name) => {
      const value = variables.get(name);
      if (value !== undefined && !(value instanceof Undefined)) return value;
      if (fallback !== null) return fallback;
      throw new UndefinedError(value?.message ?? `'${name}' is undefined`);
    });
  },
  varnames: ({ terms, variables }) =>
    terms.flatMap((term) =>
      variables.names().filter((name) => !matchesOf(compile(term), name).next().done),
    ),
};

function findLookup(name: string, lookups: Lookups) {
  const found = lookUp(
    lookups,
    name.replace(/^(?:ansible\.(?:builtin|legacy)|community\.general)\./, ''),
  );
  if (found) return found;
  const danger = lookUp(REFUSED, name.replace(/.*\./, ''));
  if (danger) fail(`the lookup '${name}' is refused, as it ${danger}`);
  fail(
    `the lookup '${name}' is not available; there are ${Object.keys(lookups).sort().join(', ')}`,
  );
}

function runLookup(
  variables: Variables,
  args: Value[],
  given: Keywords,
  runtime: Runtime,
  asList: boolean,
) {
  const [name = null, ...terms] = args;
  const run = findLookup(expectString(name), variables.setting.lookups);
  const wantsList = asList || isTrue(given.get('wantlist') ?? false);
  const keywords = new Map(given);
  for (const option of ['wantlist', 'errors', 'allow_unsafe']) keywords.delete(option);
  let found: Value[];
  try {
    found = run({
      terms: terms.map((term) => variables.expandAgain(term)),
      keywords,
      variables,
      runtime,
    });
  } catch (error) {
    const errors = given.get('errors');
    if (error instanceof NotFound && (errors === 'ignore' || errors === 'warn'))
      return wantsList ? [] : null;
    throw error;
  }
  let result: Value = found;
  if (!wantsList && found.length > 0) {
    if (found.every((item) => typeof item === 'string')) result = found.join(',');
    else if (found.length === 1) result = found[0] ?? null;
  }
  return variables.expand(new Unsafe(result));
}

/** The functions that Ansible adds to Jinja2's. */
export function globalsFor(variables: Variables): Map<string, Value> {
  const lookup =
    (asList: boolean) => (_: null, args: Value[], keywords: Keywords, runtime: Runtime) =>
      runLookup(variables, args, keywords, runtime, asList);
  return new Map(
    functionsOf({
      lookup: lookup(false),
      query: lookup(true),
      q: lookup(true),
      now: takes('utc? fmt?', (_, utc = false, format = null) =>
        isTrue(format) ? now(isTrue(utc)).format(expectString(format)) : now(isTrue(utc)),
      ),
      undef: (_, args, keywords, runtime) => {
        const [hint = null] = binder('hint?')(args, keywords);
        return runtime.missing(
          toText(hint ?? '') || 'a mandatory variable has not been given a value',
        );
      },
    }),
  );
}
