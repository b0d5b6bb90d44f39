import fs from 'node:fs';
import path from 'node:path';
import { Failure } from '../../../../platform/errors';
import { readDpkg, readMd5sums } from './dpkg';
import type { PackageFiles } from './manifest';
import { isPacmanPackage, readPacman, readPacmanPackage } from './pacman';
import type { Root } from './root';

const USUAL_DATABASES = ['/var/lib/pacman/local', '/var/lib/dpkg'];

const isDpkg = (folder: string) => fs.existsSync(path.join(folder, 'status'));

function readFolder(folder: string): PackageFiles[] {
  if (isDpkg(folder)) return readDpkg(folder);
  if (isPacmanPackage(folder)) return [readPacmanPackage(path.join(folder, 'mtree'))];
  const local = path.join(folder, 'local');
  return readPacman(fs.existsSync(local) ? local : folder);
}

function readManifest(file: string): PackageFiles[] {
  const { dir, name, ext } = path.parse(path.resolve(file));
  if (ext !== '.md5sums' && ext !== '.list' && name !== 'md5sums') return [readPacmanPackage(file)];
  const known = isDpkg(path.dirname(dir)) ? readDpkg(path.dirname(dir)) : [];
  return [known.find(({ stem }) => stem === path.join(dir, name)) ?? readMd5sums(file)];
}

/** The packages that pacman and dpkg have installed in a system. */
export function installedIn(root: Root): PackageFiles[] {
  const packages = USUAL_DATABASES.map((folder) => root.onDisk(root.follow(folder)))
    .filter((folder) => fs.existsSync(folder))
    .flatMap(readFolder);
  if (packages.length > 0) return packages;
  throw new Failure(`neither pacman nor dpkg has installed anything in ${root.folder}`);
}

export function packageNamed(root: Root, name: string): PackageFiles[] {
  const found = installedIn(root).filter(
    (one) => one.name === name || one.name.startsWith(`${name}:`),
  );
  if (found.length > 0) return found;
  throw new Failure(`no package named ${name} is installed`);
}

/** `where` is a database, a package's folder, a manifest, or without a slash a package's name. */
export function openPackages(root: Root, where: string | undefined): PackageFiles[] {
  if (!fs.statSync(root.folder).isDirectory()) throw new Failure(`${root.folder} is not a folder`);
  if (where === undefined) return installedIn(root);
  if (!where.includes('/') && !fs.existsSync(where)) return packageNamed(root, where);
  const packages = fs.statSync(where).isDirectory() ? readFolder(where) : readManifest(where);
  if (packages.length === 0) throw new Failure(`${where} holds no packages of pacman or dpkg`);
  return packages;
}

/** The package of each of these files that has one, whichever links lead to it. */
export function findOwners(root: Root, files: string[]): Map<string, string> {
  const placesOf = (file: string) => [root.locate(file), root.follow(file)];
  const names = new Set(files.flatMap(placesOf).map((place) => path.basename(place)));
  const byPlace = new Map<string, string>();
  for (const one of installedIn(root)) {
    for (const file of one.paths()) {
      if (names.has(file.slice(file.lastIndexOf('/') + 1)))
        byPlace.set(root.locate(file), one.name);
    }
  }
  return new Map(
    files.flatMap((file) => {
      const owner = placesOf(file)
        .map((place) => byPlace.get(place))
        .find(Boolean);
      return owner ? [[file, owner] as const] : [];
    }),
  );
}
