import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { groupsOfThread } from '../../../platform/processes';
import { WorkerPool } from '../../../platform/workers';
import { within } from '../../source/pauses';
import type { tasks } from './follow.worker';
import type { FollowOptions, HistoryOptions, LogHistory, Turn } from './types';

/** A thread that has not ended its programs by then is stopped anyway. */
const STOP_MS = 5000;

/** A thread that reads logs. It must outlive an abort, to end the programs that it has started. */
function openThread(signal: AbortSignal) {
  signal.throwIfAborted();
  const pool = new WorkerPool<typeof tasks>('follow', 1);
  const { port1: own, port2: port } = new MessageChannel();
  const tellGroups = groupsOfThread();
  own.on('message', tellGroups);
  const closed = once(own, 'close');

  function unlessAborted<T>(task: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const abort = () => reject(signal.reason as Error);
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      void task.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }
  async function close(): Promise<void> {
    own.postMessage('stop');
    await within(STOP_MS, closed);
    own.close();
    tellGroups([]);
    await pool.dispose();
  }
  return { pool, port, unlessAborted, close };
}

/**
 * Follows logs on a thread of its own, with a turn at least every two seconds. Nothing more is read
 * until the last turn has been dealt with. It rejects when aborted.
 */
export async function* followLogs(
  options: FollowOptions,
  signal: AbortSignal,
): AsyncGenerator<Turn> {
  const { pool, port, unlessAborted, close } = openThread(signal);
  try {
    yield await unlessAborted(pool.run('start', { options, port }, { transfer: [port] }));
    for (;;) yield await unlessAborted(pool.run('next', undefined));
  } finally {
    await close();
  }
}

/** Sums up what logs hold already. It never runs a `cmd:`, and opens no port. */
export async function readHistory(
  options: HistoryOptions,
  signal: AbortSignal,
): Promise<LogHistory> {
  const { pool, port, unlessAborted, close } = openThread(signal);
  try {
    return await unlessAborted(pool.run('history', { options, port }, { transfer: [port] }));
  } finally {
    await close();
  }
}
