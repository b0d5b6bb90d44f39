import path from 'node:path';
import type { Command } from 'commander';
import { USUAL_FOLDERS } from '../../../contract/system-files';
import { addExamples } from '../../../platform/terminal/command';
import { print, warn } from '../../../platform/terminal/output';
import { printLines } from '../print-lines';
import { openPackages } from './files/database';
import { Root } from './files/root';
import { findUnowned } from './files/unowned';

interface Options {
  root?: string;
  pacmanPath?: string;
  fold?: boolean;
  null?: boolean;
  json?: boolean;
}

async function extraFiles(given: string[], options: Options): Promise<void> {
  const root = new Root(options.root);
  const folders = given.map((folder) => path.resolve(options.root ? '/' : '.', folder));
  const packages = openPackages(root, options.pacmanPath);
  const { paths, problems } = findUnowned(root, packages, { folders, fold: options.fold ?? false });
  problems.forEach(warn);
  if (problems.length > 0) process.exitCode = 1;
  if (options.json) await print(`${JSON.stringify(paths)}\n`);
  else await printLines(paths, options.null ? '\0' : '\n');
}

export function define(command: Command): void {
  command
    .argument('[DIR...]', `where to look (default: ${USUAL_FOLDERS.join(' ')})`)
    .option('-r, --root <DIR>', 'a system that is mounted there; each DIR is then inside it')
    .option('-p, --pacman-path <PATH>', "the database (default: the system's own)")
    .option('--fold', 'print a folder that no package owns, but not what is in it')
    .option('-0, --null', 'end each path with NUL')
    .option('--json', 'print a JSON array')
    .addHelpText(
      'after',
      "\nIt reads pacman's and dpkg's databases, and exits 1 if a folder cannot be read.",
    )
    .action(extraFiles);
  addExamples(command, [
    ['pacman-extra-files /etc', 'Which configs were added by hand or by scripts?'],
    ['pacman-extra-files --fold /usr /opt', 'What was installed past the package manager?'],
  ]);
}
