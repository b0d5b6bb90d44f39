import path from 'node:path';
import { Dict } from '../../../jinja/values/dict';
import { Failure } from '../../../platform/errors';
import { VARIABLE_ENDINGS, type VariableFiles, type VariableLayer } from './variable-files';

const ROLE_FOLDERS = ['templates', 'defaults', 'vars', 'tasks', 'meta'];

export interface RoleVariables {
  /** The role's dependencies, and then itself. */
  folders: string[];
  defaults: VariableLayer[];
  vars: VariableLayer[];
}

async function readMain(
  role: string,
  folder: string,
  files: VariableFiles,
): Promise<VariableLayer[]> {
  const found = await files.readNamed(path.join(role, folder), ['main'], [...VARIABLE_ENDINGS, '']);
  return found.get('main') ?? [];
}

async function dependenciesOf(role: string, files: VariableFiles): Promise<string[]> {
  const [meta] = await readMain(role, 'meta', files);
  const listed = meta?.values().get('dependencies');
  return (Array.isArray(listed) ? listed : []).flatMap((one) => {
    const name = one instanceof Dict ? (one.get('role') ?? one.get('name')) : one;
    return typeof name === 'string' ? [name] : [];
  });
}

/** The roles that `role` depends on, if they stand beside it, and then itself. */
async function withDependencies(
  role: string,
  files: VariableFiles,
  seen: Set<string>,
): Promise<string[]> {
  if (seen.has(path.resolve(role))) return [];
  seen.add(path.resolve(role));
  const all: string[] = [];
  for (const name of await dependenciesOf(role, files)) {
    const places = [name, name.replace(/.*\./, '')].map((one) => path.join(role, '..', one));
    const found = places.find((place) => files.inputs.note(place)?.isDirectory());
    if (found) all.push(...(await withDependencies(found, files, seen)));
    else
      files.inputs.warnings.push({
        message: `the role depends on ${name}, which is not beside it, so its variables are missing`,
      });
  }
  return [...all, role];
}

/** A role's defaults and vars, each from the weakest to the strongest. */
export async function readRole(role: string, files: VariableFiles): Promise<RoleVariables> {
  if (!files.list(role).some((name) => ROLE_FOLDERS.includes(name))) {
    throw new Failure(
      `${role}: not a role, which is a folder with ${ROLE_FOLDERS.join(', ')} or some of them`,
    );
  }
  const folders = await withDependencies(role, files, new Set());
  const variables: RoleVariables = { folders, defaults: [], vars: [] };
  for (const one of folders) {
    variables.defaults.push(...(await readMain(one, 'defaults', files)));
    variables.vars.push(...(await readMain(one, 'vars', files)));
  }
  return variables;
}

/** The folder that has `roles/` in it, where playbooks usually are. */
export function projectOf(role: string): string | undefined {
  const inRoles = path.basename(path.resolve(role, '..')) === 'roles';
  return inRoles ? path.join(role, '../..') : undefined;
}
