import fs from 'node:fs/promises';
import path from 'node:path';
import type { Role } from '../../../contract/templates';
import { Failure, unlessMissing } from '../../../platform/errors';

const MAX_DEPTH = 20;

/** Every file beneath a folder, by its path from there. Hidden files and backups are passed over. */
async function filesUnder(folder: string, depth = 0): Promise<string[]> {
  const names = (await unlessMissing(fs.readdir(folder))) ?? [];
  const found: string[] = [];
  for (const name of names.filter((one) => !/^\.|~$/.test(one)).sort()) {
    const stats = await unlessMissing(fs.stat(path.join(folder, name)));
    if (stats?.isFile()) found.push(name);
    if (!stats?.isDirectory() || depth >= MAX_DEPTH) continue;
    for (const inner of await filesUnder(path.join(folder, name), depth + 1))
      found.push(`${name}/${inner}`);
  }
  return found;
}

/** The files of variables that only a task would load, such as vars/Debian.yml. */
export async function otherVariableFiles(role: string): Promise<string[]> {
  const found: string[] = [];
  for (const folder of ['defaults', 'vars']) {
    const names = await filesUnder(path.join(role, folder));
    const others = names.filter((name) => /\.(ya?ml|json)$/.test(name) && !/^main[./]/.test(name));
    found.push(...others.map((name) => path.join(role, folder, name)));
  }
  return found;
}

export async function listRole(role: string): Promise<Role> {
  if (!(await fs.stat(role)).isDirectory()) throw new Failure(`${role}: a role is a folder`);
  const folder = path.join(role, 'templates');
  const templates = (await filesUnder(folder)).map((name) => ({
    name,
    path: path.join(folder, name),
  }));
  if (templates.length === 0)
    throw new Failure(`${role}: not a role with templates, as there are none in ${folder}`);
  return { name: path.basename(path.resolve(role)), path: role, templates };
}
