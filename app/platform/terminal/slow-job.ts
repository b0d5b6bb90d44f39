import { runBatch } from '../journal/batch';
import type { RunBatch } from '../journal/growing-batch';
import { END_SIGNALS } from '../processes';
import type { Job } from '../service';
import { eraseProgress, terminalJob } from './file-report';

/** A job that shows its progress on a terminal, and is aborted by Ctrl+C or the terminal's end. */
export function slowJob(): Job {
  const controller = new AbortController();
  for (const name of END_SIGNALS) process.once(name, () => controller.abort());
  return { signal: controller.signal, progress: terminalJob().progress };
}

/** Runs work as a `slowJob`, and takes its progress off the terminal however it ends. */
export function withSlowJob<T>(work: (job: Job) => Promise<T>): Promise<T> {
  return work(slowJob()).finally(eraseProgress);
}

/** Runs a few quick steps to their end, even after Ctrl+C: what is finished is worth keeping. */
export const runBatchHere: RunBatch = (change) => runBatch(change, { progress: () => undefined });
