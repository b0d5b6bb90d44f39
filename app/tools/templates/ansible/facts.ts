import path from 'node:path';
import { Unsafe } from '../../../jinja/ansible/marked-values';
import { fail } from '../../../jinja/errors';
import { parseJson } from '../../../jinja/formats/json-reader';
import { Dict, type Entry } from '../../../jinja/values/dict';
import { toText } from '../../../jinja/values/text';
import { layerOf, type VariableFiles, type VariableLayer } from './variable-files';

const PREFIX = /^ansible_(?!local$)/;

/** Each fact under both its names: `ansible_hostname` and `ansible_facts.hostname`. */
export function factVariables(facts: Dict): Dict {
  const entries = facts.entries().map(([name, value]) => [toText(name), value] as const);
  const hasPrefixes = entries.some(([name]) => PREFIX.test(name));
  const long = (name: string) =>
    hasPrefixes || name === 'ansible_local' ? name : `ansible_${name}`;
  const short = new Dict(entries.map(([name, value]) => [name.replace(PREFIX, ''), value]));
  return new Dict([
    ...entries.map(([name, value]): Entry => [long(name), new Unsafe(value)]),
    ['ansible_facts', new Unsafe(short)],
  ]);
}

/** Takes what `ansible HOST -m setup` prints, a file of the fact cache, or `ansible_facts` as JSON. */
function parseFacts(text: string, file: string): Dict {
  const root = parseJson(text.replace(/^\S+ \| \w+ => /, ''), file);
  const facts = root instanceof Dict ? (root.get('ansible_facts') ?? root) : root;
  return facts instanceof Dict ? factVariables(facts) : fail(`${file}: facts are a JSON object`);
}

/** The facts of `host` from a file, or those of every host from a folder with a file for each. */
export async function readFacts(
  place: string,
  host: string,
  hosts: string[],
  files: VariableFiles,
) {
  const found = new Map<string, VariableLayer>();
  async function read(name: string, file: string) {
    const text = await files.inputs.read(file);
    found.set(
      name,
      layerOf(file, () => parseFacts(text, file)),
    );
  }
  if (!files.inputs.note(place)?.isDirectory()) {
    await read(host, place);
    return found;
  }
  const present = new Set(files.list(place));
  for (const name of hosts) {
    const file = [name, `${name}.json`].find((one) => present.has(one));
    if (file !== undefined) await read(name, path.join(place, file));
  }
  return found.has(host) ? found : fail(`${place}: there is no file of facts for ${host}`);
}
