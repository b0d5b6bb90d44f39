import type { Outcome } from '../../contract/files';
import type { Job } from '../service';
import { withStopFlag } from '../sync-job';
import { WorkerPool } from '../workers';
import type { journalTasks } from './journal.worker';
import type { Change } from './steps';

/** The journal for a service, on a thread of its own. Disposing waits for the step under way. */
export function createJournalClient() {
  const pool = new WorkerPool<typeof journalTasks>('journal', 1);
  const underWay = new Set<Promise<Outcome>>();
  const disposed = new AbortController();

  function track(job: Job | undefined, run: (stop: Int32Array) => Promise<Outcome>) {
    const outcome = withStopFlag([disposed.signal, ...(job ? [job.signal] : [])], run);
    underWay.add(outcome);
    return outcome.finally(() => underWay.delete(outcome));
  }

  return {
    runBatch: (change: Change, job?: Job) =>
      track(job, (stop) => pool.run('runBatch', { change, stop }, { progress: job?.progress })),
    undo: (id: string, job: Job) =>
      track(job, (stop) => pool.run('undoBatch', { id, stop }, { progress: job.progress })),
    async dispose() {
      disposed.abort();
      await Promise.allSettled(underWay);
      await pool.dispose();
    },
  };
}
