import path from 'node:path';
import type { PatternNames } from '../../../contract/rename';
import type { SyncJob } from '../../../platform/sync-job';
import { localTime } from '../../../platform/text/local-time';
import { byName } from '../../../platform/text/natural-order';
import type { Entry } from '../moves/entries';
import { partsOf, takenOf } from './fields';
import type { Group } from './pairs';

async function rankOf(entry: Entry, sort: PatternNames['sort']): Promise<number> {
  if (sort === 'size') return entry.stamp.size;
  if (sort === 'date') return entry.stamp.mtimeMs;
  if (sort !== 'taken') return 0;
  const taken = await takenOf(entry).catch(() => undefined);
  return Date.parse(`${taken ?? localTime(entry.stamp.mtimeMs)}Z`);
}

/** Puts files in the order that counters follow. Equals go by folder, then by name. */
export async function sortGroups(
  groups: Group[],
  { sort, reverse }: PatternNames,
  job: SyncJob,
): Promise<Group[]> {
  const ranked = [];
  for (const [done, group] of groups.entries()) {
    if (sort === 'taken' && done % 50 === 0)
      job.progress({ done, total: groups.length, label: 'Reading dates' });
    const [first] = group;
    ranked.push({
      group,
      folder: path.dirname(first.path),
      stem: partsOf(first)[0],
      rank: await rankOf(first, sort),
    });
  }
  if (sort !== 'given') {
    ranked.sort(
      (a, b) =>
        a.rank - b.rank ||
        (a.folder === b.folder ? 0 : byName(a.folder, b.folder)) ||
        byName(a.stem, b.stem) ||
        byName(a.group[0].name, b.group[0].name),
    );
  }
  return (reverse ? ranked.reverse() : ranked).map(({ group }) => group);
}
