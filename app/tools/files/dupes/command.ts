import { Option, type Command } from 'commander';
import type { DupeChoice } from '../../../contract/files';
import { UsageError } from '../../../platform/errors';
import { addExamples, integer, repeatable } from '../../../platform/terminal/command';
import { isWithin, realPath } from '../../../platform/files/paths';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../../platform/terminal/history-options';
import {
  complain,
  countOf,
  printJson,
  printLines,
  remark,
  reportOutcome,
  shortSize,
  terminalJob,
  visible,
} from '../../../platform/terminal/file-report';
import { bytesToFree, choose, type Verdict } from './choose';
import { findDupes, sizeOf, type Copy } from './find';

const ACTIONS = ['trash', 'hardlink', 'symlink'] as const;

interface Options extends HistoryOptions, Partial<Record<DupeChoice['action'], boolean>> {
  keep: DupeChoice['keep'];
  keepPath?: string[];
  minSize: number;
  dryRun?: boolean;
}

/** In a set with a copy at or under one of these paths, those copies stay and no others. */
function keepUnder(paths: string[], sets: Copy[][]): DupeChoice['byHand'] {
  const isKept = (copy: Copy) =>
    [copy.path, ...copy.links].some((name) => paths.some((kept) => isWithin(kept, name)));
  const decided = sets.filter((set) => set.some(isKept)).flat();
  return Object.fromEntries(decided.map((copy) => [copy.path, isKept(copy)]));
}

function summarise({ set, removed }: Verdict) {
  const going = new Set(removed);
  const names = (copies: Copy[]) => copies.flatMap(({ path, links }) => [path, ...links]);
  const keep = names(set.filter((copy) => !going.has(copy)));
  return { size: sizeOf(set), blake3: set[0]?.digest, keep, extra: names(removed) };
}

function describeSet({ size, keep, extra }: ReturnType<typeof summarise>): string {
  const lines = (word: string, files: string[]) =>
    files.map((file) => `${word} ${visible(file)}\n`);
  return [`${shortSize(size)} each\n`, ...lines('  keep ', keep), ...lines('  extra', extra)].join(
    '',
  );
}

async function dupes(paths: string[], options: Options): Promise<void> {
  if (await handleHistory('dupes', options, paths)) return;
  const [action, another] = ACTIONS.filter((name) => options[name]);
  if (another) throw new UsageError('choose one of --trash, --hardlink and --symlink');
  if (action && paths.length === 0) throw new UsageError(`--${action} needs the folders by name`);
  const keptPaths = exactArguments(options.keepPath ?? []).map(realPath);
  const job = terminalJob();
  const folders = paths.length > 0 ? exactArguments(paths) : ['.'];
  const { sets, problems } = await findDupes(folders, options.minSize, job);
  const byHand = keepUnder(keptPaths, sets);
  const verdicts = choose(sets, { keep: options.keep, byHand });
  // The work comes first: a closed pipe ends the command at its next output.
  const outcome =
    action && !options.dryRun
      ? await (await import('./remove')).removeDupes(verdicts, action, job)
      : undefined;
  const summaries = verdicts.map(summarise);
  if (options.json) await printJson({ sets: summaries, ...outcome });
  else await printLines(summaries, describeSet);
  for (const { path, reason } of problems) complain(path, reason);
  if (outcome) reportOutcome('dupes', outcome);
  else if (!options.json) {
    const extra = shortSize(bytesToFree(verdicts));
    remark(undefined, `${countOf(sets.length, 'set')} of duplicates, ${extra} in extra copies`);
  }
}

export function define(command: Command): void {
  const rules = ['oldest', 'newest', 'shortest', 'first'];
  command
    .argument('[PATH...]', 'folders and files (default: this folder)')
    .addOption(new Option('-k, --keep <RULE>', 'the copy to keep').choices(rules).default('oldest'))
    .option('--keep-path <PATH>', 'keep the copies at or under this path; repeatable', repeatable)
    .option('--min-size <BYTES>', 'ignore smaller files', integer(0), 1)
    .option('--trash', 'move the extra copies to the trash')
    .option('--hardlink', 'turn the extra copies into hard links')
    .option('--symlink', 'turn the extra copies into symbolic links')
    .option('-p, --dry-run', 'only list, whatever else is asked')
    .action(dupes);
  addHistoryOptions(command);
  addExamples(command, [
    ['dupes ~/Pictures', 'List the duplicates'],
    ['dupes --keep first --trash ~/Pictures ~/Downloads', 'Prefer the copies in the first folder'],
    ['dupes --undo', 'Bring them back'],
  ]);
}
