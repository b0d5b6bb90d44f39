import type { DupeChoice, Recipe, RenameRequest, SumRequest, SumRow } from '../../contract/files';
import { serveTasks, type TaskContext } from '../../platform/workers';
import { saveSums } from './checksum/save';
import { checksums } from './checksum/sums';
import { openUsage } from './du/open';
import type { ScanOptions } from './du/scan';
import type { Verdict } from './dupes/choose';
import { findDupes } from './dupes/find';
import { removeDupes } from './dupes/remove';
import { hashPaths, type Hashed } from './hashname/hash';
import { checkNames, checkOptions, planRenames } from './hashname/plan';
import { runBatch } from '../../platform/journal/batch';
import { forgetBatch, listBatches, undoBatch } from '../../platform/journal/history';
import type { Change } from '../../platform/journal/steps';
import { applyRewrite, planRewrite, type Rewrite } from './rewrite/plan';
import { previewText } from './rewrite/preview';
import { stoppableJob, type SyncJob } from '../../platform/sync-job';

/** Something that changes files. Its thread is never ended; it is asked to stop through a flag. */
export type Operation =
  | { kind: 'change'; change: Change }
  | { kind: 'rewrite'; change: Rewrite }
  | { kind: 'dupes'; verdicts: Verdict[]; action: DupeChoice['action'] }
  | { kind: 'sums'; rows: SumRow[]; file: string; bsd: boolean }
  | { kind: 'undo'; id: string };

async function applyOperation(operation: Operation, job: SyncJob) {
  switch (operation.kind) {
    case 'change':
      return runBatch(operation.change, job);
    case 'rewrite':
      return applyRewrite(operation.change, job);
    case 'dupes':
      return removeDupes(operation.verdicts, operation.action, job);
    case 'sums':
      return saveSums(operation.rows, operation.file, operation.bsd, job);
    case 'undo': {
      const { batch, done, problems } = await undoBatch(operation.id, job);
      return { batch, done, problems };
    }
  }
}

export const fileTasks = serveTasks({
  hash(request: RenameRequest, job: SyncJob) {
    checkOptions(request);
    return hashPaths(request, job);
  },
  planRenames: (input: RenameRequest & { files: Hashed[] }) => planRenames(input.files, input),
  checkNames: (input: RenameRequest & { files: Hashed[] }) => checkNames(input.files, input),
  findDupes: (input: { paths: string[]; minSize: number }, job: SyncJob) =>
    findDupes(input.paths, input.minSize, job),
  openUsage: (input: ScanOptions & { path: string }, job: SyncJob) =>
    openUsage(input.path, input, job),
  checksums: (request: SumRequest, job: SyncJob) => checksums(request, job),
  planRewrite: (input: { paths: string[]; recipe: Recipe }, job: SyncJob) =>
    planRewrite(input.paths, input.recipe, job),
  previewText: (input: { path: string; recipe: Recipe }) => previewText(input.path, input.recipe),
  listBatches,
  forget: (id: string, job: SyncJob) => forgetBatch(id, job),
  applyOperation: (
    { operation, stop }: { operation: Operation; stop: Int32Array },
    { progress }: TaskContext,
  ) => applyOperation(operation, stoppableJob(stop, progress)),
});
