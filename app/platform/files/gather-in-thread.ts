import type { Job } from '../service';
import { WorkerPool } from '../workers';
import type { Found } from './gather';
import type { gatherTasks } from './gather.worker';

/** `gather`, for a caller whose own thread must not block. */
export function gatherInThread(paths: string[], walk: boolean, job: Job): Promise<Found[]> {
  const pool = new WorkerPool<typeof gatherTasks>('gather', 1);
  return pool.run('gather', { paths, walk }, job).finally(() => pool.dispose());
}
