// A count needs no order, so large plain files are cut into ranges for all cores.
import { setImmediate as yieldTurn } from 'node:timers/promises';
import { coreCount, WorkerPool } from '../../../platform/workers';
import type { Selection } from '../../filter/selector';
import { forEachEntry, type Cursor } from '../merge/cursor';
import { countRange, type CountJob } from './count-range';
import type { CountTasks } from './count.worker';

/** A smaller file is streamed like any other. */
const LARGE_BYTES = 2 ** 20;
const RANGE_BYTES = 8 * 2 ** 20;
/** A thread pays for its start once it has about this much to do. */
const BYTES_A_THREAD = 300 * 2 ** 20;

/** The ranges of a source that allows the shortcut. */
function rangesOf({ reader }: Cursor, { terms, since, until }: Selection): CountJob[] | undefined {
  const { inPlace, layout, source, options } = reader;
  // A time depends on the lines before it.
  const ordered = since !== undefined || until !== undefined || options.eachLine === true;
  if (ordered || !inPlace || !layout || inPlace.size < LARGE_BYTES) return undefined;
  return Array.from(
    { length: Math.ceil((inPlace.size - inPlace.start) / RANGE_BYTES) },
    (_, at) => {
      const from = inPlace.start + at * RANGE_BYTES;
      return { ...inPlace, path: source.key, from, to: from + RANGE_BYTES, layout, terms };
    },
  );
}

async function countRanges(jobs: CountJob[]): Promise<number> {
  const helpers = Math.min(
    coreCount() - 1,
    Math.floor((jobs.length * RANGE_BYTES) / BYTES_A_THREAD),
  );
  const pool = new WorkerPool<CountTasks>('count', helpers);
  let total = 0;
  async function drain(count: (job: CountJob) => Promise<number>) {
    for (let job; !Number.isNaN(total) && (job = jobs.pop());) {
      const found = await count(job);
      total += found;
    }
  }
  try {
    const lent = Array.from({ length: helpers }, () => drain((job) => pool.run('countRange', job)));
    await Promise.all([...lent, drain((job) => yieldTurn(job).then(countRange))]);
    return total;
  } finally {
    jobs.length = 0;
    await pool.dispose();
  }
}

/** How many entries the cursors, which apply this selection, would give. */
export async function countEntries(cursors: Cursor[], selection: Selection): Promise<number> {
  const ranges = cursors.map((cursor) => rangesOf(cursor, selection));
  const inRanges = await countRanges(ranges.flatMap((jobs) => jobs ?? []));
  const streamed = cursors.filter((_, at) => !ranges[at] || Number.isNaN(inRanges));
  let count = inRanges || 0;
  await forEachEntry(streamed, () => count++);
  return count;
}
