import { HEADER, IN_BLOCK, LEVEL_BITS } from './blocks/block';
import { timeAt } from './blocks/times';
import type { Located } from './tasks/jobs';
import type { Timeline } from './timeline';

export function locate(timeline: Timeline, id: number): Located | undefined {
  const block = timeline.blockOf(id);
  if (!block) return undefined;
  const { origin, starts, levels, times } = block;
  const index = id & IN_BLOCK;
  return {
    id,
    source: origin.sourceKey,
    layout: origin.layout,
    fd: origin.content.fd,
    offset: block.base + starts[index]!,
    length: starts[index + 1]! - starts[index]!,
    line: block.lineOf(index),
    time: levels[index]! & HEADER ? NaN : timeAt(times, index),
    level: levels[index]! & LEVEL_BITS,
  };
}
