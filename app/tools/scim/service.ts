import path from 'node:path';
import { z } from 'zod';
import type { Outcome } from '../../contract/files';
import { scimContract } from '../../contract/scim';
import { createJournalClient } from '../../platform/journal/client';
import { stateDir } from '../../platform/places';
import { defineService, type Job } from '../../platform/service';
import { openStored } from '../../platform/stored';
import { withStopFlag } from '../../platform/sync-job';
import { WorkerPool } from '../../platform/workers';
import type { scimTasks } from './scim.worker';

export const service = defineService(scimContract, async ({ report }) => {
  const file = path.join(stateDir(), 'scim.json');
  const schema = z.object({ folder: z.string() });
  const last = await openStored({ file, version: 1, schema, initial: { folder: '' } }, report);
  const pool = new WorkerPool<typeof scimTasks>('scim', 2);
  const journal = createJournalClient();
  const disposed = new AbortController();
  let changing: Promise<unknown> = Promise.resolve();

  /** A thread that changes files is asked to stop, never ended. */
  function change({ signal }: Job, run: (stop: Int32Array) => Promise<Outcome>) {
    const outcome = withStopFlag([signal, disposed.signal], run);
    changing = Promise.allSettled([changing, outcome]);
    return outcome;
  }

  return {
    handlers: {
      lastFolder: () => last.value.folder,
      async check(request, job) {
        const result = await pool.run('check', request, job);
        const { folder } = request;
        if (result.started && folder !== last.value.folder) await last.set({ folder });
        return result;
      },
      mend: (request, job) =>
        change(job, (stop) => pool.run('mend', { ...request, stop }, { progress: job.progress })),
      planAdoption: (request, job) => pool.run('planAdoption', request, job),
      adopt: (request, job) => change(job, (stop) => pool.run('adopt', { ...request, stop })),
      undo: ({ id }, job) => journal.undo(id, job),
    },
    async dispose() {
      disposed.abort();
      await changing;
      await Promise.all([pool.dispose(), journal.dispose(), last.flush()]);
    },
  };
});
