import { fail } from '../../errors';
import { expectNumber, expectString, type Value } from '../../values/model';
import { Moment, momentAt } from '../../values/moment';
import { parseDecimal, toFloat } from '../../values/numbers';
import { isTrue } from '../../values/sequences';
import { lookUp, takes, type Natives } from '../../values/signature';

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const DAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');
const short = (names: string[]) => names.map((name) => name.slice(0, 3));

/** What each code of `strptime` takes. */
const FIELDS: Record<string, string> = {
  Y: '\\d{4}',
  y: '\\d\\d',
  m: '1[0-2]|0?[1-9]',
  d: '3[01]|[12]\\d|[0 ]?[1-9]',
  H: '2[0-3]|[01]?\\d',
  I: '1[0-2]|0?[1-9]',
  M: '[0-5]?\\d',
  S: '[0-5]?\\d',
  f: '\\d{1,6}',
  p: 'am|pm',
  b: short(MONTHS).join('|'),
  B: MONTHS.join('|'),
  a: short(DAYS).join('|'),
  A: DAYS.join('|'),
  z: '[-+]\\d\\d:?[0-5]\\d|Z',
  Z: 'utc|gmt',
};

const localOffset = (milliseconds: number) => -new Date(milliseconds).getTimezoneOffset();

export function localMoment(milliseconds: number): Moment {
  return momentAt(milliseconds, localOffset(milliseconds));
}

export function now(utc: boolean): Moment {
  return utc ? momentAt(Date.now()) : localMoment(Date.now());
}

/** Such as `CET`. Intl knows the letters only for the zones of some English locales. */
function zoneName(milliseconds: number): string {
  const names = ['en-US', 'en-GB', 'en-AU', 'en-IN'].map((locale) =>
    new Date(milliseconds).toLocaleString(locale, { timeZoneName: 'short' }).replace(/.*\s/, ''),
  );
  return (
    names.find((name) => /^[A-Z]+$/.test(name)) ??
    fail('the name of this time zone is not available; use %z')
  );
}

/** Python's `time.strftime`. */
export function formatTime(format: string, milliseconds: number, utc = false): string {
  const offset = utc ? 0 : localOffset(milliseconds);
  const own: Record<string, () => string> = {
    '%Z': () => (utc ? 'GMT' : zoneName(milliseconds)),
    '%f': () => '%%f',
  };
  const rest = format.replace(/%./gs, (code) => lookUp(own, code)?.() ?? code);
  return new Moment(momentAt(milliseconds, offset).parts, offset).format(rest);
}

/** Python's `datetime.strptime`. */
function parseTime(text: string, format: string): Moment {
  const codes: string[] = [];
  const source = format.replace(/%(.?)|(\s+)|\W/gs, (whole, code?: string, space?: string) => {
    if (code === undefined || code === '%') return space ? '\\s+' : `\\${whole.charAt(0)}`;
    codes.push(code);
    return `(${lookUp(FIELDS, code) ?? fail(`the date format ${whole} is not available`)})`;
  });
  const match =
    new RegExp(`^${source}$`, 'i').exec(text) ??
    fail(`'${text}' does not fit the format '${format}'`);
  const found = Object.fromEntries(
    codes.map((code, index) => [code, match[index + 1]?.toLowerCase()]),
  );
  const { Y, y, m = 1, d = 1, H = 0, I, p, M = 0, S = 0, f = '', b, B = b, z } = found;
  const year = Y ?? (y === undefined ? 1900 : Number(y) + (Number(y) < 69 ? 2000 : 1900));
  const month = B === undefined ? m : short(MONTHS).indexOf(B.slice(0, 3)) + 1;
  const hour = I === undefined ? H : (Number(I) % 12) + (p === 'pm' ? 12 : 0);
  const minutes = (zone: string) =>
    (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(-2))) * (zone.startsWith('-') ? -1 : 1);
  const offset = z === undefined ? undefined : z === 'z' ? 0 : minutes(z);
  const moment = new Moment([year, month, d, hour, M, S, f.padEnd(6, '0')].map(Number), offset);
  return moment.exists() ? moment : fail(`${text} is not a date that exists`);
}

function secondsIn(value: Value): number {
  if (typeof value !== 'string') return toFloat(expectNumber(value));
  return parseDecimal(value) ?? fail(`'${value}' is not a number of seconds`);
}

export const DATE_FILTERS: Natives = {
  to_datetime: takes('format?', (text, format = '%Y-%m-%d %H:%M:%S') =>
    parseTime(expectString(text), expectString(format)),
  ),
  strftime: takes('second? utc?', (format, seconds = null, utc = false) => {
    const milliseconds = seconds === null ? Date.now() : Math.floor(secondsIn(seconds)) * 1000;
    return formatTime(expectString(format), milliseconds, isTrue(utc));
  }),
};
