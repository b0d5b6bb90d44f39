import path from 'node:path';
import { Option, type Command } from 'commander';
import { nameCase, nameOrder, type PatternNames } from '../../../contract/rename';
import { UsageError } from '../../../platform/errors';
import type { SyncJob } from '../../../platform/sync-job';
import { addExamples, integer, repeatable } from '../../../platform/terminal/command';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import { terminalJob } from '../../../platform/terminal/file-report';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../../platform/terminal/history-options';
import type { RenamePlan } from '../moves/plan';
import { runRenames } from '../moves/terminal';
import { planPatternNames } from './plan';

const FIELD_HELP = `
The new name may hold:
  $1 \\1 {1} {NAME}  a group of the regex; {1:3} pads a number with zeros
  {name} {ext} {parent} {size}
  {n} {n:3}         a counter
  {date} {created} {now} {taken}, as in {taken:YYYY-MM-DD_HH.mm.ss}
  {camera} {make} {lens} {iso} {width} {height}
  {title} {artist} {albumartist} {album} {track} {disc} {year} {genre}
  {hash} {sha256} {md5} {blake3}; {hash:8} takes the first 8 characters
  {taken?date}      the first of these that the file has
  {name|lower}      also upper, title, kebab, snake, ascii and trim
  /                 a subfolder, which is made`;

interface Options
  extends
    HistoryOptions,
    Pick<
      PatternNames,
      | 'ignoreCase'
      | 'case'
      | 'hidden'
      | 'exclude'
      | 'sort'
      | 'reverse'
      | 'start'
      | 'step'
      | 'pair'
      | 'moveDir'
    > {
  find?: string[];
  replace?: string[];
  csv?: string;
  exec?: boolean;
  dryRun?: boolean;
  quiet?: boolean;
  stringMode?: boolean;
  ignoreExt?: boolean;
  replaceLimit?: number;
  recursive?: boolean;
  maxDepth?: number;
  includeDir?: boolean;
  onlyDir?: boolean;
  perFolder?: boolean;
  fixConflicts?: boolean;
}

/** With `-f`, `-r` or `--case`, every argument is a path. */
function splitArguments(args: string[], { find = [], replace = [], case: newCase }: Options) {
  if (find.length > 0 || replace.length > 0 || newCase) {
    const length = Math.max(find.length, replace.length);
    const rules = Array.from({ length }, (_, at) => ({
      find: find[at] ?? '',
      replacement: replace[at] ?? '',
    }));
    return { rules, paths: args };
  }
  const [first, replacement, ...paths] = args;
  if (first === undefined || replacement === undefined)
    throw new UsageError('give what to find and its replacement; see --help');
  return { rules: [{ find: first, replacement }], paths };
}

async function plan(args: string[], options: Options, job: SyncJob): Promise<RenamePlan> {
  const { csv: file, fixConflicts: numberClashes = false } = options;
  if (file !== undefined) {
    const { planListedNames } = await import('./from-csv');
    const folders = args.length > 0 ? exactArguments(args) : [path.dirname(file)];
    return planListedNames(folders, { kind: 'list', file, numberClashes }, job);
  }
  const { rules, paths } = splitArguments(args, options);
  const method: PatternNames = {
    ...options,
    kind: 'pattern',
    rules,
    literal: options.stringMode,
    keepExtension: options.ignoreExt,
    limit: options.replaceLimit,
    targets: options.onlyDir ? 'folders' : options.includeDir ? 'both' : 'files',
    depth: options.maxDepth ?? (options.recursive ? 0 : 1),
    countPerFolder: options.perFolder,
    numberClashes,
  };
  return planPatternNames(paths.length > 0 ? exactArguments(paths) : ['.'], method, job);
}

async function rename(args: string[], options: Options): Promise<void> {
  if (await handleHistory('rename', options, args)) return;
  const job = terminalJob();
  const { exec = false, dryRun, json, quiet } = options;
  await runRenames(await plan(args, options, job), job, {
    apply: exec && !dryRun,
    json,
    quiet,
    toApply: '-x renames them',
    toAvoidClash: '-F numbers them',
  });
}

export function define(command: Command): void {
  command
    .usage(
      '[options] REGEX NEW [PATH...]\n       sysdeck rename [options] [-f REGEX] [-r NEW] [PATH...]',
    )
    .argument('[ARG...]', 'files, and folders to look in (default: this folder)')
    .option('-f, --find <REGEX>', 'what to replace (default: the name); repeatable', repeatable)
    .option('-r, --replace <NEW>', 'what takes its place; one for each -f', repeatable)
    .addOption(
      new Option('--csv <FILE>', 'take old and new names from its first two columns').conflicts([
        'find',
        'replace',
        'case',
        'pair',
        'moveDir',
        'exclude',
      ]),
    )
    .option('-x, --exec', 'rename; without it the names are only printed')
    .option('-p, --dry-run', 'only print, whatever else is asked')
    .addOption(new Option('-c, --case <CASE>', 'change the case last').choices(nameCase.options))
    .option('-i, --ignore-case', 'match upper and lower case alike')
    .option('-s, --string-mode', 'find plain text rather than a regex')
    .option('-e, --ignore-ext', 'leave extensions as they are')
    .option(
      '-l, --replace-limit <N>',
      'replace only the first N matches, or the last -N',
      integer(-255, 255),
    )
    .option('-R, --recursive', 'look in subfolders too')
    .option('-m, --max-depth <N>', 'look through N levels of folders', integer(1))
    .option('-d, --include-dir', 'rename folders too')
    .option('-D, --only-dir', 'rename only folders')
    .option('-H, --hidden', 'include hidden files and folders')
    .option('-E, --exclude <REGEX>', 'leave out names that match; repeatable', repeatable)
    .addOption(
      new Option('--sort <BY>', 'the order of counting (default: name)').choices(nameOrder.options),
    )
    .option('--reverse', 'count from the last')
    .option('--start <N>', 'the first number (default: 1)', integer(0))
    .option('--step <N>', 'count in steps of N', integer(1))
    .option('--per-folder', 'count afresh in each folder')
    .option('--pair', 'keep IMG.jpg, IMG.raw and IMG.xmp under one name')
    .option('-F, --fix-conflicts', 'number a name that is taken: name (2).ext')
    .option('-t, --move-dir <DIR>', 'move the files into this folder')
    .option('-q, --quiet', 'print only errors')
    .addHelpText('after', FIELD_HELP)
    .action(rename);
  addHistoryOptions(command);
  addExamples(command, [
    ["rename ' ' _", 'See the names in this folder with underscores for spaces; add -x to rename'],
    [String.raw`rename 'ep(\d+)' 'E{1:2}' Series`, 'Pad episode numbers'],
    [
      "rename -r '{taken:YYYY/MM-DD}_{n:3}' --sort taken --pair DCIM",
      'File photos by the day taken',
    ],
    ['rename --undo', 'Take the latest batch back'],
  ]);
}
