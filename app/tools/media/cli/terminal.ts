import path from 'node:path';
import { Option, type Command } from 'commander';
import type { Recipe, WorkRow } from '../../../contract/media';
import { UsageError } from '../../../platform/errors';
import type { Job } from '../../../platform/service';
import { integer } from '../../../platform/terminal/command';
import { exactArguments } from '../../../platform/terminal/exact-arguments';
import {
  complain,
  printJson,
  printLines,
  remark,
  reportOutcome,
  visible,
} from '../../../platform/terminal/file-report';
import type { HistoryOptions } from '../../../platform/terminal/history-options';
import { runBatchHere, slowJob } from '../../../platform/terminal/slow-job';
import { makePlan, type PlanRequest } from '../plan/plan';
import { rowOf, type Task } from '../plan/task';
import { PlanRun } from '../run';
import { clock } from '../times';

export interface SharedOptions extends HistoryOptions {
  dstDir?: string;
  beside?: boolean;
  dryRun?: boolean;
  maxParallel?: number;
}

export interface Planned {
  recipe: Recipe;
  tasks: Task[];
  job: Job;
}

export function addFolderOptions(command: Command): Command {
  const beside = new Option('--beside', 'write beside each source, and walk folders');
  return command
    .option('-T, --dst-dir <DIR>', 'write into DIR, not the current folder')
    .addOption(beside.conflicts('dstDir'));
}

export const parallelOption = () =>
  new Option('-j, --max-parallel <N>', 'run N jobs at once (one a core)').argParser(
    integer(0, 256),
  );

export function folderOf({ dstDir = '.', beside }: SharedOptions): string | undefined {
  return beside ? undefined : path.resolve(dstDir);
}

/** A path from the current folder if it lies within, and on one line. */
export function shown(file: string): string {
  const relative = path.relative('.', file);
  return visible(relative.startsWith('..') ? file : relative);
}

export async function plan(request: PlanRequest): Promise<Planned> {
  if (request.paths.length === 0) throw new UsageError('name at least one file');
  const job = slowJob();
  const tasks = await makePlan({ ...request, paths: exactArguments(request.paths) }, job);
  if (tasks.length === 0) remark(undefined, 'no files were found');
  return { recipe: request.recipe, tasks, job };
}

/** Tells of the sources that are left out. A problem makes the command fail. */
export function reportLeftOut(tasks: Task[]): void {
  for (const { source, status, note } of tasks) {
    if (status === 'problem') complain(shown(source), note);
    if (status === 'skip') remark(shown(source), `skipped: ${note}`);
  }
}

function printOutputs({ source, outputs }: Pick<WorkRow, 'source' | 'outputs'>): Promise<void> {
  return printLines(outputs, (output) => `${shown(source)} -> ${shown(output)}`);
}

/** Converts what is ready, and calls `onDone` after each source that succeeds. */
export async function carryOut(
  { recipe, tasks, job }: Planned,
  { json, maxParallel }: SharedOptions,
  onDone: (row: WorkRow, run: PlanRun) => Promise<void>,
): Promise<void> {
  const run = new PlanRun(recipe, tasks, runBatchHere);
  await run.run({
    signal: job.signal,
    jobs: maxParallel,
    onProgress({ source }) {
      const { share, leftMs } = run;
      const left = leftMs === undefined ? '' : `${clock(leftMs / 1000)} left, `;
      job.progress({ done: share, total: 1, label: left + path.basename(source) });
    },
    async onEnd(row) {
      if (row.note) (row.state === 'failed' ? complain : remark)(shown(row.source), row.note);
      if (row.state === 'done') await onDone(row, run);
    },
  });
  const { removal, batch, rows } = run;
  if (removal) remark(undefined, removal.note);
  if (removal?.done === false) process.exitCode ||= 1;
  if (json) await printJson({ batch: batch.outcome.batch, files: rows });
  reportOutcome(recipe.tool, batch.outcome);
  job.signal.throwIfAborted();
}

/** Prints each output: as planned with `--dry-run`, or else when it is made. */
export async function previewOrRun(planned: Planned, options: SharedOptions): Promise<void> {
  reportLeftOut(planned.tasks);
  const rows = planned.tasks.map(rowOf);
  if (!options.dryRun) {
    await carryOut(planned, options, async (row) => (options.json ? undefined : printOutputs(row)));
  } else if (options.json) await printJson(rows);
  else for (const row of rows) await printOutputs(row);
}
