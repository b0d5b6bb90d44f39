import { systemContract } from '../../contract/system';
import { defineService } from '../../platform/service';
import { WorkerPool } from '../../platform/workers';
import { readDevices } from './devices';
import { narrow } from '../../contract/word-search';
import { findPackages, listPackages } from './packages/installed';
import { createEndWatch } from './processes/end-watch';
import { stopProcess } from './processes/stop';
import { recent } from './recent';
import type { tasks as fileTasks } from './system-files.worker';
import type { tasks } from './system.worker';
import { createBaseline } from './units/baseline';
import { listUnits } from './units/list';

const LINK = { panel: 'system', request: { tab: 'processes' } };
/** One for each tab that scans. */
const SCAN_THREADS = 3;
const limit = { ms: 30_000, message: 'the system did not answer in 30 s' };

// Nothing here polls for the panel: it asks while it is on screen.
export const service = defineService(systemContract, ({ host, notify, emit, report }) => {
  // One thread, since a process's CPU use is measured from that thread's previous listing.
  const pool = new WorkerPool<typeof tasks>('system', 1);
  const scans = new WorkerPool<typeof fileTasks>('system-files', SCAN_THREADS);
  const baseline = createBaseline(report);
  const disposed = new AbortController();
  const units = recent(1000, () => listUnits('--all', disposed.signal));
  const packages = recent(10_000, () => listPackages(disposed.signal));

  const ends = createEndWatch({
    onEnd: ({ name, pid }) => {
      notify({ title: `${name} has ended`, body: `Process ${pid}`, link: LINK });
    },
    onChange(watched) {
      emit('watched', watched);
      const items = watched.map(({ name, pid }) => {
        return { label: `Waiting for ${name} (${pid}) to end`, link: LINK };
      });
      host.showInTray?.('system', items);
    },
  });

  return {
    handlers: {
      vitals: recent(0, () => pool.run('vitals', undefined, { limit })),
      devices: recent(0, readDevices),
      processes: (search) => pool.run('processes', search, { limit }),
      busiest: () => pool.run('busiest', undefined, { limit }),
      details: (key) => pool.run('details', key, { limit }),
      environment: (key) => pool.run('environment', key, { limit }),
      stop: stopProcess,
      ports: (search) => pool.run('ports', search, { limit }),
      async units({ words }) {
        const all = await units();
        const rows = narrow(all, words, (one) => [
          one.name,
          one.state,
          one.detail,
          one.description,
        ]);
        return { rows, total: all.length };
      },
      failedUnits: () => listUnits('--failed', disposed.signal).catch(() => []),
      packages: async ({ words }) => findPackages(await packages(), words),
      verify: (input, job) => scans.run('verify', input, job),
      unowned: (input, job) => scans.run('unowned', input, job),
      libraries: (input, job) => scans.run('libraries', input, { ...job, limit }),
      dashboard: (_, { signal }) => baseline.read(signal),
      saveBaseline: baseline.save,
      watched: ends.list,
      watch: ends.add,
      unwatch: ({ pid }) => ends.remove(pid),
    },
    async dispose() {
      ends.dispose();
      disposed.abort();
      await Promise.all([pool.dispose(), scans.dispose(), baseline.flush()]);
    },
  };
});
