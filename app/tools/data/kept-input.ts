import type { Query } from '../../contract/data';
import type { Job } from '../../platform/service';
import { WorkerPool } from '../../platform/workers';
import type { tasks } from './data-filters.worker';

/** A smaller input is parsed in no time. Parsed, a larger one would leave a filter no memory. */
const KEPT_BYTES = { least: 2 ** 18, most: 2 ** 27 };

/** What ends a promise's wait, though not its work. */
function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason as Error));
    work.then(resolve, reject);
  });
}

/** A thread that holds the large input that was last used, parsed. */
export function createKeptInput() {
  const thread = new WorkerPool<typeof tasks>('data-filters', 1);
  let parseMs = 0;
  /** Filters that are running or waiting, and still wanted. */
  let wanted = 0;
  let queue: Promise<unknown> = Promise.resolve();

  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = queue.then(work);
    queue = done.catch(() => undefined);
    return done;
  }

  async function parse(id: string, json: SharedArrayBuffer, progress?: Job['progress']) {
    parseMs = await thread.run('parse', { id, json }, { progress });
  }

  /**
   * Each key press cancels a filter, and ending the thread would lose the input. So a filter is asked
   * to stop, which it does when it next writes, and gets as long for that as parsing again would take.
   */
  async function filter(json: SharedArrayBuffer, query: Query, { signal, progress }: Job) {
    signal.throwIfAborted();
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const ending = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    function onAbort() {
      Atomics.store(stop, 0, 1);
      timer = setTimeout(() => ending.abort(), parseMs);
    }
    signal.addEventListener('abort', onAbort);
    try {
      return await thread.run('run', { json, query, stop }, { signal: ending.signal, progress });
    } finally {
      signal.removeEventListener('abort', onAbort);
      clearTimeout(timer);
    }
  }

  const fits = ({ byteLength }: SharedArrayBuffer) =>
    byteLength >= KEPT_BYTES.least && byteLength <= KEPT_BYTES.most;

  return {
    /** Parses an input while the user is still typing the first filter. */
    prepare(id: string, json: SharedArrayBuffer): void {
      // A failure is met again by the first filter.
      if (fits(json) && wanted === 0) inTurn(() => parse(id, json)).catch(() => undefined);
    },
    /** Gives nothing where the input does not suit, or another window's filter has the thread. */
    run(id: string, json: SharedArrayBuffer, query: Query, job: Job) {
      if (!fits(json) || wanted > 0) return undefined;
      wanted++;
      const done = inTurn(async () => {
        job.signal.throwIfAborted();
        await parse(id, json, job.progress);
        return filter(json, query, job);
      });
      return untilAborted(done, job.signal).finally(() => wanted--);
    },
    dispose: () => thread.dispose(),
  };
}
