// Finds libraries in the order that ld.so(8) describes, without running anything.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Library } from '../../../contract/system-files';
import { realPath } from '../../../platform/files/paths';
import { ifReadable } from '../proc';
import { readElf, type Elf } from './headers';
import { readLoaderCache } from './loader-cache';

interface Loaded {
  path: string;
  elf: Elf;
  /** What first needed it. */
  by?: Loaded;
}

/** What `$LIB` stands for differs between systems. Only a file for the right machine is taken. */
function libFolders(): string[] {
  const names = ifReadable(() => fs.readdirSync('/usr/lib')) ?? [];
  const byMachine = names.filter((name) => name.includes('-linux-')).map((name) => `lib/${name}`);
  return [...byMachine, 'lib64', 'lib32', 'lib'];
}

export function createResolver(libraryPath = process.env.LD_LIBRARY_PATH) {
  const cache = readLoaderCache();
  const libs = libFolders();
  const defaults = libs.flatMap((lib) => [`/${lib}`, `/usr/${lib}`]);

  function expand(text: string, { path: file }: Loaded): string[] {
    const token = (name: string) => new RegExp(`\\$(${name}\\b|\\{${name}\\})`, 'g');
    const known = text
      .replace(token('ORIGIN'), () => path.dirname(file))
      .replace(token('PLATFORM'), os.machine());
    return [...new Set(libs.map((lib) => known.replace(token('LIB'), lib)))];
  }

  function candidatesFor(name: string, by: Loaded): string[] {
    if (name.includes('/')) return expand(name, by);
    const foldersIn = (list: string | undefined, owner: Loaded) =>
      list ? list.split(':').flatMap((folder) => expand(folder || '.', owner)) : [];
    const chain = [by];
    for (let one = by.by; one; one = one.by) chain.push(one);
    // RPATH is inherited, and RUNPATH is not. An object that has the latter has none of the former.
    const inherited =
      by.elf.runpath === undefined ? chain.filter(({ elf }) => elf.runpath === undefined) : [];
    const own = [
      ...inherited.flatMap((one) => foldersIn(one.elf.rpath, one)),
      ...foldersIn(libraryPath?.replaceAll(';', ':'), chain.at(-1) ?? by),
      ...foldersIn(by.elf.runpath, by),
    ];
    const within = (folder: string) => `${folder}/${name}`;
    const system = [...(cache.get(name) ?? []), ...defaults.map(within)];
    const isDefault = (file: string) => defaults.includes(path.dirname(file));
    return [...own.map(within), ...system.filter((file) => !by.elf.noDefaults || !isDefault(file))];
  }

  function load(candidates: string[], by: Loaded): Loaded | undefined {
    for (const file of candidates) {
      const elf = ifReadable(() => readElf(file));
      if (elf?.target !== by.elf.target) continue;
      // After a link, `..` does not lead back.
      const folder = file.includes('/../') ? realPath(path.dirname(file)) : path.dirname(file);
      return { path: path.resolve(folder, path.basename(file)), elf, by };
    }
    return undefined;
  }

  /** Every library that a file needs, nearest first, and its loader. */
  return function librariesOf(file: string): Library[] {
    const elf = readElf(file);
    // A program's `$ORIGIN` is where it really lies; a library's is where it was found.
    const main = { elf, path: elf.interpreter ? realPath(file) : path.resolve(file) };
    // A library names no loader, and would be given this system's.
    const loaderPath = elf.interpreter ?? ifReadable(() => readElf('/bin/sh').interpreter);
    const loader = loaderPath === undefined ? undefined : load([loaderPath], main);
    const byName = new Map<string | undefined, Loaded>([[elf.soname, main]]);
    if (loader) byName.set(loader.elf.soname, loader);

    const libraries = new Map<string, Library>();
    const queue: Loaded[] = [main];
    for (const by of queue) {
      for (const name of by.elf.needed.filter((needed) => !libraries.has(needed))) {
        const found = byName.get(name) ?? load(candidatesFor(name, by), by);
        if (found === main) continue;
        const neededBy = path.basename(by.path);
        libraries.set(name, { name, path: found?.path, neededBy, direct: by === main });
        if (!found) continue;
        if (!byName.has(found.elf.soname)) byName.set(found.elf.soname, found);
        queue.push(found);
      }
    }
    if (elf.interpreter && !(loader && queue.includes(loader))) {
      const [name, neededBy] = [elf.interpreter, path.basename(main.path)];
      libraries.set(name, { name, path: loader?.path, neededBy, direct: false });
    }
    return [...libraries.values()];
  };
}
