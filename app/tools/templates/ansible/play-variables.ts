import path from 'node:path';
import { libraryFor } from '../../../jinja/ansible/library';
import { VALUE_LOOKUPS } from '../../../jinja/ansible/lookups';
import { LazyDict } from '../../../jinja/ansible/marked-values';
import { TextKinds } from '../../../jinja/ansible/text-kinds';
import {
  ansibleSyntax,
  Variables,
  type Definition,
  type Setting,
} from '../../../jinja/ansible/variables';
import { Dict, dictOf } from '../../../jinja/values/dict';
import { Folders } from '../folders';
import type { Inputs } from '../inputs';
import { factVariables } from './facts';
import { fileLookups } from './file-lookups';
import { machineLibrary } from './machine';
import { machineFacts } from './machine-facts';
import type { Play } from './play';
import {
  applyOverrides,
  combine,
  hostLayers,
  MAGIC,
  magicLayer,
  type Definitions,
} from './precedence';
import { templateVariables } from './template-variables';
import { layerOf } from './variable-files';

export const THIS_MACHINE = 'this machine';

const VERSION = { string: '2.14.18', full: '2.14.18', major: 2n, minor: 14n, revision: 18n };
const LOCAL_NAMES = ['localhost', '127.0.0.1', '::1'];

const homeOf = ({ recipe: { template } }: Play) =>
  template.path === undefined ? [] : [path.dirname(template.path)];

export function foldersFor(play: Play, inputs: Inputs): Folders {
  const { role, includeDirs } = play.recipe;
  const described = `${role === undefined ? "the template's folder" : 'the role'} and any --include-dir`;
  return new Folders([role ?? [], homeOf(play), includeDirs].flat(), described, inputs);
}

/** Where Ansible looks for templates or for files. An include folder stands for the playbook's. */
function searchPath(play: Play, subfolder: string): string[] {
  const { role, includeDirs } = play.recipe;
  const roots =
    role === undefined ? [homeOf(play), includeDirs] : [role, includeDirs, homeOf(play)];
  return roots.flat().flatMap((root) => [path.join(root, subfolder), root]);
}

/** The variables that Ansible sets for every host. */
function playLayer(play: Play) {
  const { inventory, project, settings } = play;
  const groups = () =>
    new Dict(Array.from(inventory.groups, ([name, group]) => [name, inventory.hostsIn(group)]));
  return layerOf(MAGIC, () =>
    dictOf({
      groups: groups(),
      playbook_dir: path.resolve(project ?? homeOf(play)[0] ?? '.'),
      omit: `__omit_place_holder__${'0'.repeat(40)}`,
      ansible_version: dictOf(VERSION),
      ansible_check_mode: false,
      ansible_diff_mode: false,
      ansible_verbosity: 0n,
      ansible_forks: 5n,
      ansible_run_tags: ['all'],
      ansible_skip_tags: [],
      ansible_config_file: settings.file === undefined ? null : path.resolve(settings.file),
    }),
  );
}

/** Those that it sets only for the host that the task runs on. */
function taskLayer({ inventory, recipe: { role } }: Play, hostvars: Dict) {
  const hosts = inventory.hostsIn(inventory.group('all'));
  const name = path.basename(path.resolve(role ?? ''));
  return magicLayer({
    hostvars,
    ansible_play_hosts: hosts,
    ansible_play_hosts_all: hosts,
    ansible_play_batch: hosts,
    play_hosts: hosts,
    ...(role && {
      role_name: name,
      ansible_role_name: name,
      role_path: path.resolve(role),
      role_names: [name],
      ansible_play_role_names: [name],
    }),
  });
}

function settingFor(play: Play, folders: Folders): Setting {
  const kinds = new TextKinds();
  const searched = (subfolder: string) => searchPath(play, subfolder);
  return {
    ...libraryFor(kinds, machineLibrary(folders)),
    syntax: ansibleSyntax(play.recipe.lstripBlocks),
    load: (name) => folders.template(name, searched('templates')),
    lookups: { ...VALUE_LOOKUPS, ...fileLookups(play, folders, searched) },
    kinds,
    decrypt: play.files.decrypt,
    open: [],
  };
}

/** The variables of the play's host. `used` gets the name of each that is asked for. */
export function variablesFor(
  play: Play,
  folders: Folders,
  used: Map<string, Definition | undefined>,
): Variables {
  const { recipe, inventory, role, extra, host } = play;
  const setting = settingFor(play, folders);
  const shared = playLayer(play);
  // Without an inventory, the files of values may stand in for its `groups` and `hostvars`.
  const withExtra = (...magic: (typeof shared)[]) =>
    recipe.inventory === undefined ? [...magic, ...extra] : [...extra, ...magic];

  let gathered: Definitions | undefined;
  const gather = () =>
    (gathered ??= combine([layerOf(THIS_MACHINE, () => factVariables(machineFacts()))], play));

  /** This machine's facts only stand in for a host's, so any file wins over them. */
  function scope(name: string, definitions: Definitions, record?: typeof used): Variables {
    const hasNone = definitions.get('ansible_facts')?.origin === MAGIC;
    const gathers = recipe.machineFacts && hasNone && name === host;
    const definitionOf = (variable: string) => {
      const given = definitions.get(variable);
      const isOpen =
        gathers && variable.startsWith('ansible_') && (!given || variable === 'ansible_facts');
      const found = isOpen ? gather().get(variable) : given;
      (found?.origin === THIS_MACHINE ? used : record)?.set(variable, found);
      return found;
    };
    return new Variables(setting, definitionOf, () => [
      ...new Set([...definitions.keys(), ...(gathers ? gather().keys() : [])]),
    ]);
  }

  const others = new Map<string, Dict>();
  // Ansible 2.14 lists localhost here, in the inventory or not.
  const implicit = LOCAL_NAMES.some((name) => inventory.hosts.has(name)) ? [] : ['localhost'];
  const hostvars = new LazyDict([...inventory.hosts.keys(), ...implicit], (name) => {
    if (!others.has(name) && (inventory.hosts.has(name) || LOCAL_NAMES.includes(name))) {
      const layers = [...hostLayers(play, name), ...withExtra(shared)];
      const variables = scope(name, applyOverrides(combine(layers, play), play));
      others.set(
        name,
        new LazyDict(variables.names(), (variable) => variables.getLeniently(variable)),
      );
    }
    return others.get(name);
  });

  const { template, target } = recipe;
  const layers = [
    magicLayer({ ansible_host: host }),
    ...role.defaults,
    ...hostLayers(play, host),
    ...role.vars,
    ...withExtra(shared, taskLayer(play, hostvars)),
    magicLayer({
      ...templateVariables(template.name, template.path, play.settings),
      ...(target && { template_destpath: target }),
    }),
  ];
  return scope(host, applyOverrides(combine(layers, play), play), used);
}
