import { LEVELS } from '../../../contract/levels';
import { print } from '../../../platform/terminal/output';
import { LEVEL_BITS, SHOWN, type Block } from '../../../logs/sink/index/blocks/block';
import type { Filter } from '../../../logs/sink/index/filter';
import { packTimes, spanOf, timeAt } from '../../../logs/sink/index/blocks/times';
import type { Source } from '../../../logs/source/source';
import { statusOf } from '../source-status';
import { withSession } from './indexed';
import { formatStats, type SourceStats } from './reports';
import type { Request } from './request';

function shownOf(block: Block, filter: Filter): Pick<Block, 'times' | 'levels'> {
  if (filter.passesAll) return block;
  const verdicts = filter.verdictsOf(block);
  const times = new Float64Array(block.count);
  const levels = new Uint8Array(block.count);
  let count = 0;
  for (let i = 0; i < verdicts.length; i++) {
    if (!(verdicts[i]! & SHOWN)) continue;
    times[count] = timeAt(block.times, i);
    levels[count++] = block.levels[i]!;
  }
  return { times: packTimes(times.subarray(0, count)), levels: levels.subarray(0, count) };
}

function countLevels(levels: Uint8Array, counts: Uint32Array): void {
  for (let i = 0; i < levels.length; i++) counts[levels[i]! & LEVEL_BITS]!++;
}

function countShown(
  blocks: Block[],
  filter: Filter,
): Omit<SourceStats, 'source' | 'format' | 'steps'> {
  const counts = new Uint32Array(LEVELS.length);
  let [first, last] = [Infinity, -Infinity];
  for (const block of blocks) {
    const { times, levels } = shownOf(block, filter);
    countLevels(levels, counts);
    const { from, to } = spanOf(times);
    [first, last] = [Math.min(first, from), Math.max(last, to)];
  }
  const entries = counts.reduce((sum, count) => sum + count);
  return { entries, levels: [...counts], first, last };
}

async function statsOfTable(source: Source, request: Request): Promise<SourceStats> {
  const { levelTotals } = await import('../../../logs/sink/table/totals');
  return (await import('./tables')).askTable(source, request, async (asked) => {
    const { table, condition, skew } = asked;
    const { first, last, ...counts } = await levelTotals(table, condition, asked);
    const format = `ClickHouse, ${table.columns.layout}`;
    return {
      source: source.key,
      format,
      steps: [],
      ...counts,
      first: first + skew,
      last: last + skew,
    };
  });
}

export function printStats(request: Request): Promise<void> {
  return withSession(request, async (session) => {
    const ofTables = new Map<string, SourceStats>();
    for (const { source } of session.sources.all)
      if (source.table) ofTables.set(source.key, await statsOfTable(source, request));
    const stats = session.sources.all.flatMap((source) => {
      if (source.source.table) return ofTables.get(source.key)!;
      const { tracks, layout = 'Empty', problem } = statusOf(session, source);
      if (problem && tracks.length === 0) return [];
      const shown = countShown(
        tracks.flatMap(({ blocks }) => blocks),
        session.view.filter,
      );
      return [
        { source: source.key, format: layout, steps: source.description?.steps ?? [], ...shown },
      ];
    });
    await print(formatStats(stats, request.flags.json === true));
  });
}
