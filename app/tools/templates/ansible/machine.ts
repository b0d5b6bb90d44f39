// The filters and tests that ask this machine about a path, without reading the file.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fail } from '../../../jinja/errors';
import { expectString } from '../../../jinja/values/model';
import { lookUp, takes, type Natives } from '../../../jinja/values/signature';
import { compareText } from '../../../jinja/values/strings';
import { isSameFile } from '../../../platform/files/stamp';
import type { Folders } from '../folders';

export function expandHome(file: string): string {
  if (/^~[^/]/.test(file)) fail(`another user's home, as in ${file}, is not available`);
  return file.replace(/^~/, () => os.homedir());
}

function statusOf(
  file: string,
  stat: (file: string) => fs.Stats = fs.statSync,
): fs.Stats | undefined {
  try {
    return stat(file);
  } catch {
    // To Python, whatever cannot be looked at is not there.
    return undefined;
  }
}

/** The files in a folder whose names fit a pattern with `*`, `?` and `[…]`, in name order. */
export function globFiles(folder: string, pattern: string): string[] {
  const source = pattern.replace(/\[(!?)([^\]]+)\]|\W/gu, (sign, not: string, members?: string) => {
    if (members !== undefined) return `[${not ? '^' : ''}${members.replace(/[\\^[]/g, '\\$&')}]`;
    return sign === '*' ? '.*' : sign === '?' ? '.' : `[${sign.replace(/[\\^[\]]/, '\\$&')}]`;
  });
  const fits = new RegExp(`^${pattern.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 'su');
  const files = fs
    .readdirSync(folder)
    .filter((name) => fits.test(name))
    .sort(compareText);
  return files.map((name) => path.join(folder, name)).filter((file) => statusOf(file)?.isFile());
}

/** Follows links as far as the path exists. */
function realPath(file: string): string {
  const parent = path.dirname(file);
  if (statusOf(file) || parent === file) return fs.realpathSync.native(file);
  return path.join(realPath(parent), path.basename(file));
}

const asks = (test: (file: string) => boolean | undefined) =>
  takes('', (file) => test(expectString(file)) ?? false);

const directory = asks((file) => statusOf(file)?.isDirectory());
const file = asks((name) => statusOf(name)?.isFile());
const link = asks((name) => statusOf(name, fs.lstatSync)?.isSymbolicLink());
const sameFile = takes('other', (...names) => {
  const [a = '', b = ''] = names
    .map(expectString)
    .map((name) => (statusOf(name) ? name : fail(`${name} is not there`)));
  return isSameFile(a, b);
});
const mount = asks((name) => {
  const [own, above] = [statusOf(name, fs.lstatSync), statusOf(`${name}/..`)];
  return own?.isDirectory() && (own.dev !== above?.dev || isSameFile(name, `${name}/..`));
});

const TESTS: Natives = {
  directory,
  is_dir: directory,
  file,
  is_file: file,
  link,
  is_link: link,
  exists: asks((name) => statusOf(name) !== undefined),
  link_exists: asks((name) => statusOf(name, fs.lstatSync) !== undefined),
  same_file: sameFile,
  is_same_file: sameFile,
  mount,
  is_mount: mount,
};

export function machineLibrary(folders: Folders): Record<'filters' | 'tests', Natives> {
  const filters: Natives = {
    expanduser: takes('', (value) => expandHome(expectString(value))),
    expandvars: takes('', (value) =>
      expectString(value).replace(
        /\$(?:(\w+)|\{([^}]*)\})/g,
        (whole, bare?: string, braced?: string) =>
          lookUp(process.env, bare ?? braced ?? '') ?? whole,
      ),
    ),
    realpath: takes('', (value) => realPath(expectString(value) || '.')),
    fileglob: takes('', (value) => {
      const [folder, names] = [
        path.dirname(expectString(value)),
        path.basename(expectString(value)),
      ];
      if (/[*?[]/.test(folder)) fail('only the last part of the path may be a pattern');
      const [found] = folders.find(path.resolve(folder), []);
      return found !== undefined && statusOf(found)?.isDirectory() ? globFiles(folder, names) : [];
    }),
  };
  return { filters, tests: TESTS };
}
