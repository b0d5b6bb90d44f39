import fs from 'node:fs/promises';
import path from 'node:path';
import { Failure, unlessMissing, UsageError } from '../../../platform/errors';
import { foldName } from '../../../platform/files/paths';
import { fillName } from '../../../platform/text/name-template';
import { Skip } from './task';

/** What to do about a file that has an output's name. None is ever replaced. */
export type IfExists = 'number' | 'skip' | 'refuse';

export const exists = async (file: string) => (await unlessMissing(fs.lstat(file))) !== undefined;

/** Fills a template with values of the right types, so that a mistake shows before any probing. */
export function checkTemplate(template: string, values: Record<string, string | number>): void {
  if (fillName(template, values).trim() === '') throw new UsageError('the name is empty');
}

/** Hands out the paths of a plan's outputs, each once. */
export class OutputNames {
  readonly #taken: Set<string>;

  /** @param taken What plans before this one will write. */
  constructor(taken: string[]) {
    // The disk may ignore case.
    this.#taken = new Set(taken.map(foldName));
  }

  /** `wanted`, or else `NAME.2.EXT` and on. A folder's number goes at its end. */
  async claim(
    wanted: string,
    ifExists: IfExists,
    { source = '', isFolder = false } = {},
  ): Promise<string> {
    const extension = isFolder ? '' : path.extname(wanted);
    const stem = wanted.slice(0, wanted.length - extension.length);
    for (let number = 1; ; number++) {
      const file = number === 1 ? wanted : `${stem}.${number}${extension}`;
      if (file === source || this.#taken.has(foldName(file))) continue;
      this.#taken.add(foldName(file));
      if (!(await exists(file))) return file;
      const message = `${path.basename(file)} exists already`;
      if (ifExists === 'skip') throw new Skip(message);
      if (ifExists === 'refuse') throw new Failure(message);
    }
  }
}
