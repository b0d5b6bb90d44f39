// Python's `posixpath` and `ntpath`, whatever system this runs on.
import { posix } from 'node:path';
import { fail } from '../../errors';
import { expectString, itemsOf, Tuple, type Value } from '../../values/model';
import { takes, type Natives } from '../../values/signature';

const DRIVE =
  /^(?:[\\/]{2}\?[\\/]UNC[\\/][^\\/]*(?:[\\/][^\\/]*)?|[\\/]{2}[^\\/]*(?:[\\/][^\\/]*)?|.:)/isu;

export function joinPath(parts: string[]): string {
  return parts.reduce((path, part) => {
    if (part.startsWith('/')) return part;
    return path === '' || path.endsWith('/') ? path + part : `${path}/${part}`;
  }, '');
}

function splitDrive(value: Value): [string, string] {
  const path = expectString(value);
  const drive = DRIVE.exec(path)?.[0] ?? '';
  return [drive, path.slice(drive.length)];
}

export const PATH_FILTERS: Natives = {
  path_join: takes('', (value) => {
    const parts = (itemsOf(value) ?? [value]).map(expectString);
    return parts.length > 0 ? joinPath(parts) : fail('there is nothing to join');
  }),
  splitext: takes('', (value) => {
    const path = expectString(value);
    const ending = /(?<=[^./][^/]*)\.[^./]*$/.exec(path)?.[0] ?? '';
    return new Tuple([path.slice(0, path.length - ending.length), ending]);
  }),
  relpath: takes('start?', (value, start = '.') => {
    const path = expectString(value) || fail('the path is empty');
    return posix.relative(expectString(start ?? '.'), path) || '.';
  }),
  win_splitdrive: takes('', (value) => new Tuple(splitDrive(value))),
  win_basename: takes('', (value) => splitDrive(value)[1].replace(/^.*[\\/]/s, '')),
  win_dirname: takes('', (value) => {
    const [drive, path] = splitDrive(value);
    return drive + path.replace(/[^\\/]*$/, '').replace(/(?<=[^\\/])[\\/]+$/, '');
  }),
};
