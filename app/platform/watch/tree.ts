import fs from 'node:fs';
import path from 'node:path';
import { describeError, errorCode } from '../errors';
import { fromBytes, native } from '../files/name-bytes';
import { sameContent, type Difference, type Entry } from './changes';
import { entryOf } from './entry';
import { isWithin } from './event-path';
import type { PathFilter } from './filter';
import { realPath } from './native-events';

export interface TreeListener {
  /** Called before a folder is listed, so that nothing falls between listing and watching. */
  onFolder(folder: string): void;
  onFolderGone(folder: string): void;
  /** `at` is when it was changed, in epoch milliseconds. */
  onDifference(file: string, difference: Difference, at: number): void;
}

/** A deletion leaves no time behind. It is taken to have come this long before it is noticed. */
const NOTICE_MS = 40;

const UNLESS_MISSING = { throwIfNoEntry: false } as const;

const join = (folder: string, name: string) =>
  folder.endsWith(path.sep) ? folder + name : folder + path.sep + name;

/** A picture of one watched file or folder, compared with the disk where it may be out of date. */
export class Tree {
  files = 0;
  /** Why some folder cannot be listed. */
  problem: string | undefined;
  #top: Entry | undefined;

  constructor(
    readonly root: string,
    readonly filter: PathFilter,
    readonly followsLinks: boolean,
    readonly listener: TreeListener,
  ) {}

  get exists(): boolean {
    return this.#top !== undefined;
  }

  /** Whether the root has come, gone or been replaced. Events cannot be relied on to tell. */
  rootIsStale(): boolean {
    const [known, stats] = [this.#top, this.#stat(this.root)];
    if (!known || !stats) return Boolean(known) !== Boolean(stats);
    return known.inode !== stats.ino || (!known.children && known.modified !== stats.mtimeMs);
  }

  /** Looks again at a path and all that is under it. */
  refresh(file = this.root): void {
    if (file === this.root) {
      this.problem = undefined;
      this.filter.reloadFor('.gitignore');
      this.#top = this.#compare(file, this.#top);
      return;
    }
    const folder = path.dirname(file);
    const siblings = this.#find(folder)?.children;
    if (!siblings || this.filter.reloadFor(file)) this.refresh(folder);
    else this.#compareChild(folder, path.basename(file), siblings);
  }

  /** Whether a link leads back to a folder that it was reached through, or above one. */
  isLoop(link: string): boolean {
    const target = realPath(link);
    for (let up = link; up !== this.root;) {
      up = path.dirname(up);
      if (isWithin(target, realPath(up))) return true;
    }
    return false;
  }

  #find(file: string): Entry | undefined {
    const names = path.relative(this.root, file).split(path.sep).filter(Boolean);
    return names.reduce((entry, name) => entry?.children?.get(name), this.#top);
  }

  /** The root is always followed. A link that is broken, or a loop, counts as a file. */
  #stat(file: string): fs.Stats | undefined {
    try {
      const stats = (file === this.root ? fs.statSync : fs.lstatSync)(native(file), UNLESS_MISSING);
      const follows = this.followsLinks && stats?.isSymbolicLink() && fs.existsSync(native(file));
      return follows && !this.isLoop(file) ? fs.statSync(native(file), UNLESS_MISSING) : stats;
    } catch {
      return undefined;
    }
  }

  #list(folder: string): string[] {
    try {
      const names = fs.readdirSync(native(folder));
      // Bytes are slower to list, and needed only for a name that is not UTF-8.
      const lossy = names.some((name) => name.includes('\uFFFD'));
      return lossy ? fs.readdirSync(native(folder), 'buffer').map(fromBytes) : names;
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') this.problem = describeError(error);
      return [];
    }
  }

  #compareChild(folder: string, name: string, siblings: Map<string, Entry>): void {
    const entry = this.#compare(join(folder, name), siblings.get(name));
    if (entry) siblings.set(name, entry);
    else siblings.delete(name);
  }

  #compare(file: string, before: Entry | undefined): Entry | undefined {
    const stats = this.#stat(file);
    const isFolder = stats?.isDirectory() ?? false;
    if (!stats || this.filter.ignores(file, isFolder)) {
      if (before) this.#forget(file, before, !stats);
      return undefined;
    }
    if (before && Boolean(before.children) !== isFolder) {
      this.#forget(file, before, true);
      return this.#compare(file, undefined);
    }
    const after = entryOf(file, stats, before);
    const { children } = after;
    if (!sameContent(before, after))
      this.listener.onDifference(file, { before, after }, stats.ctimeMs);
    if (!children) {
      if (!before) this.files++;
      return after;
    }
    this.listener.onFolder(file);
    for (const name of new Set([...children.keys(), ...this.#list(file)])) {
      this.#compareChild(file, name, children);
    }
    return after;
  }

  /** What has come to be ignored is forgotten without having been `deleted`. */
  #forget(file: string, before: Entry, deleted: boolean): void {
    for (const [name, child] of before.children ?? [])
      this.#forget(join(file, name), child, deleted);
    if (before.children) this.listener.onFolderGone(file);
    else this.files--;
    if (deleted)
      this.listener.onDifference(file, { before, after: undefined }, Date.now() - NOTICE_MS);
  }
}
