import fs from 'node:fs';
import type { RenameRow } from '../../../contract/files';
import { Failure, reasonOf } from '../../../platform/errors';
import { native, toBytes } from '../../../platform/files/name-bytes';
import { haveSameBytes } from '../../../platform/files/compare';
import { childOf, foldName, readNames } from '../../../platform/files/paths';
import { lookAt } from '../../../platform/files/stamp';

const MAX_NAME = 255;

type Clash = Required<Pick<RenameRow, 'status' | 'note'>>;

interface Claimant {
  path: string;
  label: string;
}

/** Asks the folder itself, by looking up one of its names in the other case. */
function ignoresCase(folder: string, names: Set<string>): boolean {
  for (const name of names) {
    const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
    if (/^[ -~]+$/.test(name) && !names.has(other)) return !!lookAt(childOf(folder, other));
  }
  return process.platform === 'darwin' || process.platform === 'win32';
}

/** The names that are taken in a folder, as its file system compares them. */
function survey(folder: string) {
  let names = new Set<string>();
  try {
    names = new Set(readNames(folder));
  } catch {
    // A drop box can be written but not listed. The move itself still replaces nothing.
  }
  const folds = ignoresCase(folder, names);
  const existing = folds ? new Set(Array.from(names, foldName)) : names;
  return { folds, existing, claimed: new Map<string, Claimant>() };
}

function expectWritable(folder: string): void {
  try {
    fs.accessSync(native(folder), fs.constants.W_OK);
  } catch (error) {
    throw new Failure(`its folder cannot be changed: ${reasonOf(error)}`);
  }
}

function expectFit(name: string): void {
  // After a colon, NTFS would take the rest for a hidden stream of another file.
  const [refused] = (process.platform === 'win32' && /[<>:"|?*\\]/.exec(name)) || [];
  if (refused) throw new Failure(`the new name has a ${refused}, which Windows does not allow`);
  // No character takes more than three bytes for each of its UTF-16 units.
  if (name.length * 3 <= MAX_NAME) return;
  const countsBytes = process.platform !== 'darwin' && process.platform !== 'win32';
  const over = (countsBytes ? toBytes(name).length : name.length) - MAX_NAME;
  if (over > 0) throw new Failure(`the new name would be too long, by ${over}; the limit is 255`);
}

function once<T>(answer: (key: string) => T): (key: string) => T {
  const answers = new Map<string, T>();
  return (key) => {
    if (!answers.has(key)) answers.set(key, answer(key));
    return answers.get(key) as T;
  };
}

/** Hands out the new names of one plan, each to one file and only where nothing is in the way. */
export function createTargets() {
  const checkFolder = once(expectWritable);
  const namesIn = once(survey);

  /** Takes `name` in `folder` for a file that is in `home` now, or says why it cannot have it. */
  return function claim(file: Claimant, home: string, folder: string, name: string) {
    checkFolder(home);
    checkFolder(folder);
    expectFit(name);
    const { folds, existing, claimed } = namesIn(folder);
    const key = folds ? foldName(name) : name;
    const holder = claimed.get(key);
    if (holder) return clash(file.path, holder.path, holder.label);
    if (existing.has(key)) {
      return clash(file.path, childOf(folder, name), name);
    }
    claimed.set(key, file);
    return undefined;
  };
}

function clash(file: string, other: string, who: string): Clash {
  return lookAt(other)?.isFile() && haveSameBytes(file, other)
    ? { status: 'duplicate', note: `duplicate of ${who}; both are kept` }
    : { status: 'conflict', note: `name taken by other content: ${who}; both are kept` };
}
