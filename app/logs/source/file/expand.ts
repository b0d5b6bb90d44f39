import fs from 'node:fs/promises';
import path from 'node:path';
import type Picomatch from 'picomatch';
import { Failure } from '../../../platform/errors';
import { byName } from '../../../platform/text/natural-order';

/** How many files one folder or glob may name. */
export const MAX_FILES = 1000;
export const MAX_DEPTH = 6;

export interface Expansion {
  files: string[];
  /** The folder in which more files may turn up; absent for a plain file. */
  folder?: string;
}

/** Parts a glob into the folder to look in and the pattern. On Windows, `\` parts folders. */
export function splitGlob(
  glob: string,
  scan: typeof Picomatch.scan,
  sep: string = path.sep,
): [string, string] {
  const scanned = scan(glob.replaceAll(sep, '/'), { unescape: true });
  // The scanner takes the brackets of "Program Files (x86)" for a group.
  const [plain = ''] = /^(?:(?![!@+]\()[^*?[{|\\])*\//.exec(scanned.glob) ?? [];
  const base = scanned.prefix + scanned.base;
  // `C:` without its slash is the current folder of that drive.
  const folder = base === '' || base.endsWith('/') ? base : `${base}/`;
  return [(folder + plain).replace(/(?<=[^:])\/$/, '') || '.', scanned.glob.slice(plain.length)];
}

/** The files that an argument names: itself, those under a folder, or a glob's matches. */
export async function expand(argument: string): Promise<Expansion> {
  const stats = await fs.stat(argument).catch(() => undefined);
  if (stats ? !stats.isDirectory() : !/[*?[{]/.test(argument)) return { files: [argument] };
  const [{ glob }, { default: picomatch }] = await Promise.all([
    import('tinyglobby'),
    import('picomatch'),
  ]);
  const [folder, pattern] = stats ? [argument, '**'] : splitGlob(argument, picomatch.scan);
  if (!pattern) return { files: [argument] };
  const found = await glob(pattern, { cwd: folder, deep: MAX_DEPTH, expandDirectories: false });
  if (found.length > MAX_FILES) {
    throw new Failure(`names ${found.length} files; the limit is ${MAX_FILES}`);
  }
  found.sort(byName);
  return { files: found.map((file) => path.join(folder, file)), folder };
}
