// A count needs no order, so large plain files are cut into ranges for all cores.
import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Selection } from '../../filter/selector';
import { forEachEntry, type Cursor } from '../merge/cursor';
import { countRange, type CountJob } from './count-range';
import type { CountThreads } from './threads';

/** A smaller file is streamed like any other. */
const LARGE_BYTES = 2 ** 20;
const RANGE_BYTES = 4 * 2 ** 20;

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

/** Each thread takes the next job by itself, so none waits for another, or for one that is not up yet. */
async function countRanges(jobs: CountJob[], threads?: CountThreads): Promise<number> {
  const taken = new Int32Array(new SharedArrayBuffer(4));
  const shares = Promise.all(
    Array.from({ length: threads?.size ?? 0 }, async () =>
      threads?.run('countShare', { jobs, taken }),
    ),
  );
  // The failure is met below, if they took any job.
  shares.catch(() => undefined);
  let [count, own] = [0, 0];
  for (let job; (job = jobs[Atomics.add(taken, 0, 1)]); own++) {
    count += countRange(job);
    if (Number.isNaN(count)) return count;
    // So that Ctrl+C is heard.
    await yieldTurn();
  }
  return own === jobs.length ? count : (await shares).reduce<number>((a, b = 0) => a + b, count);
}

/** How many entries the cursors, which apply this selection, would give. */
export async function countEntries(
  cursors: Cursor[],
  selection: Selection,
  threads?: CountThreads,
): Promise<number> {
  const ranges = cursors.map((cursor) => rangesOf(cursor, selection));
  const inRanges = await countRanges(
    ranges.flatMap((jobs) => jobs ?? []),
    threads,
  );
  const streamed = cursors.filter((_, at) => !ranges[at] || Number.isNaN(inRanges));
  let count = inRanges || 0;
  await forEachEntry(streamed, () => count++);
  return count;
}
