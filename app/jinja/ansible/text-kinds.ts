import { typeName, Undefined, type Value } from '../values/model';

const CLASS_NAMES = {
  /** As it stands in a YAML file. */
  written: 'AnsibleUnicode',
  rendered: 'str',
  /** From `!unsafe`, a fact or a lookup: never rendered again. */
  unsafe: 'AnsibleUnsafeText',
  /** From a filter such as `to_json`: never read back as a list or a dict. */
  kept: 'NativeJinjaText',
  vaulted: 'AnsibleVaultEncryptedUnicode',
};

type Kind = keyof typeof CLASS_NAMES;

/**
 * Ansible has several classes of text, where JavaScript's strings can carry no mark. So this
 * remembers the class by the content, and the last to come by decides.
 */
export class TextKinds {
  readonly #kinds = new Map<string, Kind>();
  /** Unsafe text that has a tag in it. Text made from that is unsafe too. */
  readonly #unsafeTags = new Set<string>();

  mark(text: string, kind: Kind): string {
    this.#kinds.set(text, kind);
    if (kind === 'unsafe' || kind === 'vaulted') {
      for (const [tag] of text.matchAll(/\{[{%#].{0,8}/g)) this.#unsafeTags.add(tag);
    }
    return text;
  }

  is(value: Value, kind: Kind): boolean {
    return typeof value === 'string' && this.#kinds.get(value) === kind;
  }

  isUnsafe(text: string): boolean {
    return [...this.#unsafeTags].some((tag) => text.includes(tag));
  }

  /** What `type_debug` says. */
  className(value: Value): string {
    if (value instanceof Undefined && value.chains) return 'AnsibleUndefined';
    return typeof value === 'string'
      ? CLASS_NAMES[this.#kinds.get(value) ?? 'rendered']
      : typeName(value);
  }
}
