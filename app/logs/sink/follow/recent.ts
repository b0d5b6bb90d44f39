import { reasonOf } from '../../../platform/errors';
import { LogReader } from '../../entries/log-reader';
import { Selector, skipNotice } from '../../filter/selector';
import { statOf } from '../../source/file/file-source';
import { kindOf } from '../../source/kinds';
import { currentLogs } from '../../source/new-lines';
import type { Found, Source } from '../../source/source';
import { SourceSet } from '../../source/source-set';
import { matchesIn } from './matches';
import type { LogSearch, RecentMatches } from './types';

/** The ends of the most recently written files are searched: half a MiB of each. */
const MAX_FILES = 20;
const END_LINES = 2048;
const SHOWN = 50;

function newest(found: Found[]): Found[] {
  const writtenAt = ({ key }: Found) => statOf(key)?.mtimeMs ?? 0;
  const files = currentLogs(found).filter(({ key }) => statOf(key)?.isFile() !== false);
  return files.sort((a, b) => writtenAt(a) - writtenAt(b)).slice(-MAX_FILES);
}

async function searchEnd(
  source: Source,
  { terms }: LogSearch,
  found: RecentMatches,
): Promise<void> {
  const reader = new LogReader(source, {});
  const selector = new Selector({ terms }, source.key, ({ text }) => {
    found.skipped = skipNotice(text);
  });
  try {
    await reader.poll(false);
    const { state, reason } = source.status;
    const problem = await reader
      .prepare('end')
      .then(() => (state === 'failed' ? reason : undefined), reasonOf);
    if (problem !== undefined) {
      if (problem !== 'no files match') found.problem = `${source.key}: ${problem}`;
      return;
    }
    found.files++;
    for await (const batch of reader.read('end')) {
      const matches = matchesIn(source.key, batch, selector.select(batch), true);
      found.entries += batch.count;
      found.total += matches.length;
      found.matches.push(...matches.slice(-SHOWN));
    }
  } finally {
    await reader.close();
  }
}

/**
 * The recent entries that a search would have matched. It is asked while an address is being typed,
 * so it reads files alone: it runs no command and reaches no host.
 */
export async function findRecent(search: LogSearch): Promise<RecentMatches> {
  const kinds = await Promise.all(search.patterns.map((pattern) => kindOf(pattern)));
  const files = search.patterns.filter((_, at) => !kinds[at]);
  const found: RecentMatches = { matches: [], total: 0, entries: 0, files: 0 };
  if (files.length === 0 && kinds.length > 0)
    found.problem = 'Live sources are read once the rule is saved';
  const set = new SourceSet({ admit: newest, startOf: () => ({ at: 'tail', lines: END_LINES }) });
  try {
    await set.setAddresses(files.map((address) => ({ address })));
    await set.update();
    for (const source of set.all) await searchEnd(source, search, found);
  } finally {
    await set.close();
  }
  return {
    ...found,
    matches: found.matches
      .sort((a, b) => a.at - b.at)
      .slice(-SHOWN)
      .reverse(),
  };
}
