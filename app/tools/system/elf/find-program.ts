import fs from 'node:fs';
import path from 'node:path';
import { Failure } from '../../../platform/errors';
import { resolveUserPath } from '../../../platform/places';

/** A typed path, or without a slash the program of that name on PATH. */
export function findProgram(typed: string): string {
  if (typed.includes('/')) return resolveUserPath(typed);
  const folders = ['.', ...(process.env.PATH?.split(path.delimiter) ?? [])];
  const found = folders
    .map((folder) => path.resolve(folder, typed))
    .find((file) => fs.existsSync(file) && fs.statSync(file).isFile());
  if (found) return found;
  throw new Failure(`${typed}: no such file, here or on PATH`);
}
