import type { Zone } from 'luxon';
import type { Block } from '../../../contract/small-tools/report';
import { describeError } from '../../../platform/errors';
import { describeDistance } from '../time/distance';
import { readTime, wholeUnits } from '../time/read-time';
import { parseSchedule, type Run, type Schedule } from '../time/schedule';
import { formatInZone, inZone, parseZone } from '../time/zones';
import { asLines, FieldError, visible, type Outcome, type ValuesOf } from '../tool';

interface Job extends Schedule {
  line: string;
  zone: Zone;
  runs: Run[];
}

const MAX_LINES = 1000;
const ASSIGNMENT = /^(\w+)\s*=\s*["']?(.*?)["']?$/;

function blocksOf({ meaning, command, fields, zone, runs }: Job, alone: boolean): Block[] {
  const blocks: Block[] = [{ kind: 'headline', text: meaning, detail: command }];
  if (alone && fields.length > 0) {
    const [columns, values] = [fields.map(([unit]) => unit), fields.map(([, value]) => value)];
    blocks.push({ kind: 'table', columns, rows: [values] });
  }
  const rows = runs.map(({ time, remark }) => [
    formatInZone(time, zone),
    describeDistance(time) + (remark ? `; ${remark}` : ''),
  ]);
  if (rows.length > 0)
    blocks.push({ kind: 'table', columns: [`Next runs in ${zone.name}`, 'From now'], rows });
  return blocks;
}

function textOf({ line, meaning, zone, runs }: Job): string {
  const times = runs.map(
    ({ time, remark }) => `  ${formatInZone(time, zone)}${remark ? ` (${remark})` : ''}`,
  );
  return asLines([visible(line), meaning, ...times]);
}

function dataOf({ line, meaning, command, warnings, zone, runs }: Job) {
  const next = runs.map(({ time }) => inZone(time, zone).toISO({ suppressMilliseconds: true }));
  return { line, meaning, command, zone: zone.name, next, warnings };
}

export async function run(values: ValuesOf<'cron'>): Promise<Outcome> {
  const lines = values.lines.split(/\r\n?|\n/).map((line) => line.trim());
  if (lines.length > MAX_LINES) throw new FieldError('lines', `has over ${MAX_LINES} lines`);
  let zone = parseZone(values.zone, 'zone');
  const start = await readTime(values.after, { zone, field: 'after' });
  const after = Number(wholeUnits(start.nanoseconds, 'ms'));
  const several = lines.filter(Boolean).length > 1;
  const jobs: Job[] = [];
  const notes: string[] = [];
  const problems: string[] = [];
  for (const [index, line] of lines.entries()) {
    const placed = (text: string) => (several ? `line ${index + 1}: ${text}` : text);
    const [, variable, value] = ASSIGNMENT.exec(line) ?? [];
    try {
      if (variable === 'CRON_TZ') {
        zone = parseZone(value, 'lines');
        notes.push(placed("CRON_TZ is obeyed here and by cronie, but not by Debian's cron"));
      }
      if (variable || line === '' || line.startsWith('#')) continue;
      const schedule = parseSchedule(line, values.dialect);
      const runs = schedule.nextRuns?.(after, zone, values.count);
      if (runs?.length === 0) schedule.warnings.push('it never runs: no such date is to come');
      jobs.push({ ...schedule, line, zone, runs: runs ?? [] });
      notes.push(...schedule.warnings.map(placed));
    } catch (error) {
      problems.push(placed(describeError(error)));
    }
  }
  if (jobs.length === 0) throw new FieldError('lines', problems[0] ?? 'holds no schedule', 1);
  return {
    output: jobs.map(textOf).join('\n'),
    gist: jobs.map(({ meaning }) => meaning).join(' · '),
    data: jobs.map(dataOf),
    view: () => jobs.flatMap((job) => blocksOf(job, jobs.length === 1)),
    notes: [...problems, ...notes],
    status: problems.length > 0 ? 1 : 0,
  };
}
