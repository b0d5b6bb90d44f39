import { parseJson } from '../formats/json-reader';
import { parseYaml, type Tags } from '../formats/yaml-reader';
import { TemplateError } from '../errors';
import { Dict, type Entry } from '../values/dict';
import { expectString, PyObject, type Value } from '../values/model';

/** A value in which nothing is a template: one marked `!unsafe`, or a fact. */
export class Unsafe extends PyObject {
  readonly typeName = 'unsafe';

  constructor(readonly value: Value) {
    super();
  }
}

/** A value marked `!vault`. It is opened when it is used. */
export class Vaulted extends PyObject {
  readonly typeName = 'AnsibleVaultEncryptedUnicode';

  constructor(readonly envelope: string) {
    super();
  }
}

/** A dict whose values are made when they are asked for, as those of `hostvars` are. */
export class LazyDict extends Dict {
  readonly #make: (key: string) => Value | undefined;

  /** @param make May know more names than `keys` lists. */
  constructor(keys: Iterable<string>, make: (key: string) => Value | undefined) {
    super(Array.from(keys, (key): Entry => [key, null]));
    this.#make = make;
  }

  override get(key: Value) {
    return typeof key === 'string' ? this.#make(key) : super.get(key);
  }
  override entries() {
    return super.entries().map(([key]): Entry => [key, this.get(key) ?? null]);
  }
  override pick(part: (entry: Entry) => Value) {
    return this.entries().map(part);
  }
  override iterate() {
    return super.entries().map(([key]) => key);
  }
}

const vaulted = (content: Value) => new Vaulted(expectString(content));
const TAGS: Tags = {
  '!unsafe': (content) => new Unsafe(content),
  '!vault': vaulted,
  '!vault-encrypted': vaulted,
};

/** Reads a file of variables. Whatever its name, Ansible tries JSON first. */
export function parseVariables(text: string, file: string): Value {
  try {
    if (/^\s*[[{]/.test(text)) return parseJson(text);
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
  }
  return parseYaml(text, file, TAGS);
}
