import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { groupsOfThread } from '../../../platform/processes';
import { WorkerPool } from '../../../platform/workers';
import { within } from '../../source/pauses';
import type { tasks } from './follow.worker';
import type { FollowOptions, LogSearch, RecentMatches, Turn } from './types';

/** A thread that has not ended its programs by then is stopped anyway. */
const STOP_MS = 5000;

const openPool = () => new WorkerPool<typeof tasks>('follow', 1);

/**
 * Follows logs on a thread of its own, with a turn at least every two seconds. Nothing more is read
 * until the last turn has been dealt with. It rejects when aborted.
 */
export async function* followLogs(
  options: FollowOptions,
  signal: AbortSignal,
): AsyncGenerator<Turn> {
  signal.throwIfAborted();
  const pool = openPool();
  const { port1: own, port2: port } = new MessageChannel();
  const tellGroups = groupsOfThread();
  own.on('message', tellGroups);
  const closed = once(own, 'close');

  // The thread must outlive an abort, to end the programs that it has started.
  function unlessAborted(turn: Promise<Turn>): Promise<Turn> {
    return new Promise((resolve, reject) => {
      const abort = () => reject(signal.reason as Error);
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      void turn.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }
  try {
    yield await unlessAborted(pool.run('start', { options, port }, { transfer: [port] }));
    for (;;) yield await unlessAborted(pool.run('next', undefined));
  } finally {
    own.postMessage('stop');
    await within(STOP_MS, closed);
    own.close();
    tellGroups([]);
    await pool.dispose();
  }
}

export async function recentMatches(
  search: LogSearch,
  signal: AbortSignal,
): Promise<RecentMatches> {
  const pool = openPool();
  try {
    return await pool.run('recent', search, { signal });
  } finally {
    await pool.dispose();
  }
}
