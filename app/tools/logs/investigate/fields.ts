// Questions about fields: which there are, their values, and their numbers over time.
import type { FieldNumbers, FieldSample, FieldValues } from '../../../contract/logs';
import { extractedNames } from '../../../logs/entries/extract';
import { QUANTITY_KINDS, quantityOf, unitOfName } from '../../../logs/entries/quantity';
import { leavesOf } from '../../../logs/filter/terms';
import { BLOCK_SIZE, SHOWN, type Block } from '../../../logs/sink/index/blocks/block';
import { timeAt } from '../../../logs/sink/index/blocks/times';
import { locate } from '../../../logs/sink/index/locate';
import { firstWhere } from '../../../logs/sink/index/number-list';
import type { Session } from '../../../logs/sink/index/session';
import type { Wanted } from '../../../logs/sink/index/tasks/entries';
import { blockJob } from '../../../logs/sink/index/tasks/jobs';
import type { View } from '../../../logs/sink/index/view';
import { mayHaveField, topValues, valuesOverTime } from '../../../logs/sink/table/field-totals';
import { sampleOf } from '../../../logs/sink/table/sample';
import type { Job } from '../../../platform/service';
import { Distribution } from './distribution';
import { timeAxisOf } from './histogram';
import { forEachBlock } from './summaries';

const MOST_VALUES = 50;
const MAX_DISTINCT = 200_000;
const MAX_DISTINCT_IN_BAR = 2000;
const SHOWN_SAMPLE = 400;
const WHOLE_SAMPLE = 2000;

/** Where entries are, with the regexes that make fields of them. */
export function wantedEntries({ timeline, filter }: View, ids: Iterable<number>): Wanted[] {
  return [...ids].flatMap((id) => {
    const entry = locate(timeline, id);
    return entry ? { ...entry, extract: filter.criteria.extracts?.[entry.source] } : [];
  });
}

/** At most `most` numbers, spread over 0 to `length`. Uneven steps keep a log's own rhythm out. */
function spreadOver(length: number, most: number): number[] {
  const size = Math.min(length, most);
  const place = (at: number) => (size < length ? at + ((at * 0.618) % 1) : at);
  return [
    ...new Set(Array.from({ length: size }, (_, at) => Math.floor((place(at) * length) / size))),
  ];
}

function shownSample(view: View): Wanted[] {
  return wantedEntries(
    view,
    spreadOver(view.length, SHOWN_SAMPLE).map((row) => view.idAt(row)),
  );
}

/** Entries of every source alike, whatever the filter. */
function wholeSample(view: View): Wanted[] {
  const { tracks } = view.timeline;
  const ids = tracks.flatMap(({ blocks, count }) =>
    spreadOver(count, Math.ceil(WHOLE_SAMPLE / tracks.length)).map((index) => {
      const block = blocks[firstWhere(blocks.length, (at) => blocks[at]!.before > index) - 1]!;
      return block.id * BLOCK_SIZE + index - block.before;
    }),
  );
  return wantedEntries(view, ids);
}

async function sampleOfAll(session: Session): Promise<Wanted[]> {
  return [
    ...(await session.reading(wholeSample)),
    ...(await sampleOf(session.tables.shown, 'all')),
  ];
}

/** An extracted field is listed even if it is too rare for the sample. */
function withExtracted(session: Session, sampled: FieldSample[]): FieldSample[] {
  const patterns = Object.values(session.view.filter.criteria.extracts ?? {}).flat();
  const missing = [...new Set([...new Set(patterns)].flatMap(extractedNames))].filter(
    (name) => !sampled.some((field) => field.name === name),
  );
  return [...sampled, ...missing.map((name) => ({ name, values: [] }))];
}

export async function fieldNamesOf(session: Session, { signal }: Job): Promise<string[]> {
  await session.settled(signal);
  const sampled = await session.workers.bulk.run('sampleFields', [
    ...(await session.reading(shownSample)),
    ...(await sampleOf(session.tables.shown, 'shown', { signal })),
  ]);
  return withExtracted(session, sampled).map(({ name }) => name);
}

export async function fieldSampleOf(session: Session): Promise<FieldSample[]> {
  const entries = await sampleOfAll(session);
  return withExtracted(session, await session.workers.bulk.run('sampleFields', entries));
}

/** What a regex would extract from a sample of all entries. */
export async function tryExtract(session: Session, pattern: string, { signal }: Job) {
  const names = extractedNames(pattern);
  const entries = await sampleOfAll(session);
  const rows = await session.workers.bulk.run('tryExtract', { entries, pattern }, { signal });
  const distinct = [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
  return { names, examples: distinct.slice(0, 5), matched: rows.length, tried: entries.length };
}

function fieldJob(session: Session, block: Block, verdicts: Uint8Array, name: string) {
  return { ...blockJob(block), verdicts, name, extract: session.view.filter.extractOf(block) };
}

export async function fieldValuesOf(
  session: Session,
  name: string,
  job: Job,
): Promise<FieldValues> {
  const counts = new Map<string, number>();
  let [total, skipped] = [0, 0];
  function add(more: Map<string, number>): void {
    for (const [value, count] of more) {
      if (counts.size < MAX_DISTINCT || counts.has(value))
        counts.set(value, (counts.get(value) ?? 0) + count);
    }
  }
  await forEachBlock(session, SHOWN, job, async (block, verdicts) => {
    const input = fieldJob(session, block, verdicts, name);
    const found = await session.workers.bulk.run('countValues', input);
    total += found.entries;
    skipped += found.skipped;
    add(found.counts);
  });
  const { tables } = session.tables.order;
  const alone = counts.size === 0 && tables.length === 1;
  let distinct = 0;
  for (const shown of tables) {
    const limits = { values: alone ? MOST_VALUES : MAX_DISTINCT, distinct: MAX_DISTINCT };
    const found = await topValues(shown, name, limits, job);
    [total, distinct] = [total + found.entries, Math.max(distinct, found.distinct)];
    add(found.counts);
  }
  distinct = Math.max(distinct, counts.size);
  const values = [...counts]
    .sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1))
    .slice(0, MOST_VALUES);
  return { values, total, distinct, capped: distinct >= MAX_DISTINCT, skipped };
}

/** Of durations, sizes and plain numbers, the most frequent are taken. Null if most values are text. */
export async function fieldNumbersOf(
  session: Session,
  name: string,
  most: number,
  job: Job,
): Promise<FieldNumbers | null> {
  await session.settled(job.signal);
  const axis = await session.reading((view) => timeAxisOf(view, most, session.tables.shown));
  const { from = 0, step = 1, bars = 0 } = axis ?? {};
  const kinds = QUANTITY_KINDS.map((kind) => ({
    kind,
    all: new Distribution(MAX_DISTINCT),
    inBars: Array.from({ length: bars }, () => new Distribution(MAX_DISTINCT_IN_BAR)),
  }));
  let entries = 0;
  await forEachBlock(session, SHOWN, job, async (block, verdicts) => {
    const { times } = block;
    const found = await session.workers.bulk.run(
      'measure',
      fieldJob(session, block, verdicts, name),
    );
    entries += found.entries;
    for (let i = 0; i < found.kinds.length; i++) {
      if (found.kinds[i]! < 0) continue;
      const { all, inBars } = kinds[found.kinds[i]!]!;
      all.add(found.amounts[i]!);
      inBars[Math.floor((timeAt(times, i) - from) / step)]?.add(found.amounts[i]!);
    }
  });
  for (const shown of session.tables.order.tables)
    for await (const { value, bar, count } of valuesOverTime(shown, name, { from, step }, job)) {
      const quantity = quantityOf(value, unitOfName(name));
      entries += count;
      if (!quantity || !Number.isFinite(quantity.amount)) continue;
      const own = kinds[QUANTITY_KINDS.indexOf(quantity.kind)]!;
      own.all.add(quantity.amount, count);
      own.inBars[bar]?.add(quantity.amount, count);
    }
  const { kind, all, inBars } = kinds.reduce((a, b) => (b.all.count > a.all.count ? b : a));
  const spread = all.spread();
  if (!spread || kinds.reduce((sum, one) => sum + one.all.count, 0) * 2 < entries) return null;
  return {
    ...spread,
    kind,
    exact: all.exact,
    others: entries - all.count,
    from,
    step,
    bars: inBars.map((bar) => bar.spread()),
  };
}

/** The fields that the filter asks about and that no entry has, whether shown or not. */
export async function unknownFieldsOf(session: Session, job: Job): Promise<string[]> {
  await session.settled(job.signal);
  const { filter, timeline } = session.view;
  const terms = leavesOf(filter.criteria.terms);
  const unknown = new Set(terms.flatMap((term) => (term.kind === 'field' ? term.name : [])));
  if (unknown.size > 0) for (const { name } of await fieldSampleOf(session)) unknown.delete(name);
  const blocks = timeline.tracks.flatMap((track) => track.blocks);
  await session.workers.forEach(blocks, async (block) => {
    for (const name of unknown) {
      job.signal.throwIfAborted();
      const input = fieldJob(session, block, new Uint8Array(block.count).fill(SHOWN), name);
      if ((await session.workers.bulk.run('countValues', input)).entries > 0) unknown.delete(name);
    }
  });
  for (const shown of session.tables.shown)
    for (const name of unknown) if (await mayHaveField(shown, name, job)) unknown.delete(name);
  return [...unknown];
}
