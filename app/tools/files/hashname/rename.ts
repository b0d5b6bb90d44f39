import type { RenameRequest, RenameRow } from '../../../contract/files';
import { runBatch } from '../../../platform/journal/batch';
import type { SyncJob } from '../../../platform/sync-job';
import { rowsAfter } from '../moves/plan';
import { hashPaths } from './hash';
import { checkOptions, planRenames } from './plan';

/**
 * Plans a hash rename of these paths and applies it. The rows say what became of each file.
 * Like every job here it blocks its thread, so the engine calls it through a worker.
 */
export async function renameByHash(
  request: RenameRequest,
  job: SyncJob,
): Promise<{ rows: RenameRow[]; batch?: string }> {
  checkOptions(request);
  const { rows, change } = planRenames(await hashPaths(request, job), request);
  const outcome = await runBatch(change, job);
  return { rows: rowsAfter(rows, outcome), batch: outcome.batch };
}
