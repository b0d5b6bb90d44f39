import { Cron } from 'croner';
import cronstrue from 'cronstrue';
import type { Zone } from 'luxon';
import { Failure, reasonOf } from '../../../platform/errors';
import type { ValuesOf } from '../tool';
import { instantsOf, jumpOver, MINUTE_MS } from './zones';

type Dialect = ValuesOf<'cron'>['dialect'];

export interface Run {
  time: number;
  /** What a change of the clocks does to it. */
  remark?: string;
}

export interface Schedule {
  /** Under the names of their units. */
  fields: [name: string, value: string][];
  command: string;
  meaning: string;
  /** Where it does not do what it seems to. */
  warnings: string[];
  /** Absent for `@reboot`. */
  nextRuns?: (after: number, zone: Zone, count: number) => Run[];
}

const FIVE = ['minute', 'hour', 'day', 'month', 'weekday'];
const UNITS: Record<Dialect, string[]> = {
  crontab: FIVE,
  spring: ['second', ...FIVE],
  quartz: ['second', ...FIVE, 'year'],
  aws: [...FIVE, 'year'],
};
const NICKNAMES: Record<string, string> = {
  '@yearly': '0 0 1 1 *',
  '@annually': '0 0 1 1 *',
  '@monthly': '0 0 1 * *',
  '@weekly': '0 0 * * sun',
  '@daily': '0 0 * * *',
  '@midnight': '0 0 * * *',
  '@hourly': '0 * * * *',
};
/** Steps start afresh in each of these. */
const CYCLES: Record<string, [size: number, name: string] | undefined> = {
  second: [60, 'minute'],
  minute: [60, 'hour'],
  hour: [24, 'day'],
};
const LIKE_A_FIELD = /^(?:[\d*?,/#LW-]+|(?:(?:sun|mon|tue|wed|thu|fri|sat)[\d,#L-]*)+)$/i;
/** No change of the clocks is larger. */
const MOST_JUMP_MS = 3 * 60 * MINUTE_MS;

function splitFields(line: string, dialect: Dialect) {
  const words = line.split(/\s+/);
  const yearless = dialect === 'quartz' && !LIKE_A_FIELD.test(words[6] ?? '');
  const units = UNITS[dialect].slice(0, yearless ? -1 : undefined);
  if (words.length < units.length)
    throw new Failure(`a schedule has ${units.length} fields: ${units.join(', ')}`);
  // Which field is which, and whether Sunday is 0 or 1, depends on the program.
  if (LIKE_A_FIELD.test(words[units.length] ?? ''))
    throw new Failure(`${dialect} has ${units.length} fields; is this for Spring, Quartz or AWS?`);
  const fields = units.map((unit, index): [string, string] => [unit, words[index] ?? '']);
  return { fields, command: line.replace(new RegExp(String.raw`^(\S+\s*){${units.length}}`), '') };
}

/** A step of 90 minutes is no error to cron: it matches minute 0, and so runs every hour. */
function checkStep(unit: string, value: string): { value: string; warning?: string } {
  const [size, cycle] = CYCLES[unit] ?? [];
  const step = Number(/^\*\/(\d+)$/.exec(value)?.[1]);
  if (!size || !step || size % step === 0) return { value };
  const warning = `${value} starts afresh each ${cycle ?? ''}, so it is not every ${step} ${unit}s`;
  return { value: step > size ? '0' : value, warning };
}

/**
 * The pattern is matched against clock times, and those are then placed in the zone as Debian's
 * cron does it: a job at a fixed time runs once whatever the clocks do, and any other follows them.
 */
function runsOf(cron: Cron, fixedTime: boolean): Schedule['nextRuns'] {
  function runsAt(clockTime: number, zone: Zone): Run[] {
    const [first, second] = instantsOf(clockTime, zone);
    if (first === undefined) {
      const remark = 'the clocks skip its time, so it runs as they change';
      return fixedTime ? [{ time: jumpOver(clockTime, zone), remark }] : [];
    }
    if (second === undefined) return [{ time: first }];
    if (fixedTime) return [{ time: first, remark: 'once, though the clocks repeat this time' }];
    return [{ time: first }, { time: second, remark: 'the clocks have gone back' }];
  }
  return (after, zone, count) => {
    const offset = Math.min(zone.offset(after - MOST_JUMP_MS), zone.offset(after + MOST_JUMP_MS));
    let runs: Run[] = [];
    let next = cron.nextRun(new Date(after + offset * MINUTE_MS));
    for (; next; next = cron.nextRun(next)) {
      const found = runsAt(next.getTime(), zone);
      if ((found[0]?.time ?? 0) > (runs[count - 1]?.time ?? Infinity)) break;
      runs = [...runs, ...found.filter(({ time }) => time > after)]
        .sort((a, b) => a.time - b.time)
        .slice(0, count);
    }
    return runs;
  };
}

function compile(
  fields: Schedule['fields'],
  dialect: Dialect,
): Omit<Schedule, 'fields' | 'command'> {
  const checked = fields.map(([unit, value]) => ({ unit, ...checkStep(unit, value) }));
  const warnings = checked.flatMap(({ warning }) => warning ?? []);
  const valueOf = (name: string) => checked.find(({ unit }) => unit === name)?.value;
  const [day = '', weekday = ''] = [valueOf('day'), valueOf('weekday')];
  const classic = dialect === 'crontab';
  // Either kind of day will do for cron, unless one of them starts with a star.
  const either = classic && !/^[*?]/.test(day) && !/^[*?]/.test(weekday);
  if (either) warnings.push('it runs on those days of the month and also on those weekdays');
  if (classic && /[?#]|^(\d*L|\d+W|LW)$/i.test(day + weekday.replace(/^\*$/, '')))
    warnings.push("the system's cron refuses ?, L, W and #; they are for other schedulers");
  if (classic && fields.some(([, value]) => /(?:^|,)\d+\//.test(value)))
    warnings.push("Debian's cron takes a step only after * or a range, as in 5-59/15");
  const sundayIsOne = dialect === 'quartz' || dialect === 'aws';
  const pattern = [valueOf('second') ?? '0', ...FIVE.map(valueOf), valueOf('year') ?? '*']
    .join(' ')
    .replaceAll('?', '*');
  try {
    const cron = new Cron(pattern, {
      utcOffset: 0,
      domAndDow: !either,
      alternativeWeekdays: sundayIsOne,
      sloppyRanges: true,
    });
    const meaning = cronstrue.toString(pattern, {
      use24HourTimeFormat: true,
      dayOfWeekStartIndexZero: !sundayIsOne,
      logicalAndDayFields: !either,
    });
    const fixedTime =
      classic && ![valueOf('minute'), valueOf('hour')].some((one) => one?.startsWith('*'));
    return { meaning, warnings, nextRuns: runsOf(cron, fixedTime) };
  } catch (error) {
    throw new Failure(reasonOf(error).replace(/^(CronPattern|Error): /, ''));
  }
}

/** Reads a schedule, and the command after it if there is one. */
export function parseSchedule(written: string, dialect: Dialect): Schedule {
  const line = written.replace(/^cron\((.*)\)$/, '$1').replace(/^(["'])(.*)\1$/, '$2');
  const [, nickname, rest = ''] = /^(@\S*)\s*(.*)/.exec(line) ?? [];
  if (nickname === '@reboot')
    return { fields: [], command: rest, meaning: 'When cron starts, after a boot', warnings: [] };
  if (nickname) {
    if (!NICKNAMES[nickname]) throw new Failure(`${nickname} is not a schedule that cron knows`);
    return { ...parseSchedule(NICKNAMES[nickname], 'crontab'), command: rest };
  }
  const { fields, command } = splitFields(line, dialect);
  const schedule = compile(fields, dialect);
  if (dialect === 'crontab' && /(?<!\\)%/.test(command))
    schedule.warnings.push(String.raw`cron ends the command at its first %; write \% to keep one`);
  return { ...schedule, fields, command };
}
