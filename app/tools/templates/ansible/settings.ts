import path from 'node:path';
import { Failure } from '../../../platform/errors';
import type { Inputs } from '../inputs';

/** What of ansible.cfg changes a template's output. */
export interface Settings {
  file?: string;
  /** The pattern of `ansible_managed`. */
  managed: string;
  /** Whether dicts of one name are merged, not replaced. */
  mergesDicts: boolean;
}

/** Reads the file that ANSIBLE_CONFIG names, or else the first ansible.cfg in these folders. */
export async function readSettings(folders: string[], inputs: Inputs): Promise<Settings> {
  const candidates = [
    process.env.ANSIBLE_CONFIG ?? [],
    folders.map((one) => path.join(one, 'ansible.cfg')),
  ];
  const file = candidates.flat().find((one) => inputs.note(one)?.isFile());
  const text = file === undefined ? '' : await inputs.read(file);
  const defaults = /^\[defaults\]((?:.|[\r\n](?!\[))*)/m.exec(text)?.[1] ?? '';
  function option(name: string): string | undefined {
    const written = new RegExp(`^${name}[ \\t]*[=:](.*(?:\\r?\\n[ \\t]+\\S.*)*)`, 'm').exec(
      defaults,
    )?.[1];
    const lines = written?.split(/\r?\n/).map((line) => line.replace(/\s;.*/, '').trim());
    return lines?.join('\n').replace(/^(["'])(.*)\1$/s, '$2');
  }
  if (/^(y|yes|on|1|t|true)$/i.test(option('jinja2_native') ?? '')) {
    throw new Failure(
      `${file ?? ''}: jinja2_native gives values other types, and is not available`,
    );
  }
  return {
    file,
    managed: option('ansible_managed') ?? 'Ansible managed',
    mergesDicts: option('hash_behaviour') === 'merge',
  };
}
