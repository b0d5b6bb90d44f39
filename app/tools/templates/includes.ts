import fs from 'node:fs/promises';
import path from 'node:path';
import { describeError, unlessMissing } from '../../platform/errors';
import type { Inputs } from './inputs';
import { fail } from '../../jinja/errors';
import type { Source } from '../../jinja/run/session';

const MAX_TEMPLATES = 1000;

type Found = { source?: Source; problem?: string };

function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/**
 * Serves includes to an interpreter that cannot wait. A template that is not read yet stands in as
 * an empty one; the caller then settles all such templates, and renders again.
 */
export class Includes {
  readonly #found = new Map<string, Found>();
  readonly #wanted = new Set<string>();

  constructor(
    readonly folders: string[],
    readonly inputs: Inputs,
  ) {}

  readonly load = (name: string): Source | undefined => {
    const found = this.#found.get(name);
    if (found) return found.problem === undefined ? found.source : fail(found.problem);
    if (this.#found.size + this.#wanted.size >= MAX_TEMPLATES) {
      fail(`past the limit of ${MAX_TEMPLATES} templates`);
    }
    this.#wanted.add(name);
    return { file: name, text: '' };
  };

  /** Reads the templates that got a stand-in, and says whether there were any. */
  async settle(): Promise<boolean> {
    const names = [...this.#wanted];
    this.#wanted.clear();
    const unreadable = (error: unknown) => ({ problem: describeError(error) });
    for (const name of names) this.#found.set(name, await this.#find(name).catch(unreadable));
    return names.length > 0;
  }

  async #find(name: string): Promise<Found> {
    const outside = { problem: `'${name}' is outside the template's folder and any --include-dir` };
    if (path.isAbsolute(name) || name.split(/[/\\]/).includes('..')) return outside;
    const allowed = await Promise.all(this.folders.map((folder) => fs.realpath(folder)));
    for (const folder of this.folders) {
      const file = path.join(folder, name);
      await this.inputs.note(file);
      const real = await unlessMissing(fs.realpath(file));
      if (real === undefined) continue;
      if (!allowed.some((one) => isInside(one, real))) return outside;
      if ((await fs.stat(real)).isFile())
        return { source: { file, text: await this.inputs.read(real) } };
    }
    return {};
  }
}
