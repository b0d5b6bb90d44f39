import path from 'node:path';
import type { Recipe } from '../../../contract/templates';
import { Failure } from '../../../platform/errors';
import { readLayers, type Layer } from '../conf/layers';
import type { Inputs } from '../inputs';
import { readFacts } from './facts';
import { Inventory } from './inventory';
import { readInventory } from './inventory-files';
import { projectOf, readRole, type RoleVariables } from './role';
import { readSettings, type Settings } from './settings';
import { layerOf, readVaultPassword, VariableFiles, type VariableLayer } from './variable-files';

type ByName = Map<string, VariableLayer[]>;

/** All that was read to render a template for one host. */
export interface Play {
  recipe: Recipe;
  files: VariableFiles;
  settings: Settings;
  inventory: Inventory;
  host: string;
  /** Where the playbook would be. */
  project?: string;
  role: RoleVariables;
  /** One for each folder that may have them, the stronger last. */
  groupVariables: ByName[];
  hostVariables: ByName[];
  facts: Map<string, VariableLayer>;
  /** The files of values. */
  extra: VariableLayer[];
  /** From `--set`. */
  overrides: Layer[];
  /** The files and folders that all this came from, but for the files of values. */
  sources: string[];
}

function chooseHost({ host, inventory: place }: Recipe, inventory: Inventory): string {
  if (inventory.hosts.size === 0) inventory.addHosts('ungrouped', host ?? 'localhost', []);
  inventory.complete();
  const [first = '', ...others] = inventory.hosts.keys();
  if (host === undefined || inventory.hosts.has(host)) return host ?? first;
  const some = [first, ...others.slice(0, 4)].join(', ') + (others.length > 4 ? ', …' : '');
  throw new Failure(`${place ?? 'the inventory'} has no host ${host}; it has ${some}`);
}

export async function readPlay(recipe: Recipe, inputs: Inputs): Promise<Play> {
  const { vaultPasswordFile } = recipe;
  const password =
    vaultPasswordFile === undefined
      ? undefined
      : await readVaultPassword(vaultPasswordFile, inputs);
  const files = new VariableFiles(inputs, password);
  const role =
    recipe.role === undefined
      ? { folders: [], defaults: [], vars: [] }
      : await readRole(recipe.role, files);
  const project = recipe.role && projectOf(recipe.role);
  const { inventory, folder } =
    recipe.inventory === undefined
      ? { inventory: new Inventory() }
      : await readInventory(recipe.inventory, files);
  const host = chooseHost(recipe, inventory);
  const hosts = [...inventory.hosts.keys()];
  const isElsewhere =
    folder !== undefined && project !== undefined && path.relative(folder, project) !== '';
  const homes = [folder ?? [], isElsewhere ? project : []].flat();
  const readAll = (name: string, names: string[]) =>
    Promise.all(homes.map((home) => files.readNamed(path.join(home, name), names)));
  const variableFolders = homes
    .flatMap((home) => [path.join(home, 'group_vars'), path.join(home, 'host_vars')])
    .filter((one) => inputs.note(one));
  const layers = await readLayers(recipe, inputs, files.parse);
  return {
    recipe,
    files,
    settings: await readSettings([project ?? [], folder ?? []].flat(), inputs),
    inventory,
    host,
    project,
    role,
    groupVariables: await readAll('group_vars', [...inventory.groups.keys()]),
    hostVariables: await readAll('host_vars', hosts),
    facts:
      recipe.facts === undefined
        ? new Map<string, VariableLayer>()
        : await readFacts(recipe.facts, host, hosts, files),
    extra: layers
      .filter(({ origin }) => origin !== '--set')
      .map(({ origin, value }) => layerOf(origin, () => value)),
    sources: [role.folders, recipe.inventory ?? [], variableFolders, recipe.facts ?? []].flat(),
    overrides: layers.filter(({ origin }) => origin === '--set'),
  };
}
