import fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import picomatch from 'picomatch';
import { native } from '../files/name-bytes';

export interface FilterOptions {
  include?: string[];
  ignore?: string[];
  gitignore?: boolean;
  /** Absolute paths that are left out where they lie inside a watched folder. */
  own?: string[];
}

/** The files that editors and tools make on the way to saving another. */
const SCRATCH = new RegExp(
  [
    /~$|^\.#|^#.*#$|^4913$|^\..*\.sw[a-px]$/, // Emacs, Vim
    /___jb_(tmp|old)___$|\.kate-swp$|\.crswap$|^\.goutputstream-/, // JetBrains, Kate, Chrome, GNOME
    /^sed(?=.*[A-Z\d])[A-Za-z\d]{6}$|\.tmp([.-]?[\da-f.]+)?$/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

const slashed = (relative: string) => relative.replaceAll(path.sep, '/');

/** As in .gitignore, a glob without a slash matches a name at any depth. */
function matcher(globs: string[]): (relative: string) => boolean {
  const patterns = globs
    .map((glob) => slashed(glob).replace(/\/$/, ''))
    .map((glob) => (glob.includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`))
    .filter(Boolean)
    .flatMap((glob) => [glob, `${glob}/**`]);
  return picomatch(patterns, { dot: true });
}

function readGitignore(folder: string): Ignore | undefined {
  try {
    return ignore({ ignorecase: false, allowRelativePaths: true }).add(
      fs.readFileSync(native(path.join(folder, '.gitignore')), 'utf8'),
    );
  } catch {
    return undefined;
  }
}

function repositoryOf(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, '.git'))) return folder;
  return path.dirname(folder) === folder ? undefined : repositoryOf(path.dirname(folder));
}

/** Decides which paths under one watched folder count. */
export class PathFilter {
  readonly #include;
  readonly #ignore;
  /** The highest folder whose .gitignore applies. */
  readonly #top: string | undefined;
  /** For each folder, the .gitignore files that apply in it, the nearest first. */
  readonly #gitignores = new Map<string, { folder: string; rules: Ignore }[]>();

  constructor(
    readonly root: string,
    readonly options: FilterOptions,
  ) {
    this.#include = options.include && matcher(options.include);
    this.#ignore = options.ignore && matcher(options.ignore);
    this.#top = options.gitignore ? (repositoryOf(root) ?? root) : undefined;
  }

  /** Whether a path is left out, with all that is under it. */
  ignores(file: string, isFolder: boolean): boolean {
    if (file === this.root) return false;
    const name = path.basename(file);
    if (name === '.git' || this.options.own?.includes(file) || (!isFolder && SCRATCH.test(name)))
      return true;
    if (this.#ignore?.(below(this.root, file))) return true;
    if (this.#top === undefined) return false;
    for (const { folder, rules } of this.#gitignoresIn(path.dirname(file))) {
      const { ignored, unignored } = rules.test(below(folder, file) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** Whether a change to a path that is not ignored is reported. */
  includes(file: string): boolean {
    return file === this.root || (this.#include?.(below(this.root, file)) ?? true);
  }

  /** Returns whether a change to this file alters what is ignored, and takes that in. */
  reloadFor(file: string): boolean {
    if (this.#top === undefined || path.basename(file) !== '.gitignore') return false;
    this.#gitignores.clear();
    return true;
  }

  #gitignoresIn(folder: string): { folder: string; rules: Ignore }[] {
    let found = this.#gitignores.get(folder);
    if (!found) {
      const isTop = folder === this.#top || folder === path.dirname(folder);
      const above = isTop ? [] : this.#gitignoresIn(path.dirname(folder));
      const rules = readGitignore(folder);
      this.#gitignores.set(folder, (found = rules ? [{ folder, rules }, ...above] : above));
    }
    return found;
  }
}

/** `path.relative` for a path known to be inside, at a tenth of its cost. */
function below(folder: string, file: string): string {
  return slashed(file.slice(folder.length + (folder.endsWith(path.sep) ? 0 : 1)));
}
