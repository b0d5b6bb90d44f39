import fs from 'node:fs';
import path from 'node:path';
import { LIST_NAMES } from '../../contract/scim';
import { Failure, reasonOf } from '../../platform/errors';
import { gather } from '../../platform/files/gather';
import { isWithin } from '../../platform/files/paths';
import { compileRegex } from '../../platform/text/regex';
import { nameMatcher, RUNAWAY_ADVICE } from '../../platform/text/regex-guard';
import { isComment, readList, type ListFile } from './lists/list-file';

export type ListNames = typeof LIST_NAMES;

export interface Repository {
  /** Through no link. */
  root: string;
  names: ListNames;
  links: ListFile;
  meta: ListFile;
  needsLink: (file: string) => boolean;
  needsMeta: (file: string) => boolean;
}

/** The nearest folder upwards that has the list of links; failing that, `folder` itself. */
function findRoot(folder: string, listName: string): string {
  const start = fs.realpathSync(folder);
  if (!fs.statSync(start).isDirectory()) throw new Failure(`${folder}: not a folder`);
  for (let root = start; ; root = path.dirname(root)) {
    if (fs.existsSync(path.resolve(root, listName))) return root;
    if (root === path.dirname(root)) return start;
  }
}

/** The folders above a path in the repository, the outermost first. */
export function foldersOf(file: string): string[] {
  const parts = file.split('/').slice(0, -1);
  return parts.map((_, index) => parts.slice(0, index + 1).join('/'));
}

/** A path is left out if a regex matches it or one of its folders, with or without a slash before. */
async function readExclusions(file: string): Promise<(file: string) => boolean> {
  const { lines } = await readList(file);
  const patterns = lines.flatMap((line, index) => {
    try {
      return isComment(line) ? [] : [compileRegex(line.trim())];
    } catch (error) {
      throw new Failure(`${file}:${index + 1}: ${reasonOf(error)}`);
    }
  });
  const fits = nameMatcher(patterns, (_, name) => {
    throw new Failure(`${file}: a regex took too long on ${name}; ${RUNAWAY_ADVICE}`);
  });
  const matches = (one: string) => fits(one) === true || fits(`/${one}`) === true;
  return (one) => [...foldersOf(one), one].some(matches);
}

export async function openRepository(folder: string, names = LIST_NAMES): Promise<Repository> {
  const root = findRoot(folder, names.links);
  const at = (name: string) => path.resolve(root, name);
  const own = [names, LIST_NAMES].flatMap((some) => Object.values(some)).map(at);
  const allBut = (isExcluded: (file: string) => boolean) => (file: string) =>
    !own.includes(at(file)) && !isExcluded(file);
  return {
    root,
    names,
    links: await readList(at(names.links)),
    meta: await readList(at(names.meta)),
    needsLink: allBut(await readExclusions(at(names.linksExclude))),
    needsMeta: allBut(await readExclusions(at(names.metaExclude))),
  };
}

/** A user who is not root and has no list of metadata has no use for one. */
export function keepsMetadata({ meta }: Repository): boolean {
  return meta.saved !== undefined || process.getuid?.() === 0;
}

/** Every file and link in the repository, but for its version control's own. */
export function listFiles({ root }: Repository): string[] {
  const found = gather([root], true, { progress: () => undefined });
  return found.map(({ label }) => label.split(path.sep).join('/')).sort();
}

/** A path with the links in its folders followed, as far as those exist. */
export function locate(file: string): string {
  const folder = path.dirname(file);
  if (folder === file) return file;
  const real = fs.existsSync(folder) ? fs.realpathSync(folder) : locate(folder);
  return path.join(real, path.basename(file));
}

export const isInRepository = ({ root }: Repository, file: string) => isWithin(root, locate(file));
