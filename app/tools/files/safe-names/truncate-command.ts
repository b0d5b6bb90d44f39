import type { Command } from 'commander';
import { SHORT_NAME_BYTES } from '../../../contract/rename';
import { UsageError } from '../../../platform/errors';
import { addExamples, integer } from '../../../platform/terminal/command';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import { terminalJob } from '../../../platform/terminal/file-report';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../../platform/terminal/history-options';
import { runRenames } from '../moves/terminal';
import { planShortNames } from './plan';

interface Options extends HistoryOptions {
  maxLen: number;
  ignoreSuffixes?: boolean;
  quiet?: boolean;
  rename?: boolean;
}

async function rnmTrunc(paths: string[], options: Options): Promise<void> {
  if (await handleHistory('rnm-trunc', options, paths)) return;
  if (paths.length === 0) throw new UsageError('give the folders to look through; see --help');
  const { maxLen: limit, ignoreSuffixes = false, rename = false, quiet, json } = options;
  const job = terminalJob();
  const plan = planShortNames(exactArguments(paths), { kind: 'short', limit, ignoreSuffixes }, job);
  await runRenames(plan, job, { apply: rename, json, quiet, toApply: '-x renames them' });
}

export function define(command: Command): void {
  command
    .argument('[DIR...]', 'folders to look through, or files')
    .option(
      '-l, --max-len <BYTES>',
      'the longest name, in UTF-8',
      integer(SHORT_NAME_BYTES.least),
      SHORT_NAME_BYTES.usual,
    )
    .option('--ignore-suffixes', 'cut the end of a name, extension and all')
    .option('-q, --quiet', 'print nothing')
    .option('-x, --rename', 'rename them; without it they are only listed')
    .action(rnmTrunc);
  addHistoryOptions(command);
  addExamples(command, [
    ['rnm-trunc ~/Downloads', 'List the names that are over 240 bytes'],
    ['rnm-trunc -x -l 143 ~/Private', 'Shorten them to what eCryptfs can hold'],
  ]);
}
