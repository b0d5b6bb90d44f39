import fs from 'node:fs';
import { posix as path } from 'node:path';
import { USUAL_FOLDERS } from '../../../../contract/system-files';
import { describeError } from '../../../../platform/errors';
import { native, toBytes } from '../../../../platform/files/name-bytes';
import { childOf, readEntries } from '../../../../platform/files/paths';
import type { PackageFiles } from './manifest';
import type { Root } from './root';

export interface Search {
  /** None means the usual ones, where they exist. */
  folders: string[];
  /** Gives a folder that no package owns without all that it holds. */
  fold: boolean;
  onFolder?: (folder: string) => void;
}

/** Every owned path where it really lies, with the folders above it. */
function ownedPaths(root: Root, packages: PackageFiles[]): Set<string> {
  const owned = new Set(['/']);
  for (const one of packages) {
    for (const file of one.paths()) {
      for (let at = root.locate(file); !owned.has(at); at = path.dirname(at)) owned.add(at);
    }
  }
  return owned;
}

function inByteOrder(paths: Iterable<string>): string[] {
  return [...paths]
    .map((file) => ({ file, key: toBytes(file).toString('latin1') }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ file }) => file);
}

/** The paths that no package owns; folders end in a slash. It stays on each folder's file system. */
export function findUnowned(
  root: Root,
  packages: PackageFiles[],
  { folders, fold, onFolder }: Search,
) {
  const statOf = (file: string) => fs.lstatSync(native(root.onDisk(file)));
  const usual = () =>
    USUAL_FOLDERS.filter((folder) => fs.existsSync(root.onDisk(root.follow(folder))));
  const starts = (folders.length > 0 ? folders : usual()).map((folder) => {
    const place = root.follow(folder);
    return { place, stats: statOf(place) };
  });
  const owned = ownedPaths(root, packages);
  const found = new Set<string>();
  const problems: string[] = [];

  function note(file: string, isFolder: boolean): void {
    if (!owned.has(file)) found.add(isFolder ? `${file}/` : file);
  }

  function walk(folder: string, device: number): void {
    let entries: fs.Dirent[] = [];
    try {
      if (statOf(folder).dev === device) entries = readEntries(root.onDisk(folder));
    } catch (error) {
      problems.push(describeError(error));
    }
    onFolder?.(folder);
    for (const entry of entries) {
      const [file, isFolder] = [childOf(folder, entry.name), entry.isDirectory()];
      if (isFolder && entry.name === 'lost+found') continue;
      note(file, isFolder);
      if (isFolder && (!fold || owned.has(file))) walk(file, device);
    }
  }

  for (const { place, stats } of starts) {
    note(place, stats.isDirectory());
    if (stats.isDirectory()) walk(place, stats.dev);
  }
  return { paths: inByteOrder(found), problems };
}
