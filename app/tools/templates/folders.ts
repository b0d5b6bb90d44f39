import fs from 'node:fs';
import path from 'node:path';
import { fail, TemplateError } from '../../jinja/errors';
import type { Source } from '../../jinja/syntax/lexer';
import { describeError, errorCode } from '../../platform/errors';
import type { Inputs } from './inputs';

const MAX_FILES = 1000;

function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** Gives a failure of the file system a place in the template. */
function reporting<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof TemplateError ? error : new TemplateError(describeError(error));
  }
}

export function realPathOf(file: string): string | undefined {
  try {
    return fs.realpathSync.native(file);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/**
 * The folders that a template may read from. The interpreter cannot wait, so a file that needs a
 * decoder stands in as an empty one; the caller then settles all such files, and renders again.
 */
export class Folders {
  readonly #texts = new Map<string, string | { problem: string }>();
  readonly #wanted = new Set<string>();
  #realFolders?: string[];

  /** @param described What a refusal calls them. */
  constructor(
    readonly allowed: string[],
    readonly described: string,
    readonly inputs: Inputs,
  ) {}

  /** Whatever of this name exists in the `searched` folders, in their order. */
  *find(name: string, searched: string[]): Iterable<string> {
    const outside = () => fail(`'${name}' is outside ${this.described}`);
    const real = (this.#realFolders ??= reporting(() =>
      this.allowed.map((folder) => fs.realpathSync.native(folder)),
    ));
    const candidates = path.isAbsolute(name) ? [name] : searched.map((one) => path.join(one, name));
    const isAllowed = (file: string) =>
      [...this.allowed, ...real].some((one) => isInside(one, file));
    if (candidates.length > 0 && !candidates.some(isAllowed)) outside();
    for (const file of candidates) {
      this.inputs.note(file);
      const target = reporting(() => realPathOf(file));
      if (target === undefined) continue;
      if (!real.some((folder) => isInside(folder, target))) outside();
      yield file;
    }
  }

  /** The text of a file that `find` gave. */
  read(file: string): string {
    const known = this.#texts.get(file);
    if (known !== undefined) return typeof known === 'string' ? known : fail(known.problem);
    if (this.#texts.size + this.#wanted.size >= MAX_FILES) {
      fail(`past the limit of ${MAX_FILES} templates and files`);
    }
    const text = reporting(() => this.inputs.readIfPlain(file));
    if (text === undefined) this.#wanted.add(file);
    else this.#texts.set(file, text);
    return text ?? '';
  }

  template(name: string, searched: string[]): Source | undefined {
    for (const file of this.find(name, searched)) {
      if (reporting(() => fs.statSync(file).isFile())) return { file, text: this.read(file) };
    }
    return undefined;
  }

  /** Reads the files that got a stand-in, and says whether there were any. */
  async settle(): Promise<boolean> {
    const files = [...this.#wanted];
    this.#wanted.clear();
    const unreadable = (error: unknown) => ({ problem: describeError(error) });
    for (const file of files) this.#texts.set(file, await this.inputs.read(file).catch(unreadable));
    return files.length > 0;
  }
}
