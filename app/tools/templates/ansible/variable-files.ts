import fs from 'node:fs';
import path from 'node:path';
import { isVault, openVault } from '../../../jinja/ansible/library/vault';
import { parseVariables } from '../../../jinja/ansible/marked-values';
import { fail, TemplateError } from '../../../jinja/errors';
import { Dict } from '../../../jinja/values/dict';
import { typeName, type Value } from '../../../jinja/values/model';
import { compareText } from '../../../jinja/values/strings';
import { Failure } from '../../../platform/errors';
import type { Inputs } from '../inputs';

export const VARIABLE_ENDINGS = ['.yml', '.yaml', '.json'];

/** Variables from one place. They are parsed when first wanted: most hosts' never are. */
export interface VariableLayer {
  origin: string;
  values: () => Dict;
}

export function layerOf(origin: string, make: () => Value): VariableLayer {
  let known: Dict | undefined;
  function values(): Dict {
    const value = known ?? make() ?? new Dict();
    if (value instanceof Dict) return (known = value);
    fail(`${origin} holds a ${typeName(value)}, where variables need "name: value" lines`);
  }
  return { origin, values };
}

/** Reads the files of roles and inventories, which may be vaults. */
export class VariableFiles {
  constructor(
    readonly inputs: Inputs,
    readonly password?: string,
  ) {}

  readonly decrypt = (envelope: string): string =>
    openVault(
      envelope,
      this.password ?? fail('a vault needs its password; give a vault password file'),
    );

  /** A file's text, out of its vault if it is in one. */
  opened(text: string, file: string): string {
    try {
      return isVault(text) ? this.decrypt(text) : text;
    } catch (error) {
      throw error instanceof TemplateError ? new TemplateError(`${file}: ${error.message}`) : error;
    }
  }

  readonly parse = (text: string, file: string): Value =>
    parseVariables(this.opened(text, file), file);

  /** The names in a folder, in order; none if it is not there. */
  list(folder: string): string[] {
    return this.inputs.note(folder)?.isDirectory() ? fs.readdirSync(folder).sort(compareText) : [];
  }

  #filesUnder(folder: string): string[] {
    return this.list(folder).flatMap((name) => {
      if (/^\.|~$/.test(name)) return [];
      const [file, ending] = [path.join(folder, name), path.extname(name)];
      if (this.inputs.note(file)?.isDirectory()) return ending === '' ? this.#filesUnder(file) : [];
      return ending === '' || VARIABLE_ENDINGS.includes(ending) ? [file] : [];
    });
  }

  /** Reads a file, or all of a folder. */
  async read(place: string): Promise<VariableLayer[]> {
    const layers: VariableLayer[] = [];
    for (const file of this.inputs.note(place)?.isDirectory() ? this.#filesUnder(place) : [place]) {
      const text = await this.inputs.read(file);
      layers.push(layerOf(file, () => this.parse(text, file)));
    }
    return layers;
  }

  /** The variables for each of `names` in a folder such as group_vars. Of `web` and `web.yml`, the first counts. */
  async readNamed(folder: string, names: Iterable<string>, endings = ['', ...VARIABLE_ENDINGS]) {
    const present = new Set(this.list(folder));
    const found = new Map<string, VariableLayer[]>();
    for (const name of names) {
      const ending = endings.find((one) => present.has(name + one));
      if (ending !== undefined) found.set(name, await this.read(path.join(folder, name + ending)));
    }
    return found;
  }
}

export async function readVaultPassword(file: string, inputs: Inputs): Promise<string> {
  const text = await inputs.read(file);
  if (text.startsWith('#!'))
    throw new Failure(`${file}: a script is not run; give a file that holds the password`);
  return text.trim();
}
