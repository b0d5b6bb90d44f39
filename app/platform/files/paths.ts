import fs from 'node:fs';
import path from 'node:path';
import { fromBytes, native } from './name-bytes';

export function realPath(file: string): string {
  return fromBytes(fs.realpathSync.native(native(file), 'buffer'));
}

/** `path.join` for a clean folder and a plain name, without its cost. */
export function childOf(folder: string, name: string, sep: string = path.sep): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(childOf(folder, ''));
}

/** The deepest folder that holds all of these absolute paths. */
export function commonFolder(files: string[]): string {
  let folder = path.dirname(files[0] ?? '');
  for (const file of files) {
    while (!isWithin(folder, file) && folder !== path.dirname(folder))
      folder = path.dirname(folder);
  }
  return folder;
}

/** A folder's entries, with names that lead back to them whatever their bytes. */
export function readEntries(folder: string): fs.Dirent[] {
  const entries = fs.readdirSync(native(folder), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes('\uFFFD'))) return entries;
  const exact = fs.readdirSync(native(folder), { withFileTypes: true, encoding: 'latin1' });
  for (const entry of exact) entry.name = fromBytes(Buffer.from(entry.name, 'latin1'));
  return exact;
}

/** Like `readEntries`, and faster, where the kinds are not needed. */
export function readNames(folder: string): string[] {
  const names = fs.readdirSync(native(folder));
  if (!names.some((name) => name.includes('\uFFFD'))) return names;
  return fs.readdirSync(native(folder), 'buffer').map(fromBytes);
}

/** What a file system that ignores case and Unicode normal forms makes of a name. */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}
