import type { RenameRequest, RenameRow } from '../../../contract/files';
import { runBatch } from '../../../platform/journal/batch';
import type { SyncJob } from '../../../platform/sync-job';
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
  const { batch, problems } = await runBatch(change, job);
  const reasons = new Map(problems.map(({ path, reason }) => [path, reason]));
  const settle = (row: RenameRow): RenameRow =>
    reasons.has(row.path) ? { ...row, status: 'failed', note: reasons.get(row.path) } : row;
  return { rows: reasons.size > 0 ? rows.map(settle) : rows, batch };
}
