import { fail } from '../../../jinja/errors';
import { Undefined, type Value } from '../../../jinja/values/model';
import { isTrue } from '../../../jinja/values/sequences';
import { toText } from '../../../jinja/values/text';
import {
  ask,
  chooseAddress,
  parseFamily,
  type Answer,
  type Family,
  type Resolver,
} from './addresses';

const MAX_NAMES = 10_000;

function checkChoice(parameter: string, value: Value, choices: string[]): void {
  const text = toText(value ?? 0n).toLowerCase();
  if (!/^\d+$/.test(text) && !choices.includes(text)) {
    fail(`${parameter} is one of ${choices.join(', ')}, not '${text}'`);
  }
}

/**
 * Serves `dns()` to an interpreter that cannot wait. A name that is not known yet gets a stand-in;
 * the caller then settles all such names at once, and renders again.
 */
export class Lookups {
  readonly #answers = new Map<string, Answer>();
  readonly #wanted = new Map<string, [host: string, family: Family]>();

  constructor(readonly resolve: Resolver) {}

  readonly dns = (
    name: Value,
    ...[af, proto, sock, fallback, unique = true]: (Value | undefined)[]
  ): Value => {
    if (name instanceof Undefined) name.raise();
    const host = toText(name);
    const family = parseFamily(toText(af ?? '')) ?? fail("af is 'inet' or 'inet6'");
    // Neither changes which addresses a name has.
    checkChoice('proto', proto ?? null, ['tcp', 'udp', 'ip']);
    checkChoice('sock', sock ?? null, ['stream', 'dgram', 'raw', 'seqpacket']);
    const key = `${family} ${host}`;
    const answer = this.#answers.get(key);
    if (!answer) {
      this.#wanted.set(key, [host, family]);
      if (this.#answers.size + this.#wanted.size > MAX_NAMES) {
        this.#wanted.clear();
        fail(`past the limit of ${MAX_NAMES.toLocaleString('en')} names to resolve`);
      }
      return family === 6 ? '::' : '0.0.0.0';
    }
    const choice = chooseAddress(host, answer, isTrue(unique));
    return 'address' in choice ? choice.address : (fallback ?? fail(choice.problem));
  };

  /** Looks up the names that got a stand-in, and says whether there were any. */
  async settle(): Promise<boolean> {
    const wanted = [...this.#wanted];
    this.#wanted.clear();
    await Promise.all(
      wanted.map(async ([key, query]) => this.#answers.set(key, await ask(this.resolve, ...query))),
    );
    return wanted.length > 0;
  }
}
