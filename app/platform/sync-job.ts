import type { Progress } from '../contract/define';

/**
 * How a job talks to whoever runs it. Jobs on files use synchronous I/O, which is several times
 * faster on small files, so they run in a command or a worker and never on the engine's loop.
 */
export interface SyncJob {
  progress: (progress: Progress) => void;
  /** Asked between the steps of a batch. Jobs that only read are ended with their thread. */
  cancelled?: () => boolean;
}

/**
 * Gives `run` a flag in shared memory, which is raised when any of `signals` aborts. It is for a
 * worker that changes files: ending its thread would leave the batch unfinished.
 */
export async function withStopFlag<T>(
  signals: AbortSignal[],
  run: (stop: Int32Array) => Promise<T>,
): Promise<T> {
  for (const signal of signals) signal.throwIfAborted();
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const askToStop = () => void Atomics.store(stop, 0, 1);
  for (const signal of signals) signal.addEventListener('abort', askToStop);
  try {
    return await run(stop);
  } finally {
    for (const signal of signals) signal.removeEventListener('abort', askToStop);
  }
}

/** The worker's side of `withStopFlag`. */
export function stoppableJob(stop: Int32Array, progress: SyncJob['progress']): SyncJob {
  return { progress, cancelled: () => Atomics.load(stop, 0) === 1 };
}
