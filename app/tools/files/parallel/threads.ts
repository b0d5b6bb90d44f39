import { coreCount, WorkerPool } from '../../../platform/workers';
import type { SyncJob } from '../../../platform/sync-job';
import { drainQueue, type TaskName, type TaskOptions, type TaskResult } from './path-tasks';
import type { pathTasks } from './path-tasks.worker';

/** Past this, threads wait for the disk rather than the processor. */
const MAX_THREADS = 8;
/** A job that ends sooner than this would only wait for threads to start. */
const ONE_THREAD_MS = 8;
const REPORT_EVERY_MS = 50;

/** Runs a task on each path, and gives the results in the paths' order. */
export type MapPaths = <Name extends TaskName>(
  name: Name,
  paths: string[],
  options: TaskOptions<Name>,
  label: string,
) => Promise<TaskResult<Name>[]>;

/**
 * Gives `use` a map that runs on this thread, and on one for each other core once it proves long.
 * `warm` starts those at once, so that they load while the paths are being found.
 */
export async function withThreads<T>(
  job: SyncJob,
  use: (mapPaths: MapPaths, warm: () => void) => Promise<T>,
): Promise<T> {
  const size = Math.min(coreCount(), MAX_THREADS) - 1;
  const pool = new WorkerPool<typeof pathTasks>('path-tasks', size);
  const startedAt = performance.now();
  let reportedAt = startedAt;

  const mapPaths: MapPaths = async (name, paths, options, label) => {
    const queue = { name, paths, options, next: new Int32Array(new SharedArrayBuffer(4)) };
    let others: Promise<ReturnType<typeof drainQueue>>[] | undefined;
    const own = drainQueue(queue, (done) => {
      const now = performance.now();
      if (!others && now - startedAt > ONE_THREAD_MS) {
        const length = Math.min(size, paths.length - Math.floor(done) - 1);
        others = Array.from({ length }, () => pool.run('drain', queue));
      }
      if (now - reportedAt < REPORT_EVERY_MS) return;
      reportedAt = now;
      job.progress({ done, total: paths.length, label });
    });
    const all = new Array<unknown>(paths.length);
    for (const { indexes, results } of [own, ...(await Promise.all(others ?? []))]) {
      indexes.forEach((index, at) => (all[index] = results[at]));
    }
    return all as TaskResult<typeof name>[];
  };

  try {
    return await use(mapPaths, () => pool.warm());
  } finally {
    await pool.dispose();
  }
}

/** Pairs each item with its result. */
export function zip<Item, Result>(items: Item[], results: Result[]): [Item, Result][] {
  return items.map((item, index) => [item, results[index] as Result]);
}
