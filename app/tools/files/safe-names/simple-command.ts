import type { Command } from 'commander';
import { UsageError } from '../../../platform/errors';
import { addExamples } from '../../../platform/terminal/command';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import { terminalJob } from '../../../platform/terminal/file-report';
import {
  addHistoryOptions,
  handleHistory,
  type HistoryOptions,
} from '../../../platform/terminal/history-options';
import { runRenames } from '../moves/terminal';
import { planSimpleNames } from './plan';

interface Options extends HistoryOptions {
  verbose?: boolean;
  dryRun?: boolean;
  recursive?: boolean;
  fixConflicts?: boolean;
}

async function rnmSimple(paths: string[], options: Options): Promise<void> {
  if (await handleHistory('rnm-simple', options, paths)) return;
  if (paths.length === 0) throw new UsageError('give the files to rename; see --help');
  const { verbose, dryRun, json, recursive = false, fixConflicts = false } = options;
  const job = terminalJob();
  const plan = await planSimpleNames(
    exactArguments(paths),
    { kind: 'simple', recursive, numberClashes: fixConflicts },
    job,
  );
  await runRenames(plan, job, {
    apply: !dryRun,
    json,
    quiet: !verbose && !dryRun,
    toAvoidClash: '-F numbers them',
  });
}

export function define(command: Command): void {
  command
    .argument('[PATH...]', 'files and folders, whose own names are changed')
    .option('-v, --verbose', 'print the renames')
    .option('-n, --dry-run', 'print the renames and do none')
    .option('-R, --recursive', 'rename all that the folders hold instead, but not hidden files')
    .option('-F, --fix-conflicts', 'number a name that is taken')
    .action(rnmSimple);
  addHistoryOptions(command);
  addExamples(command, [
    ['rnm-simple -n *', 'See the new names'],
    ['rnm-simple -vR ~/Music', 'Make a tree fit for a FAT stick'],
    ['rnm-simple --undo', 'Take the latest batch back'],
  ]);
}
