import { coreCount, WorkerPool, type TaskContext } from '../../../../platform/workers';
import type { LogTasks } from './tasks';

/** Reading is bound by memory long before it runs out of cores. */
const MAX_THREADS = 8;

type Pool = Pick<WorkerPool<LogTasks>, 'run' | 'size' | 'warm' | 'dispose'>;

/** Runs tasks on the calling thread. */
function onThisThread(): Pool {
  const loading = import('./tasks');
  const context = { progress: () => undefined, transfer: () => undefined };
  return {
    size: 1,
    warm: () => undefined,
    dispose: () => Promise.resolve(),
    async run(name, input) {
      const task = (await loading).tasks[name] as (
        given: typeof input,
        context: TaskContext,
      ) => never;
      return task(input, context);
    },
  };
}

/** The threads of one session. Rows have one to themselves, so that scrolling never waits. */
export class LogWorkers {
  readonly bulk: Pool;
  readonly rows = new WorkerPool<LogTasks>('logs', 1);
  readonly unpacking = new WorkerPool<LogTasks>('logs-bulk', Math.min(coreCount(), MAX_THREADS));

  /** @param alone Starts no threads for reading: for a command whose input would not repay them. */
  constructor(alone = false) {
    this.bulk = alone ? onThisThread() : new WorkerPool<LogTasks>('logs-bulk', this.unpacking.size);
  }

  warm(): void {
    this.bulk.warm();
    this.rows.warm();
  }

  /** Works through items, as many at once as there are threads. A failure stops the rest. */
  async forEach<T>(items: T[], work: (item: T) => Promise<void>): Promise<void> {
    const queue = [...items].reverse();
    const drain = async () => {
      try {
        for (let item; (item = queue.pop()) !== undefined;) await work(item);
      } finally {
        queue.length = 0;
      }
    };
    await Promise.all(Array.from({ length: this.bulk.size }, drain));
  }

  async dispose(): Promise<void> {
    await Promise.all([this.bulk, this.rows, this.unpacking].map((pool) => pool.dispose()));
  }
}
