import { DateTime, FixedOffsetZone, type Zone } from 'luxon';
import { FieldError, type ValuesOf } from '../tool';
import { DAY_MS, findZone, inZone, instantsOf, MINUTE_MS } from './zones';

type Unit = ValuesOf<'epoch'>['unit'];

export interface Reading {
  /** Since 1970, as exactly as it was written. */
  nanoseconds: bigint;
  /** How the text was understood: "Unix time in seconds". */
  readAs: string;
  notes?: string[];
}

/** The decimals of each unit that are still whole nanoseconds. */
const DECIMALS = { s: 9, ms: 6, us: 3, ns: 0 };
const UNIT_NAMES = { s: 'seconds', ms: 'milliseconds', us: 'microseconds', ns: 'nanoseconds' };
/** The years 1 to 9999. */
const [EARLIEST_MS, LATEST_MS] = [-62_135_596_800_000, 253_402_300_799_999];
const MAX_CHARACTERS = 200;
const ISO_DATE = /^\d{4}-\d\d-\d\d(?:T[\d:.,]+(?:Z|[+-][\d:]+)?)?$|^\d{8}T|^\d{4}-W\d/i;
/** Each of these stands for several zones. */
const UNCLEAR_ZONE = /\b(IST|CST|BST|AST|GST|SST)\b/i;

/** Forms of programs that no parser knows, and how they are respelled. */
const RESPELLINGS: [RegExp, string][] = [
  [/^[["'](.*)[\]"']$/, '$1'],
  // Apache and nginx
  [/^(\d\d?)\/([a-z]{3})\/(\d{4}):/i, '$1 $2 $3 '],
  // date, and git log
  [/^[a-z]{3} ([a-z]{3}) +(\d\d?) ([\d:]+(?: [AP]M)?)( \S+)? (\d{4})/i, '$2 $1 $5 $3$4'],
  // SQL, Python's logging, Go
  [/^(\d{4}-\d\d-\d\d) +(\d\d:[\d:.,]+) ?(Z|[+-][\d:]+)?(?:(?<=\d{4}) [A-Z]+)?$/, '$1T$2$3'],
];

export const nanosecondsOf = (ms: number): bigint => BigInt(Math.round(ms)) * 1_000_000n;

/** Rounded down, also before 1970. */
export function wholeUnits(nanoseconds: bigint, unit: keyof typeof DECIMALS): bigint {
  const size = 10n ** BigInt(DECIMALS[unit]);
  return (nanoseconds - (((nanoseconds % size) + size) % size)) / size;
}

/** The coarsest unit that gives a year before 5138. */
function unitFor(digits: number): keyof typeof DECIMALS {
  if (digits <= 11) return 's';
  if (digits <= 14) return 'ms';
  return digits <= 17 ? 'us' : 'ns';
}

function readNumber(text: string, chosen: Unit): Reading | undefined {
  const [, sign = '', whole, fraction = ''] = /^@?(-?)(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const unit = chosen === 'auto' ? unitFor(whole.length) : chosen;
  const decimals = fraction.padEnd(DECIMALS[unit], '0').slice(0, DECIMALS[unit]);
  const likeDate = chosen === 'auto' && /^(19|20)\d\d[01]\d[0-3]\d(\d{6})?$/.test(text);
  return {
    nanoseconds: BigInt(sign + whole + decimals),
    readAs: `Unix time in ${UNIT_NAMES[unit]}`,
    notes: likeDate ? ['this was read as Unix time; write a date as 2026-03-05'] : [],
  };
}

function readClockTime(clockTime: number, zone: Zone, field: string): Reading {
  const [first, second] = instantsOf(clockTime, zone);
  if (first === undefined)
    throw new FieldError(field, `the clocks of ${zone.name} skip this time, so it never occurs`);
  const later = second !== undefined && inZone(second, zone).toFormat('ZZ');
  return {
    nanoseconds: nanosecondsOf(first),
    readAs: `A date in ${zone.name}`,
    notes: later ? [`this time occurs twice in ${zone.name}; add ${later} for the second`] : [],
  };
}

function readIso(text: string, zone: Zone, field: string): Reading {
  const date = DateTime.fromISO(text, { zone: 'utc', setZone: true });
  if (!date.isValid) throw new FieldError(field, 'there is no such date or time');
  const ownZone = /T.*(Z|[+-][\d:]+)$/i.test(text) ? date.zone : zone;
  const reading = readClockTime(date.toMillis() + date.offset * MINUTE_MS, ownZone, field);
  const finer = /[.,]\d{3}(\d{1,6})/.exec(text)?.[1] ?? '';
  return { ...reading, nanoseconds: reading.nanoseconds + BigInt(finer.padEnd(6, '0')) };
}

function refuseUnclear(text: string, field: string): void {
  const [, first, second] =
    /(?<![\d/.:-])(\d\d?)[/.-](\d\d?)(?:[/.-]\d{2,4})?(?![\d:.]| ?[a-z]{2})/i.exec(text) ?? [];
  if (Number(first) <= 12 && Number(second) <= 12 && Number(first) !== Number(second))
    throw new FieldError(field, 'either number could be the month; write it as 2026-03-05');
  const abbreviation = UNCLEAR_ZONE.exec(text)?.[0];
  if (abbreviation)
    throw new FieldError(field, `${abbreviation} names several zones; give a city or an offset`);
}

async function readWords(text: string, zone: Zone, field: string): Promise<Reading> {
  refuseUnclear(text, field);
  const { parse } = await import('chrono-node/en');
  const now = Date.now();
  const [found] = parse(text, { instant: new Date(now), timezone: zone.offset(now) });
  // A date that is found within other words may mean something else there.
  if (found?.text !== text || found.end)
    throw new FieldError(
      field,
      'give Unix time, a date such as 2026-03-05 14:12, or "3 hours ago"',
    );
  const { start } = found;
  const get = (part: Parameters<typeof start.get>[0]) => start.get(part) ?? 0;
  // The parser puts a day with no time at noon.
  const dayOnly = !start.isCertain('hour') && get('hour') === 12 && get('minute') === 0;
  const yearless = start.isCertain('month') && !start.isCertain('year');
  // With seconds it is a log's stamp, which lies in the past. The parser takes the nearest year.
  const isAhead = yearless && /:\d\d:\d\d/.test(text) && start.date().getTime() > now + DAY_MS;
  const year = get('year') - Number(isAhead);
  const clockTime = DateTime.utc(
    year,
    get('month'),
    get('day'),
    dayOnly && !/noon|midday/i.test(text) ? 0 : get('hour'),
    get('minute'),
    get('second'),
    get('millisecond'),
  ).toMillis();
  const ownZone =
    start.isCertain('timezoneOffset') && FixedOffsetZone.instance(get('timezoneOffset'));
  const { notes = [], ...reading } = readClockTime(clockTime, ownZone || zone, field);
  return {
    ...reading,
    notes: yearless ? [`no year is given, so ${year} was taken`, ...notes] : notes,
  };
}

/** Takes a zone or a city off the end: "14:00 Europe/Berlin", "9am in New York". */
function splitZone(text: string): { rest: string; zone?: Zone } {
  const words = text.split(' ');
  for (const count of [2, 1]) {
    const name = words.slice(-count).join(' ');
    const zone = words.length > count && /^[a-z][a-z/_ -]+$/i.test(name) && findZone(name);
    if (zone) return { rest: words.slice(0, -count).join(' ').replace(/ in$/, ''), zone };
  }
  return { rest: text };
}

async function readDate(typed: string, usualZone: Zone, field: string): Promise<Reading> {
  const { rest, zone = usualZone } = splitZone(typed);
  const text = RESPELLINGS.reduce((sofar, [from, to]) => sofar.replace(from, to), rest);
  return ISO_DATE.test(text) ? readIso(text, zone, field) : readWords(text, zone, field);
}

/** Reads a time as people and programs write it. `zone` is for a date that names none. */
export async function readTime(
  typed: string | undefined,
  { zone, field, unit = 'auto' }: { zone: Zone; field: string; unit?: Unit },
): Promise<Reading> {
  const text = typed?.trim().replace(/\s+/g, ' ') ?? '';
  if (/^(now)?$/i.test(text)) return { nanoseconds: nanosecondsOf(Date.now()), readAs: 'Now' };
  if (text.length > MAX_CHARACTERS) throw new FieldError(field, 'is too long for a time');
  const reading = readNumber(text, unit) ?? (await readDate(text, zone, field));
  const ms = wholeUnits(reading.nanoseconds, 'ms');
  if (ms < EARLIEST_MS || ms > LATEST_MS)
    throw new FieldError(field, 'this is outside the years 1 to 9999');
  return reading;
}
