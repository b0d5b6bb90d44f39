import os from 'node:os';
import type { Recipe } from '../../contract/templates';
import { Itertools, zip } from '../../jinja/library/itertools';
import type { Lookup } from '../../jinja/run/session';
import { Dict, dictOf } from '../../jinja/values/dict';
import { expectString, type Value } from '../../jinja/values/model';
import { isTrue } from '../../jinja/values/sequences';
import { functionsOf, lookUp, takes } from '../../jinja/values/signature';
import { split } from '../../jinja/values/string-methods';
import { toText } from '../../jinja/values/text';
import { parseHosts } from './network/hosts';
import { interfaceAddresses } from './network/interfaces';
import type { Lookups } from './network/lookups';

const DNS_PARAMETERS = 'af? proto? sock? default? force_unique?';

/** What `conf` and the other variables are made from. */
export interface Ingredients {
  recipe: Recipe;
  conf: Value;
  hostsText: string;
}

function userName(): string | null {
  try {
    return os.userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return null;
  }
}

function hostFacts(): Dict {
  return dictOf({
    hostname: os.hostname(),
    platform: process.platform,
    release: os.release(),
    arch: os.machine(),
    cpus: BigInt(os.availableParallelism()),
    memory: BigInt(os.totalmem()),
    user: userName(),
    home: os.homedir(),
    timezone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  });
}

const VARIABLES: Record<string, (from: Ingredients) => Value> = {
  conf: ({ conf }) => conf,
  hosts: ({ hostsText, recipe }) => parseHosts(hostsText, recipe.hostsLayouts),
  iface: interfaceAddresses,
  sys: hostFacts,
  env: () => new Dict(Object.entries(process.env).map(([name, value = '']) => [name, value])),
};

export const VARIABLE_NAMES = Object.keys(VARIABLES);

/** The variables of one render. Each is made when it is first asked for. */
export function variablesFrom(ingredients: Ingredients): Lookup {
  const made = new Map<string, Value | undefined>();
  function own(name: string) {
    if (!made.has(name)) made.set(name, lookUp(VARIABLES, name)?.(ingredients));
    return made.get(name);
  }
  return (name) => {
    const conf = ingredients.recipe.topLevel && name !== 'conf' ? own('conf') : undefined;
    const promoted = conf instanceof Dict ? conf.get(name) : undefined;
    return promoted === undefined ? own(name) : promoted;
  };
}

const spaced = (before: string, after: string) =>
  takes<null>('v', (_, value) => (isTrue(value) ? before + toText(value) + after : value));

/** The functions and filters that resolve-conf adds to Jinja2's. */
export function helpersFor({ dns }: Lookups) {
  const functions = functionsOf({
    dns: takes(`host ${DNS_PARAMETERS}`, (_, host, ...options) => dns(host, ...options)),
    zip: (_, sources, keywords) => zip(sources, keywords),
    szip: takes('a b sep?', (_, a, b, separator = null) =>
      zip([a, b].map((text) => split(expectString(text), separator))),
    ),
    _v: spaced(' ', ''),
    v_: spaced('', ' '),
    _v_: spaced(' ', ' '),
  });
  return {
    globals: new Map([...functions, ['it', new Itertools()]]),
    filters: { dns: takes(DNS_PARAMETERS, dns) },
  };
}
