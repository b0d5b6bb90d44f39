// Settings may hold `${env:NAME}` or `${file:PATH}`, which are read at each attempt.
import { describeError, Failure } from '../../../platform/errors';
import { TemporaryFailure } from '../../../platform/rules/temporary-failure';
import { readText } from '../../../platform/text/decode';

const REFERENCE = /\$\{(env|file):([^}]+)\}/g;
const MAX_FILE_BYTES = 2 ** 20;

export const SECRET_HINT = 'For a secret, write ${env:NAME} or ${file:PATH}.';

export function hasSecret(written: string): boolean {
  return written.search(REFERENCE) >= 0;
}

/** Reads the secrets of one attempt, and keeps them out of its messages. */
export class Secrets {
  /** Each secret, and what is shown in its place. */
  readonly #shown = new Map<string, string>();

  constructor(private readonly resolve: (path: string) => string) {}

  /** A missing secret is a temporary failure: its file may be on a disk that is mounted later. */
  async fill(written: string): Promise<string> {
    const values = new Map<string, string>();
    for (const [reference, place, name = ''] of written.matchAll(REFERENCE)) {
      const value = (place === 'env' ? process.env[name] : await this.#read(name))?.trim();
      if (!value) throw new TemporaryFailure(`the secret ${reference} is not set`);
      if (/\p{Cc}/u.test(value)) throw new Failure(`the secret ${reference} is not one line`);
      values.set(reference, value);
      this.hide(value, reference);
    }
    return written.replace(REFERENCE, (reference) => values.get(reference) ?? '');
  }

  hide(secret: string, shown: string): void {
    if (secret) this.#shown.set(secret, shown);
  }

  /** For text from elsewhere, such as a server's reply. */
  redact(text: string): string {
    const longestFirst = [...this.#shown].sort(([a], [b]) => b.length - a.length);
    return longestFirst.reduce((rest, [secret, shown]) => rest.split(secret).join(shown), text);
  }

  async #read(file: string): Promise<string> {
    try {
      return (await readText(this.resolve(file), MAX_FILE_BYTES)).text;
    } catch (error) {
      throw new TemporaryFailure(`a secret cannot be read: ${describeError(error)}`);
    }
  }
}
