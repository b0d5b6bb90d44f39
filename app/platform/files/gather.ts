import fs from 'node:fs';
import path from 'node:path';
import { Failure, reasonOf } from '../errors';
import { stateDir } from '../places';
import type { SyncJob } from '../sync-job';
import { native } from './name-bytes';
import { childOf, readEntries, realPath } from './paths';
import { lookAt, whyNotPlain } from './stamp';

const MAX_FILES = 1_000_000;
/**
 * Changing these would break a repository, or keep the last copy in a trash. In a worktree or a
 * submodule, `.git` is a file.
 */
const LEFT_ALONE = /^(\.git|\.hg|\.svn|\.Trash(es|-\d+)?|\$RECYCLE\.BIN)$/;

export interface Found {
  /** Absolute, through no linked folder. */
  path: string;
  /** The path from the folder that was given, or the name alone. */
  label: string;
  /** Whether it was named itself rather than found in a folder. */
  named: boolean;
  /** Why it is left out, if it is. */
  refusal?: { status: 'skipped' | 'failed'; note: string };
}

/** What to take from a folder. By default: its regular files at any depth, hidden ones too. */
export interface Reach {
  /** 1 is a folder's own entries. */
  depth?: number;
  hidden?: boolean;
  /** Subfolders themselves, each after what it holds. */
  folders?: boolean;
  /** Symbolic links, FIFOs and their like, which are otherwise skipped. */
  special?: boolean;
  /** Sees each path from the given folder, as `/src/main.c`; a folder's ends in `/`. */
  leavesOut?: (path: string) => boolean;
}

function isOffLimits(path: string, entry: fs.Dirent, ownFolder: string): boolean {
  if (LEFT_ALONE.test(entry.name)) return true;
  if (!entry.isDirectory()) return false;
  return path === ownFolder || (entry.name === 'Trash' && !!lookAt(childOf(path, 'info')));
}

/** Resolves the folder but not the name, so that a link stays a link and `link/..` is right. */
function locator(): (file: string) => string {
  const folders = new Map<string, string>();
  return (file) => {
    const folder = path.dirname(file);
    const real = folders.get(folder) ?? realPath(folder);
    folders.set(folder, real);
    return childOf(real, path.basename(file));
  };
}

/** The files that these paths stand for, each once. Links inside folders are never followed. */
export function gather(
  paths: string[],
  recursive: boolean,
  job: SyncJob,
  reach: Reach = {},
): Found[] {
  const { depth = Infinity, hidden = true, folders, special, leavesOut } = reach;
  const found = new Map<string, Found>();
  const ownFolder = lookAt(stateDir()) ? childOf(realPath(stateDir()), 'files') : '';
  const locate = locator();
  const failed = (error: unknown) => ({ status: 'failed' as const, note: reasonOf(error) });

  function add(item: Found) {
    if (!found.has(item.path)) found.set(item.path, item);
  }

  function enter(folder: string, prefix: string, level: number, fromTop: string) {
    job.progress({ done: found.size, label: `Listing ${folder}` });
    let entries: fs.Dirent[] = [];
    try {
      entries = readEntries(folder);
    } catch (error) {
      add({ path: folder, label: prefix || folder, named: false, refusal: failed(error) });
    }
    for (const entry of entries) {
      if (found.size > MAX_FILES) return;
      const item: Found = {
        path: childOf(folder, entry.name),
        label: prefix + entry.name,
        named: false,
      };
      if (isOffLimits(item.path, entry, ownFolder)) continue;
      if (!hidden && entry.name.startsWith('.')) continue;
      const inner = leavesOut ? fromTop + entry.name + (entry.isDirectory() ? '/' : '') : '';
      if (leavesOut?.(inner)) continue;
      if (entry.isDirectory()) {
        if (level < depth) enter(item.path, item.label + path.sep, level + 1, inner);
        if (folders) add(item);
        continue;
      }
      const note = special ? undefined : whyNotPlain(entry);
      add(note ? { ...item, refusal: { status: 'skipped', note } } : item);
    }
  }

  for (const given of paths) {
    const label = path.basename(given);
    try {
      if (recursive && fs.statSync(native(given)).isDirectory()) {
        enter(realPath(given), paths.length > 1 ? label + path.sep : '', 1, '/');
      } else add({ path: locate(given), label, named: true });
    } catch (error) {
      add({ path: path.resolve(given), label, named: true, refusal: failed(error) });
    }
  }
  if (found.size > MAX_FILES) throw new Failure('more than 1,000,000 files; choose fewer');
  return [...found.values()];
}
