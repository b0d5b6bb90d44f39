import path from 'node:path';
import { Option, type Command } from 'commander';
import type { BatchSummary } from '../../contract/files';
import { Failure, UsageError } from '../errors';
import { filesOf, type Step } from '../journal/steps';
import { localTime } from '../text/local-time';
import {
  complain,
  countOf,
  printJson,
  printLines,
  remark,
  terminalJob,
  visible,
} from './file-report';

export interface HistoryOptions {
  undo?: string | true;
  history?: boolean;
  json?: boolean;
}

/** The options that every command that changes files has. */
export function addHistoryOptions(command: Command): void {
  const undo = new Option('--undo [BATCH]', "take a batch back; by default this command's latest");
  command
    .addOption(undo.conflicts(['dryRun', 'history']))
    .option('--history', "list this command's batches")
    .option('--json', 'print JSON');
}

function describeBatch({ id, time, state, files, folder }: BatchSummary): string {
  const what = `${countOf(files, 'file')} in ${visible(folder)}`;
  return `${id}  ${localTime(Date.parse(time))}  ${state.padEnd(13)}  ${what}`;
}

function describeUndone(step: Step): string {
  if (['create', 'copy', 'folder'].includes(step.kind)) return `removed ${visible(step.path)}`;
  if (step.kind === 'move')
    return [step.to, step.path].map((file) => visible(path.basename(file))).join(' -> ');
  return filesOf(step)
    .map((file) => `restored ${visible(file)}`)
    .join('\n');
}

/** Serves `--undo` and `--history`, and says whether one of them was asked for. */
export async function handleHistory(tool: string, options: HistoryOptions, operands: string[]) {
  const { undo, history, json } = options;
  if (undo === undefined && !history) return false;
  if (operands.length > 0) throw new UsageError('--undo and --history take no files');
  const { listBatches, undoBatch } = await import('../journal/history');
  const { batches, problems } = listBatches();
  for (const problem of problems) remark(undefined, problem);
  const own = batches.filter((batch) => batch.tool === tool);
  if (history) {
    await (json ? printJson(own) : printLines(own, describeBatch));
    return true;
  }
  // The batch that cannot be read may be the latest.
  if (undo === true && problems.length > 0) throw new Failure('name the batch; see --history');
  const id = undo === true ? own.find(({ state }) => state !== 'undone')?.id : undo;
  if (id === undefined) throw new Failure('there is nothing to undo');
  const { restored, ...outcome } = await undoBatch(id, terminalJob());
  await (json ? printJson(outcome) : printLines(restored, describeUndone));
  for (const problem of outcome.problems) complain(problem.path, problem.reason);
  return true;
}
