// What an installation's node_modules should hold, by package.json and the lock file.
import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { ROOT } from '../support/files';

const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), 'utf8'));

export const DEPENDENCIES = Object.keys(readJson(ROOT, 'package.json').dependencies);

/** The manifest of each package in a node_modules folder. */
export function packagesIn(cwd) {
  return globSync(['*/package.json', '@*/*/package.json'], { cwd }).map((file) =>
    readJson(cwd, file),
  );
}

/** The names of those that are built for another system, processor or C library. */
export function foreignPackages(packages) {
  const here = { os: process.platform, cpu: process.arch, libc: 'glibc' };
  const fits = (one) => Object.keys(here).every((key) => one[key]?.includes(here[key]) ?? true);
  return packages.filter((one) => !fits(one)).map(({ name }) => name);
}

/** The names of those that no dependency needs. */
export function toolsOfBuild(packages) {
  const locked = readJson(ROOT, 'package-lock.json').packages;
  return packages.map(({ name }) => name).filter((name) => locked[`node_modules/${name}`].dev);
}
