import fs from 'node:fs';
import path from 'node:path';
import type { Recipe, RenameRequest, SumRequest, Ticks } from '../../contract/files';
import type { NameMethod } from '../../contract/rename';
import type { TrackOptions } from '../../contract/tracks';
import { native } from '../../platform/files/name-bytes';
import { openUsage } from './du/open';
import { runOperation, type Operation } from './operations';
import { serveTasks, type TaskContext } from '../../platform/workers';
import { checksums } from './checksum/sums';
import type { ScanOptions } from './du/scan';
import { findDupes } from './dupes/find';
import { hashPaths, type Hashed } from './hashname/hash';
import { checkNames, checkOptions, planRenames } from './hashname/plan';
import { forgetBatch, listBatches } from '../../platform/journal/history';
import { planRewrite } from './rewrite/plan';
import { previewText } from './rewrite/preview';
import { stoppableJob, type SyncJob } from '../../platform/sync-job';

export const fileTasks = serveTasks({
  hash(request: RenameRequest, job: SyncJob) {
    checkOptions(request);
    return hashPaths(request, job);
  },
  planRenames: (input: RenameRequest & { files: Hashed[] }) => planRenames(input.files, input),
  checkNames: (input: RenameRequest & { files: Hashed[] }) => checkNames(input.files, input),
  async planNames(
    { paths, method, ticks }: { paths: string[]; method: NameMethod; ticks?: Ticks },
    job: SyncJob,
  ) {
    if (method.kind === 'pattern')
      return (await import('./rename/plan')).planPatternNames(paths, method, job, ticks);
    if (method.kind === 'list')
      return (await import('./rename/from-csv')).planListedNames(paths, method, job, ticks);
    const { planShortNames, planSimpleNames } = await import('./safe-names/plan');
    return method.kind === 'short'
      ? planShortNames(paths, method, job, ticks)
      : planSimpleNames(paths, method, job, ticks);
  },
  async scanTags(paths: string[], job: SyncJob) {
    const config = await (await import('./filetag/config')).readConfig();
    return (await import('./filetag/scan')).scanTags(paths, config, job);
  },
  planTracks: async (
    input: { paths: string[]; options: TrackOptions; ticks?: Ticks },
    job: SyncJob,
  ) => (await import('./tracks/plan')).planTracks(input.paths, input.options, job, input.ticks),
  findDupes: (input: { paths: string[]; minSize: number }, job: SyncJob) =>
    findDupes(input.paths, input.minSize, job),
  openUsage(input: ScanOptions & { path: string; orParent?: boolean }, job: SyncJob) {
    const isFile = input.orParent && !fs.statSync(native(input.path)).isDirectory();
    return openUsage(isFile ? path.dirname(input.path) : input.path, input, job);
  },
  checksums: (request: SumRequest, job: SyncJob) => checksums(request, job),
  planRewrite: (input: { paths: string[]; recipe: Recipe }, job: SyncJob) =>
    planRewrite(input.paths, input.recipe, job),
  previewText: (input: { path: string; recipe: Recipe }) => previewText(input.path, input.recipe),
  listBatches,
  forget: (id: string, job: SyncJob) => forgetBatch(id, job),
  applyOperation: (input: { operation: Operation; stop: Int32Array }, { progress }: TaskContext) =>
    runOperation(input.operation, stoppableJob(input.stop, progress)),
});
