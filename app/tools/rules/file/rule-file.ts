import { isUtf8 } from 'node:buffer';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { FileMistake } from '../../../contract/rules';
import { Failure, reasonOf, unlessMissing } from '../../../platform/errors';
import { writeAtomic } from '../../../platform/files/atomic';
import { configDir } from '../../../platform/places';
import type { RuleKinds } from '../../../platform/rules/kinds';
import { rest } from '../../../platform/rules/waiting';
import {
  codePageWarning,
  decodeText,
  encodeText,
  readLimited,
} from '../../../platform/text/decode';
import type { Encoding } from '../../../platform/text/encoding';
import { watchUntil } from '../../../platform/watch/file-events';
import type { Rule } from './check';
import { NEW_FILE } from './edit';
import { parseRules } from './parse';

const MAX_BYTES = 2 ** 20;
/** For a network mount, which sends no events. */
const POLL_MS = 2000;
/** An editor may empty or remove the file on the way to saving it. */
const SETTLE_MS = 100;

export function rulesPath(): string {
  return path.join(configDir(), 'rules.yaml');
}

/** The first line that is not UTF-8, with how it was read. */
function encodingWarning(bytes: Buffer, encoding: Encoding): FileMistake | undefined {
  if (/^utf-(16|32)/.test(encoding.name) || isUtf8(bytes)) return undefined;
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  const line = lines.findIndex((one) => !isUtf8(Buffer.from(one, 'latin1'))) + 1;
  const stray = 'a byte that is not UTF-8 was read as \uFFFD; type that character again';
  return { line, message: codePageWarning(encoding) ?? stray };
}

/** The rules file, with the last rules in it that were free of mistakes. */
export class RuleFile {
  rules: Rule[] = [];
  /** The text that `rules` came from. */
  goodText: string | undefined;
  mistakes: FileMistake[] = [];
  /** Why the file may have been misread. Its rules run all the same. */
  warning: FileMistake | undefined;
  #stamp: string | undefined;
  #writing: Promise<unknown> = Promise.resolve();

  constructor(
    readonly path: string,
    readonly kinds: RuleKinds,
  ) {}

  async read(): Promise<string> {
    return (await this.#decode())?.text ?? NEW_FILE;
  }

  async load(): Promise<void> {
    this.#stamp = await this.#currentStamp();
    try {
      const decoded = await this.#decode();
      this.warning = decoded?.warning;
      this.mistakes = this.adopt(decoded?.text ?? NEW_FILE);
    } catch (error) {
      this.mistakes = [{ line: 1, message: reasonOf(error).replace(`${this.path}: `, '') }];
    }
  }

  /** Takes its rules from a text, unless that has mistakes, which it returns. */
  adopt(text: string): FileMistake[] {
    const { rules, mistakes } = parseRules(text, this.kinds);
    if (mistakes.length === 0) [this.rules, this.goodText] = [rules, text];
    return mistakes;
  }

  /** Loads the file again whenever it has changed, until the signal aborts. */
  async follow(signal: AbortSignal, onLoaded: () => Promise<void>): Promise<void> {
    await watchUntil([this.path], { pollMs: POLL_MS, signal }, async () => {
      const stamp = await this.#currentStamp();
      const changed = stamp !== this.#stamp && (await rest(SETTLE_MS, signal));
      if (changed && stamp === (await this.#currentStamp())) await this.load().then(onLoaded);
      return false;
    });
  }

  /** Writes what `change` makes of the text on disk, unless that has mistakes, which it returns. */
  rewrite(change: (text: string) => string): Promise<FileMistake[]> {
    const done = this.#writing.then(async () => {
      const old = await this.#decode();
      const text = change(old?.text ?? NEW_FILE);
      const { mistakes } = parseRules(text, this.kinds);
      if (mistakes.length > 0) return mistakes;
      const content = old ? await encodeText({ ...old, text }, this.path) : Buffer.from(text);
      if (content.length > MAX_BYTES)
        throw new Failure('the rules would pass their limit of 1 MiB');
      // A webhook's address is often its password.
      await writeAtomic(this.path, content, { mode: 0o600 });
      await this.load();
      return [];
    });
    this.#writing = done.catch(() => undefined);
    return done;
  }

  /** Like `rewrite`, for a change that can only be made to a file without mistakes. */
  async edit(change: (text: string) => string): Promise<void> {
    const refuse = ([mistake]: FileMistake[]) => {
      if (mistake)
        throw new Failure(`first fix line ${mistake.line} of the rules file: ${mistake.message}`);
    };
    // Writing the text back would replace a stray byte for good.
    const old = await this.#decode();
    if (old?.warning && old.encoding.name === 'utf-8') refuse([old.warning]);
    refuse(
      await this.rewrite((text) => {
        refuse(parseRules(text, this.kinds).mistakes);
        return change(text);
      }),
    );
  }

  async #decode() {
    const bytes = await unlessMissing(readLimited(this.path, MAX_BYTES));
    if (!bytes) return undefined;
    const { text, encoding } = await decodeText(bytes, this.path);
    const warning = encodingWarning(bytes, encoding);
    // The parser does not take a bare CR for a line end, and would read the file as one comment.
    return { text: text.replace(/\r(?!\n)/g, '\n'), encoding, warning };
  }

  async #currentStamp(): Promise<string | undefined> {
    const stats = await fs.stat(this.path).catch(() => undefined);
    return stats && `${stats.ino}:${stats.size}:${stats.ctimeMs}`;
  }
}
