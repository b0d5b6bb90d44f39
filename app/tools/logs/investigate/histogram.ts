import { setImmediate as yieldTurn } from 'node:timers/promises';
import { LEVELS } from '../../../contract/levels';
import type { Histogram } from '../../../contract/logs';
import type { Span } from '../../../contract/logs-workspace';
import { DAY, HOUR, MINUTE, MS, SECOND } from '../../../logs/entries/time/calendar';
import { HEADER, LEVEL_BITS, type Block, SHOWN } from '../../../logs/sink/index/blocks/block';
import { spanOf } from '../../../logs/sink/index/blocks/times';
import type { Session } from '../../../logs/sink/index/session';
import type { View } from '../../../logs/sink/index/view';
import type { Shown } from '../../../logs/sink/table/shown-table';
import { barsOf } from '../../../logs/sink/table/table-order';
import type { Job } from '../../../platform/service';

const times = (unit: number, ...counts: number[]) => counts.map((count) => count * unit);
/** The widths that a bar may have. */
const STEPS = [
  ...times(1, 1, 10, 100),
  ...times(MS, 1, 2, 5, 10, 20, 50, 100, 200, 500),
  ...times(SECOND, 1, 2, 5, 10, 15, 30),
  ...times(MINUTE, 1, 2, 5, 10, 15, 30),
  ...times(HOUR, 1, 2, 3, 6, 12),
  ...times(DAY, 1, 2, 7, 14, 30, 91, 365),
];
const BLOCKS_A_TURN = 128;

function around(spans: Span[]): Span {
  return spans.reduce((a, b) => ({ from: Math.min(a.from, b.from), to: Math.max(a.to, b.to) }), {
    from: Infinity,
    to: -Infinity,
  });
}

/** From the first to the last of the entries that the filter shows. */
async function shownSpan({ filter }: View, blocks: Block[]): Promise<Span> {
  let [from, to] = [Infinity, -Infinity];
  // From both ends inwards, so that most blocks lie within what has been found.
  const byTime = [...blocks].sort((a, b) => a.firstKey - b.firstKey || 0);
  for (let at = 0; at < byTime.length; at++) {
    const block = byTime.at(at % 2 === 0 ? at / 2 : -(at + 1) / 2)!;
    const own = spanOf(block.keys);
    if (own.from >= from && own.to <= to) continue;
    const [verdicts, { base, offsets }] = [filter.verdictsOf(block), block.keys];
    for (let i = 0; i < verdicts.length; i++) {
      const time = base + offsets[i]!;
      if (!(verdicts[i]! & SHOWN) || block.levels[i]! & HEADER || time === -Infinity) continue;
      if (time < from) from = time;
      if (time > to) to = time;
    }
    if (at % BLOCKS_A_TURN === 0) await yieldTurn();
  }
  return { from, to };
}

function tracksOf({ filter, timeline }: View) {
  return timeline.tracks.filter(({ sourceKey }) => !filter.criteria.hidden.includes(sourceKey));
}

/** Bars over what a query leaves; else over the zoomed span, or all of the sources that are on. */
export async function timeAxisOf(view: View, most: number, tables: Shown[]) {
  const { terms, span } = view.filter.criteria;
  const blocks = tracksOf(view).flatMap((track) => track.blocks);
  const ofTables = (part: 'extent' | 'whole') =>
    tables.flatMap(({ [part]: { count, from, to }, skew }) =>
      count > 0 ? { from: from + skew, to: to + skew } : [],
    );
  const left =
    terms.length > 0 ? around([await shownSpan(view, blocks), ...ofTables('extent')]) : undefined;
  const whole = () => around([...blocks.map((block) => spanOf(block.keys)), ...ofTables('whole')]);
  const range = left && left.from <= left.to ? { ...left } : (span ?? whole());
  if (range.from > range.to) return null;
  // A single moment would be one bar as wide as the timeline.
  if (left && range.from === range.to)
    [range.from, range.to] = [left.from - SECOND, left.to + SECOND];
  const step =
    STEPS.find((width) => (range.to - range.from) / width < most) ??
    Math.ceil((range.to - range.from) / most);
  const from = Math.floor(range.from / step) * step;
  return { range, from, step, bars: Math.floor((range.to - from) / step) + 1 };
}

type Stacking = 'level' | 'source';

export async function histogramOf(session: Session, most: number, by: Stacking, job: Job) {
  const tables = session.tables.shown;
  const histogram = await session.reading((view) => ofIndex(view, most, by, tables));
  if (!histogram) return null;
  const { from, to, step, series } = histogram;
  for (const shown of tables.filter(({ extent }) => extent.count > 0)) {
    const level = by === 'level' ? shown.table.columns.level : undefined;
    for (const { bar, count, group } of await barsOf(shown, { from, to: to - 1, step }, job, level))
      series.find(({ name }) => name === (level ? LEVELS[group] : shown.key))!.counts[bar]! +=
        count;
  }
  return { ...histogram, series: series.filter((one) => one.counts.some(Boolean)) };
}

/** It has room for the tables' entries too. */
async function ofIndex(
  view: View,
  most: number,
  by: Stacking,
  tables: Shown[],
): Promise<Histogram | null> {
  const [{ filter }, tracks] = [view, tracksOf(view)];
  const blocks = tracks.flatMap((track) => track.blocks);
  const axis = await timeAxisOf(view, most, tables);
  if (!axis) return null;
  const { range, from, step, bars } = axis;
  const names =
    by === 'level'
      ? [...LEVELS]
      : [...new Set(tracks.map(({ sourceKey }) => sourceKey)), ...tables.map(({ key }) => key)];
  const counts = new Uint32Array(names.length * bars);

  for (const [at, block] of blocks.entries()) {
    const own = spanOf(block.times);
    if (own.to < range.from || own.from > range.to) continue;
    const { levels } = block;
    // Not `timeAt`: a call for each entry shows on millions of them.
    const { base, offsets } = block.times;
    const verdicts = filter.verdictsOf(block);
    const source = by === 'source' ? names.indexOf(block.origin.sourceKey) : -1;
    for (let i = 0; i < verdicts.length; i++) {
      if (!(verdicts[i]! & SHOWN) || levels[i]! & HEADER) continue;
      const bar = (base + offsets[i]! - from) / step;
      if (!(bar >= 0 && bar < bars)) continue;
      counts[(source < 0 ? levels[i]! & LEVEL_BITS : source) * bars + (bar | 0)]!++;
    }
    if (at % BLOCKS_A_TURN === 0) await yieldTurn();
  }
  const series = names.map((name, at) => ({
    name,
    counts: [...counts.subarray(at * bars, (at + 1) * bars)],
  }));
  return { from, to: from + bars * step, step, series };
}
