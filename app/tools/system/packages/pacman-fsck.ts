import type { Command } from 'commander';
import { DIFFERENCES, type Difference } from '../../../contract/system-files';
import { UsageError } from '../../../platform/errors';
import { addExamples, repeatable } from '../../../platform/terminal/command';
import { print, warn } from '../../../platform/terminal/output';
import { compileRegex } from '../../../platform/text/regex';
import { nameMatcher } from '../../../platform/text/regex-guard';
import { printLines } from '../print-lines';
import { openPackages } from './files/database';
import { Root } from './files/root';
import { verifyPackage } from './files/verify';

interface Options {
  root: string;
  pacmanPath?: string;
  skipErr?: string[];
  skipPrefix?: string[];
  skipRe?: string[];
  verbose?: boolean;
  json?: boolean;
}

const SKIPPABLE = ['nx', 'access', 'nohash', 'parse'];

/** As in fgtk, one value may hold several, with spaces between. */
const wordsIn = (values: string[] = []) => values.flatMap((value) => value.match(/\S+/g) ?? []);

function pathFilter({ skipPrefix, skipRe = [] }: Options): (path: string) => boolean {
  const prefixes = wordsIn(skipPrefix).map((prefix) => prefix.replace(/^\/*/, '/'));
  const matches = nameMatcher(
    skipRe.map((pattern) => compileRegex(pattern)),
    warn,
  );
  return (path) => prefixes.some((prefix) => path.startsWith(prefix)) || matches(path) !== false;
}

function formatDifference({ kind, path, package: name, isConfig, reason }: Difference): string {
  const what = [path, reason].filter(Boolean).join(': ');
  return `${DIFFERENCES[kind].padEnd(11)} ${what} (${name}${isConfig ? ', config' : ''})`;
}

async function fsck(options: Options): Promise<void> {
  const silenced = wordsIn(options.skipErr).map((kind) => kind.toLowerCase());
  const unknown = silenced.find((kind) => !SKIPPABLE.includes(kind));
  if (unknown) throw new UsageError(`-s takes ${SKIPPABLE.join(', ')}; not "${unknown}"`);
  const skips = pathFilter(options);
  const root = new Root(options.root);
  const packages = openPackages(root, options.pacmanPath);
  const all: Difference[][] = [];
  for (const [index, one] of packages.entries()) {
    if (options.verbose) warn(`[${index + 1}/${packages.length}] ${one.name}`);
    const found = verifyPackage(root, one, skips).filter(({ kind }) => !silenced.includes(kind));
    if (found.length > 0) process.exitCode = 1;
    if (options.json) all.push(found);
    else await printLines(found.map(formatDifference));
  }
  if (options.json) await print(`${JSON.stringify(all.flat())}\n`);
}

export function define(command: Command): void {
  command
    .option('-r, --root <DIR>', 'the system to check', '/')
    .option(
      '-p, --pacman-path <PATH>',
      "a database, one package's folder or manifest, or a package's name",
    )
    .option('-x, --skip-prefix <PREFIX>', 'skip the paths that start so', repeatable)
    .option('-X, --skip-re <REGEX>', 'skip the paths that match', repeatable)
    .option(
      '-s, --skip-err <KIND>',
      'say nothing of nx (missing), access, nohash or parse',
      repeatable,
    )
    .option('-v, --verbose', 'name each package in turn, on stderr')
    .option('--json', 'print a JSON array')
    .addHelpText(
      'after',
      "\nIt reads pacman's and dpkg's databases, and exits 1 if it reports anything.",
    )
    .action(fsck);
  addExamples(command, [
    ['pacman-fsck -x /etc/ -s nx', 'Which installed files were changed, other than configs?'],
    ['pacman-fsck -p openssh-server', 'Check one package'],
    ['pacman-fsck -r /mnt/rescue', 'Check a system that is mounted here'],
  ]);
}
