import { Argument, type Command } from 'commander';
import type { Library } from '../../../contract/system-files';
import { describeError } from '../../../platform/errors';
import { addExamples } from '../../../platform/terminal/command';
import { print, warn } from '../../../platform/terminal/output';
import { printLines } from '../print-lines';
import { findProgram } from './find-program';
import { withPackages } from './owners';
import { createResolver } from './resolve';

const MODES = {
  'objdump-deps': { deep: false, packages: false },
  'ldd-deep': { deep: true, packages: false },
  'objdump-pkgs': { deep: false, packages: true },
  'ldd-deep-pkgs': { deep: true, packages: true },
};

const distinct = (names: (string | undefined)[]) =>
  [...new Set(names.flatMap((name) => name ?? []))].sort();

function complain(message: string): void {
  warn(message);
  process.exitCode = 1;
}

async function elfDeps(mode: keyof typeof MODES, files: string[], options: { json?: boolean }) {
  const { deep, packages } = MODES[mode];
  const librariesOf = createResolver();
  const found = files.flatMap((file): Library[] => {
    try {
      const all = librariesOf(file.includes('/') ? file : findProgram(file));
      if (all.length === 0) warn(`${file} needs no libraries`);
      return all.filter(({ direct }) => deep || direct);
    } catch (error) {
      complain(describeError(error));
      return [];
    }
  });
  const libraries = packages ? withPackages(found) : found;
  const missing = libraries.filter(({ path }) => !path);
  distinct(
    missing.map(({ name, neededBy }) => `${name} is not found; ${neededBy} needs it`),
  ).forEach(complain);
  const unowned = packages ? libraries.filter((library) => !library.package) : [];
  for (const path of distinct(unowned.map((library) => library.path)))
    warn(`no package owns ${path}`);
  if (options.json) await print(`${JSON.stringify(libraries)}\n`);
  else
    await printLines(
      distinct(libraries.map((library) => (packages ? library.package : library.path))),
    );
}

export function define(command: Command): void {
  command
    .addArgument(new Argument('<MODE>', 'what to list').choices(Object.keys(MODES)))
    .argument(
      '<FILE...>',
      'programs, also by their name on PATH, or libraries; none of them is run',
    )
    .option('--json', 'print a JSON array, with what needs each library')
    .addHelpText(
      'after',
      `
Modes:
  objdump-deps   the libraries that the files name themselves
  ldd-deep       those, all that they need in turn, and the loader
  objdump-pkgs   the packages of the former, by pacman or dpkg
  ldd-deep-pkgs  the packages of the latter

A library that is not found is named on stderr, and the status is then 1.`,
    )
    .action(elfDeps);
  addExamples(command, [
    ['elf-deps ldd-deep ./server', 'What must be copied into a container with it?'],
    ['elf-deps objdump-pkgs ./server', 'Which packages should its own depend on?'],
  ]);
}
