import fs from 'node:fs';
import { serveTasks } from '../../../platform/workers';
import { HEADER, LEVEL_BITS, SHOWN } from '../index/blocks/block';
import { timeAt, type Times } from '../index/blocks/times';
import type { BlockJob } from '../index/tasks/jobs';
import { toPatterns, type Tally } from '../patterns';
import { readBlock } from './block-text';
import { writeRange } from './range-rows';
import { quote, writeRowFile, type RowSettings } from './row-writer';
import { widestPatterns } from './widest-patterns';

export interface BlockRowsJob extends BlockJob, RowSettings {
  verdicts: Uint8Array;
  times: Times;
  levels: Uint8Array;
  lines: Uint32Array;
}

function writeBlock(job: BlockRowsJob) {
  const { starts, verdicts, times, levels, lines, columns } = job;
  const wants = (name: string) => columns?.includes(name) ?? true;
  const [time, line, level] = [wants('time'), wants('line'), wants('level')];
  function numbersOf(i: number): string {
    let numbers = '';
    if (time && !(levels[i]! & HEADER) && Number.isFinite(timeAt(times, i)))
      numbers += `,"time":${Math.round(timeAt(times, i))}`;
    if (line) numbers += `,"line":${lines[i]!}`;
    if (level) numbers += `,"level":${levels[i]! & LEVEL_BITS}`;
    return numbers;
  }
  const isWanted = (i: number) => (verdicts[i]! & SHOWN) !== 0;
  return writeRowFile(job, (writer) =>
    writer.add({ bytes: readBlock(job), count: levels.length, starts, isWanted, numbersOf }),
  );
}

export const tasks = serveTasks({
  writeBlock,
  writeRange,
  /** Writes each template beside the pattern that `--patterns` counts it under. */
  writePatterns({ file, tallies }: { file: string; tallies: Tally[] }) {
    const widest = widestPatterns(toPatterns(tallies).map(({ template }) => template));
    const lines = tallies.map(
      ({ template }) => `{"template":${quote(template)},"widest":${quote(widest(template))}}\n`,
    );
    fs.writeFileSync(file, lines.join(''));
  },
});
