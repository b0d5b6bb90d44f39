import { LEVELS } from '../../../contract/levels';
import type { Pattern } from '../../../contract/logs';
import type { Job } from '../../../platform/service';
import { PASSES, SHOWN, type Block } from '../../../logs/sink/index/blocks/block';
import { OTHER, Tallies, type Tally } from '../../../logs/sink/patterns';
import type { Session } from '../../../logs/sink/index/session';
import { blockJob } from '../../../logs/sink/index/tasks/jobs';
import { fetchingFew } from '../../../logs/sink/table/exact-filter';
import { tallyPatterns } from '../../../logs/sink/table/totals';
import { exactly } from '../../../logs/source/clickhouse/condition';

const MOST_PATTERNS = 300;
/** A pattern is rare up to this count, or up to one in a thousand entries. */
const RARE = 3;

/** Visits, in parallel, each block that has an entry with this verdict. */
export async function forEachBlock(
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
  const { span, terms } = session.view.filter.criteria;
  for (const shown of session.tables.shown) {
    const { table, skew } = shown;
    const where = kind === 'new' ? await shown.whereFor(terms, job) : shown.where;
    const own = span
      ? { from: Math.ceil(span.from - skew), to: Math.floor(span.to - skew) }
      : undefined;
    const how = { ...fetchingFew('find the patterns', job), skew, span: own };
    await tallyPatterns(table, exactly(where), tallies, how);
  }
  const from = span?.from ?? -Infinity;
  const all = await session.workers.bulk.run('toPatterns', tallies.all);
  const shown = all.filter(
    ({ inSpan, template }) => inSpan > 0 && (kind === 'common' || template !== OTHER),
  );
  const rare = Math.max(RARE, (session.view.length + session.tables.order.length) / 1000);
  const patterns = {
    common: shown,
    rare: shown
      .filter(({ count }) => count <= rare)
      .sort((a, b) => a.count - b.count || b.level - a.level),
    new: shown.filter(({ first }) => first >= from).sort((a, b) => a.first - b.first || 0),
  }[kind];
  return { patterns: patterns.slice(0, MOST_PATTERNS).map(toPattern), total: patterns.length };
}
