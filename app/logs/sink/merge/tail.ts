import { LogReader } from '../../entries/log-reader';
import type { ReadOptions } from '../../entries/part-reader';
import { Selector, type Selection } from '../../filter/selector';
import type { Found, Start } from '../../source/source';
import { Cursor, forEachEntry } from './cursor';

const SPARE_LINES = 100;
const GROWTH = 16;

/**
 * Where a source must start for its last wanted entries to be read whole. A source counts lines,
 * and cannot know how many make an entry or pass the filter, so more are tried until there are enough.
 */
export async function tailStart(
  found: Found,
  entries: number,
  selection: Selection,
  options: ReadOptions,
): Promise<Start> {
  for (let lines = 2 * entries + SPARE_LINES; ; lines *= GROWTH) {
    const source = await found.open({ at: 'tail', lines });
    const reader = new LogReader(source, options);
    let [count, failed] = [0, false];
    try {
      await reader.poll(false);
      // The real reading meets a failure or a skipped entry again, and reports it.
      const selector = new Selector(selection, source.key, () => undefined);
      const cursor = new Cursor(reader, selector, () => (failed = true));
      // The first entry may have begun earlier, and without any stamp all may be part of one.
      await forEachEntry(
        [cursor],
        () => (count += Number(!Number.isNaN(cursor.batch.times[cursor.index]))),
        'backlog',
      );
      if (reader.needsWhole) return { at: 'beginning' };
    } finally {
      await source.close();
      await reader.close();
    }
    if (count > entries || !source.partial || failed) return { at: 'tail', lines };
  }
}
