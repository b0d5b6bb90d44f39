import { WorkerPool } from '../../../platform/workers';
import type { tasks } from './follow.worker';
import type { FollowOptions, LogSearch, RecentMatches, Turn } from './types';

const openPool = () => new WorkerPool<typeof tasks>('follow', 1);

/**
 * Follows logs on a thread of its own, with a turn at least once a second. Nothing more is read
 * until the last turn has been dealt with. It rejects when aborted.
 */
export async function* followLogs(
  options: FollowOptions,
  signal: AbortSignal,
): AsyncGenerator<Turn> {
  const pool = openPool();
  try {
    yield await pool.run('start', options, { signal });
    for (;;) yield await pool.run('next', undefined, { signal });
  } finally {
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
