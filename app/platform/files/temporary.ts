import { rmSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { errorCode, unlessMissing } from '../errors';
import { notWritten } from './atomic';

/** Leaves room for the prefix in a name of 255 bytes. */
const MAX_NAME_BYTES = 240;

const unfinished = new Set<string>();

function removeAll(): void {
  for (const file of unfinished) rmSync(file, { force: true });
}

/** The folders that must be made for a file, the outermost first. */
export async function missingFolders(file: string): Promise<string[]> {
  const folder = path.dirname(file);
  if (folder === file || (await unlessMissing(fs.stat(folder)))) return [];
  return [...(await missingFolders(folder)), folder];
}

/**
 * Makes an empty `_tmp.NAME` for a file in the making, beside it or in the nearest folder that
 * exists. It keeps the extension, by which programs choose a format, and is removed at exit.
 */
export async function makeTemporary(file: string, mode = 0o666): Promise<string> {
  const folder = path.dirname((await missingFolders(file))[0] ?? file);
  const whole = path.basename(file);
  const name = Buffer.byteLength(whole) > MAX_NAME_BYTES ? `part${path.extname(file)}` : whole;
  for (let attempt = 1; ; attempt++) {
    const temporary = path.join(folder, `_tmp.${attempt > 1 ? `${attempt}.` : ''}${name}`);
    try {
      await fs.writeFile(temporary, '', { flag: 'wx', mode });
    } catch (error) {
      if (errorCode(error) === 'EEXIST') continue;
      throw notWritten(file, error);
    }
    if (unfinished.size === 0) process.on('exit', removeAll);
    unfinished.add(temporary);
    return temporary;
  }
}

/** Leaves a temporary file where it is, or notes that it has got its final name. */
export function releaseTemporary(temporary: string): boolean {
  const held = unfinished.delete(temporary);
  if (unfinished.size === 0) process.off('exit', removeAll);
  return held;
}

/** Removes a temporary file, unless it was released: its name may be another job's by now. */
export async function removeTemporary(temporary: string): Promise<void> {
  if (releaseTemporary(temporary)) await fs.rm(temporary, { force: true });
}
