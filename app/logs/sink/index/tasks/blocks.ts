// Tasks that go through all of one block's text.
import type { Layout } from '../../../entries/layout';
import { readIntoSync } from '../../../../platform/files/read';
import { entryFields, fieldValue } from '../../../entries/fields';
import { MessageReader } from '../../../entries/message';
import { Matcher } from '../../../filter/matcher';
import { needsLevels, type Term } from '../../../filter/terms';
import { haystackRoom } from '../../../entries/search';
import { patternOf } from '../../../entries/pattern';
import { readEntry, type EntryContent } from '../../../entries/record-text';
import { LEVEL_BITS, SHOWN } from '../blocks/block';
import { timeAt, type Times } from '../blocks/times';
import { Tallies, type Tally } from '../../patterns';
import { cached } from '../../cached';
import type { BlockJob } from './jobs';

/** Fields and templates come from an entry's first line, so a long entry is not decoded whole. */
const FIRST_LINE_BYTES = 2 ** 20;
const MAX_VALUE = 200;

const matcherFor = cached(
  ({ terms, layout }: { terms: Term[]; layout: Layout }) => new Matcher(terms, layout),
);
export const messagesOf = cached((layout: Layout) => new MessageReader(layout));

function readBlock({ fd, base, starts }: BlockJob): Buffer {
  const room = haystackRoom(starts.at(-1)!);
  // A file that was just truncated gives less; its track is about to be dropped.
  return room.fill(0, readIntoSync(fd, base, room).length);
}

function forEachEntry(
  job: BlockJob,
  wanted: (index: number) => unknown,
  visit: (entry: EntryContent, index: number) => void,
) {
  const bytes = readBlock(job);
  const { starts, layout } = job;
  for (let i = 0; i < starts.length - 1; i++) {
    if (wanted(i))
      visit(
        readEntry(
          bytes,
          starts[i]!,
          Math.min(starts[i + 1]!, starts[i]! + FIRST_LINE_BYTES),
          layout,
        ),
        i,
      );
  }
}

export interface Matches {
  /** For each entry, 1 if it passes the terms. */
  flags: Uint8Array;
  /** The entries on which a regex took too long. */
  skipped: number[];
}

export function match(job: BlockJob & { terms: Term[]; levels: Uint8Array }): Matches {
  const { starts, terms, layout } = job;
  const flags = new Uint8Array(starts.length - 1).fill(1);
  const levels = needsLevels(terms) ? job.levels.map((level) => level & LEVEL_BITS) : job.levels;
  const entries = { bytes: readBlock(job), starts, levels, count: flags.length };
  return { flags, skipped: matcherFor({ terms, layout }).narrow(entries, flags) };
}

export function tally(
  job: BlockJob & { verdicts: Uint8Array; times: Times; levels: Uint8Array },
): Tally[] {
  const { verdicts, times, levels } = job;
  const [tallies, messages] = [new Tallies(), messagesOf(job.layout)];
  forEachEntry(
    job,
    (i) => verdicts[i],
    (entry, i) => {
      tallies.addEntry(
        patternOf(messages.read(entry)),
        timeAt(times, i),
        levels[i]! & LEVEL_BITS,
        (verdicts[i]! & SHOWN) !== 0,
      );
    },
  );
  return tallies.all;
}

export function countValues(
  job: BlockJob & { verdicts: Uint8Array; name: string },
): Map<string, number> {
  const counts = new Map<string, number>();
  forEachEntry(
    job,
    (i) => job.verdicts[i]! & SHOWN,
    (entry) => {
      const value = fieldValue(entryFields(entry), job.name)?.slice(0, MAX_VALUE);
      if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
    },
  );
  return counts;
}
