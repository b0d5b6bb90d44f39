// Which of several variables of one name a host sees.
import path from 'node:path';
import { Unsafe } from '../../../jinja/ansible/marked-values';
import type { Definition } from '../../../jinja/ansible/variables';
import { fail } from '../../../jinja/errors';
import { mergeDicts } from '../../../jinja/library/ansible-collections';
import { Dict, dictOf } from '../../../jinja/values/dict';
import type { Value } from '../../../jinja/values/model';
import { compareText } from '../../../jinja/values/strings';
import { toText } from '../../../jinja/values/text';
import type { Play } from './play';
import { layerOf, type VariableLayer } from './variable-files';

/** The origin of the variables that Ansible itself sets. */
export const MAGIC = 'Ansible';

export type Definitions = Map<string, Definition>;

export const magicLayer = (values: Record<string, Value>) => layerOf(MAGIC, () => dictOf(values));

/** What the inventory and the facts say of a host, from the weakest to the strongest. */
export function hostLayers(play: Play, host: string): VariableLayer[] {
  const { inventory, groupVariables, hostVariables, facts } = play;
  const groups = inventory.groupsOf(host);
  const names = groups.map(({ name }) => name);
  const { layers = [], file } = inventory.hosts.get(host) ?? {};
  const inFolders = (folders: typeof groupVariables, wanted: string[]) =>
    folders.flatMap((folder) => wanted.flatMap((name) => folder.get(name) ?? []));
  return [
    ...[inventory.group('all'), ...groups].flatMap((group) => group.layers),
    ...inFolders(groupVariables, ['all']),
    ...inFolders(groupVariables, names),
    ...layers,
    magicLayer({
      ...(file && { inventory_file: path.resolve(file), inventory_dir: path.resolve(file, '..') }),
      inventory_hostname: host,
      inventory_hostname_short: host.replace(/\..*/, ''),
      group_names: [...names].sort(compareText),
      ansible_facts: new Dict(),
    }),
    ...inFolders(hostVariables, [host]),
    ...[facts.get(host) ?? []].flat(),
  ];
}

/** The strongest definition of each name. */
export function combine(layers: VariableLayer[], { settings }: Play): Definitions {
  const all: Definitions = new Map();
  for (const { origin, values } of layers) {
    for (const [key, value] of values().entries()) {
      const before = all.get(toText(key))?.value;
      const merges = settings.mergesDicts && before instanceof Dict && value instanceof Dict;
      all.set(toText(key), { origin, value: merges ? mergeDicts(before, value, true) : value });
    }
  }
  return all;
}

/** `--set a.b=1` changes that one key of `a`, where `--set a=…` replaces all of it. */
export function applyOverrides(all: Definitions, { overrides }: Play): Definitions {
  for (const { origin, value: setting, keys = [] } of overrides) {
    const [name = '', ...inner] = keys;
    const put = (old: Value | undefined, [key, ...rest]: string[], value: Value): Value => {
      if (key === undefined) return value;
      if (old instanceof Unsafe) return new Unsafe(put(old.value, [key, ...rest], value));
      const dict = old ?? new Dict();
      if (!(dict instanceof Dict))
        fail(`--set ${keys.join('.')}: ${name} is not written as a mapping; set all of it`);
      return new Dict([...dict.entries(), [key, put(dict.get(key), rest, value)]]);
    };
    const leaf = keys.reduce(
      (value, key) => (value instanceof Dict ? (value.get(key) ?? null) : value),
      setting,
    );
    all.set(name, { origin, value: put(all.get(name)?.value, inner, leaf) });
  }
  return all;
}
