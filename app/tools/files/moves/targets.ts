import fs from 'node:fs';
import path from 'node:path';
import { Failure, reasonOf } from '../../../platform/errors';
import { native, toBytes } from '../../../platform/files/name-bytes';
import { childOf, foldName, readNames } from '../../../platform/files/paths';
import { lookAt } from '../../../platform/files/stamp';
import { whyWindowsRefuses } from '../../../platform/files/windows-names';

export const MAX_NAME = 255;

/** Asks the folder itself, by looking up one of its names in the other case. */
function ignoresCase(folder: string, names: Set<string>): boolean {
  for (const name of names) {
    const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
    if (/^[ -~]+$/.test(name) && !names.has(other)) return !!lookAt(childOf(folder, other));
  }
  return process.platform === 'darwin' || process.platform === 'win32';
}

function listNames(folder: string): Set<string> {
  try {
    return new Set(readNames(folder));
  } catch {
    // A drop box can be written but not listed. The move itself still replaces nothing.
    return new Set();
  }
}

function expectWritable(folder: string): void {
  try {
    fs.accessSync(native(folder), fs.constants.W_OK);
  } catch (error) {
    throw new Failure(`its folder cannot be changed: ${reasonOf(error)}`);
  }
}

export function expectValidName(name: string): void {
  if (name === '') throw new Failure('the new name would be empty');
  if (name === '.' || name === '..') throw new Failure(`a name cannot be "${name}"`);
  if (name.includes('\0')) throw new Failure('a name cannot hold a NUL');
  const refusal = whyWindowsRefuses(name);
  if (refusal) throw new Failure(`the new name ${refusal}`);
  // No character takes more than three bytes for each of its UTF-16 units.
  if (name.length * 3 <= MAX_NAME) return;
  const countsBytes = process.platform !== 'darwin' && process.platform !== 'win32';
  const over = (countsBytes ? toBytes(name).length : name.length) - MAX_NAME;
  if (over > 0) throw new Failure(`the new name would be too long, by ${over}; the limit is 255`);
}

/** A folder that files leave or enter, with its names as its file system compares them. */
export interface TargetFolder<T> {
  path: string;
  /** Set for one that the batch must make. */
  parent?: TargetFolder<T>;
  keyOf: (name: string) => string;
  existing: Set<string>;
  /** Who leaves each name, and who takes it. */
  leaving: Map<string, T>;
  claimed: Map<string, T>;
  /** The subfolders that the batch makes. */
  made: Map<string, TargetFolder<T>>;
}

/** Reads each folder of a plan once. */
export function createTargets<T>() {
  const folders = new Map<string, TargetFolder<T>>();
  const blank = (): Pick<TargetFolder<T>, 'leaving' | 'claimed' | 'made'> => ({
    leaving: new Map(),
    claimed: new Map(),
    made: new Map(),
  });

  function survey(folder: string): TargetFolder<T> {
    const stats = fs.statSync(native(folder), { throwIfNoEntry: false });
    if (!stats) {
      const [parent, name] = [open(path.dirname(folder)), path.basename(folder)];
      expectValidName(name);
      const key = parent.keyOf(name);
      const made = parent.made.get(key) ?? {
        path: folder,
        parent,
        keyOf: parent.keyOf,
        existing: new Set(),
        ...blank(),
      };
      parent.made.set(key, made);
      return made;
    }
    if (!stats.isDirectory()) throw new Failure(`${path.basename(folder)} is not a folder`);
    expectWritable(folder);
    const names = listNames(folder);
    if (!ignoresCase(folder, names))
      return { path: folder, keyOf: (name) => name, existing: names, ...blank() };
    return {
      path: folder,
      keyOf: foldName,
      existing: new Set(Array.from(names, foldName)),
      ...blank(),
    };
  }

  function open(folder: string): TargetFolder<T> {
    const known = folders.get(folder) ?? survey(folder);
    folders.set(folder, known);
    return known;
  }

  return open;
}

/** Whether a name is neither there, nor promised to a file or to a new folder. */
export function isFree<T>(folder: TargetFolder<T>, name: string): boolean {
  const key = folder.keyOf(name);
  return !folder.existing.has(key) && !folder.claimed.has(key) && !folder.made.has(key);
}

/** The folders that must be made for this one to exist, the outermost first. */
export function missingFolders<T>(folder: TargetFolder<T>): string[] {
  return folder.parent ? [...missingFolders(folder.parent), folder.path] : [];
}
