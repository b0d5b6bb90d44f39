import type { Outcome } from '../../contract/files';
import type { Job } from '../../platform/service';
import { withStopFlag } from '../../platform/sync-job';
import type { WorkerPool } from '../../platform/workers';
import type { fileTasks } from './files.worker';
import type { Operation } from './operations';

export type FilePool = WorkerPool<typeof fileTasks>;

/** Has a worker change files. When any of `signals` aborts, it stops between two of them. */
export function applyOperation(
  pool: FilePool,
  operation: Operation,
  signals: AbortSignal[],
  progress?: Job['progress'],
): Promise<Outcome> {
  return withStopFlag(signals, (stop) =>
    pool.run('applyOperation', { operation, stop }, { progress }),
  );
}
