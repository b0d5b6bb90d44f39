import { coreCount, WorkerPool } from '../../../platform/workers';
import type { CountTasks } from './count.worker';

/** A thread pays for its start once it has about this much to do. */
const BYTES_A_THREAD = 400 * 2 ** 20;
/** Reading is bound by memory long before it runs out of cores. */
const MAX_THREADS = 7;

export type CountThreads = WorkerPool<CountTasks>;

/** Starts the threads that help to count this much, so that they load while the logs are opened. */
export function startCountThreads(bytes: number): CountThreads {
  const size = Math.min(coreCount() - 1, Math.floor(bytes / BYTES_A_THREAD), MAX_THREADS);
  const threads = new WorkerPool<CountTasks>('count', size);
  threads.warm();
  return threads;
}
