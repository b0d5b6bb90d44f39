import { LEVELS } from '../../../contract/levels';
import type { FieldValues, Pattern } from '../../../contract/logs';
import type { Job } from '../../../platform/service';
import { PASSES, SHOWN, type Block } from '../../../logs/sink/index/blocks/block';
import { OTHER, Tallies, type Tally } from '../../../logs/sink/patterns';
import type { Session } from '../../../logs/sink/index/session';
import { locate } from '../../../logs/sink/index/locate';
import { blockJob } from '../../../logs/sink/index/tasks/jobs';

const MOST_PATTERNS = 300;
const MOST_VALUES = 50;
const MAX_DISTINCT = 200_000;
const FIELD_SAMPLE = 400;
/** A pattern is rare up to this count, or up to one in a thousand entries. */
const RARE = 3;

/** Visits, in parallel, each block that has an entry with this verdict. */
async function forEachBlock(
  session: Session,
  verdict: number,
  { signal, progress }: Job,
  visit: (block: Block, verdicts: Uint8Array) => Promise<void>,
): Promise<void> {
  await session.settled(signal);
  const { filter, timeline } = session.view;
  const blocks = timeline.tracks.flatMap((track) => track.blocks);
  let done = 0;
  await session.workers.forEach(blocks, async (block) => {
    signal.throwIfAborted();
    const verdicts = filter.verdictsOf(block);
    if (verdicts.some((one) => one & verdict)) await visit(block, verdicts);
    progress({ done: ++done, total: blocks.length });
  });
}

function toPattern({ template, inSpan, first, last, level }: Tally): Pattern {
  const finite = (time: number) => (Number.isFinite(time) ? time : null);
  return {
    template,
    count: inSpan,
    first: finite(first),
    last: finite(last),
    level: LEVELS[level]!,
  };
}

/** The patterns of the shown entries. A new one has no entry before the zoomed span. */
export async function patternsOf(session: Session, kind: 'common' | 'rare' | 'new', job: Job) {
  const tallies = new Tallies();
  await forEachBlock(session, kind === 'new' ? PASSES : SHOWN, job, async (block, all) => {
    const verdicts = kind === 'new' ? all : all.map((verdict) => verdict & SHOWN);
    const { times, levels } = block;
    const found = await session.workers.bulk.run('tally', {
      ...blockJob(block),
      verdicts,
      times,
      levels,
    });
    for (const tally of found) tallies.add(tally);
  });
  const from = session.view.filter.criteria.span?.from ?? -Infinity;
  const all = await session.workers.bulk.run('toPatterns', tallies.all);
  const shown = all.filter(
    ({ inSpan, template }) => inSpan > 0 && (kind === 'common' || template !== OTHER),
  );
  const rare = Math.max(RARE, session.view.length / 1000);
  const patterns = {
    common: shown,
    rare: shown
      .filter(({ count }) => count <= rare)
      .sort((a, b) => a.count - b.count || b.level - a.level),
    new: shown.filter(({ first }) => first >= from).sort((a, b) => a.first - b.first || 0),
  }[kind];
  return { patterns: patterns.slice(0, MOST_PATTERNS).map(toPattern), total: patterns.length };
}

export async function fieldNamesOf(session: Session, { signal }: Job): Promise<string[]> {
  await session.settled(signal);
  const entries = await session.reading((view) => {
    const size = Math.min(view.length, FIELD_SAMPLE);
    const rows = Array.from({ length: size }, (_, at) => Math.floor((at * view.length) / size));
    return rows.flatMap((row) => locate(view.timeline, view.idAt(row)) ?? []);
  });
  return session.workers.bulk.run('fieldNames', entries);
}

export async function fieldValuesOf(
  session: Session,
  name: string,
  job: Job,
): Promise<FieldValues> {
  const counts = new Map<string, number>();
  let total = 0;
  await forEachBlock(session, SHOWN, job, async (block, verdicts) => {
    const found = await session.workers.bulk.run('countValues', {
      ...blockJob(block),
      verdicts,
      name,
    });
    for (const [value, count] of found) {
      total += count;
      if (counts.size < MAX_DISTINCT || counts.has(value))
        counts.set(value, (counts.get(value) ?? 0) + count);
    }
  });
  const values = [...counts]
    .sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1))
    .slice(0, MOST_VALUES);
  return { values, total, distinct: counts.size, capped: counts.size >= MAX_DISTINCT };
}
