// Times are microseconds since 1970 in a double, which is exact until the year 2255.
export const MS = 1000;
export const SECOND = 1_000_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** A stamp without a year is parsed into this leap year, and completed by the clock. */
export const NO_YEAR = 1904;
/** A stamp without a date is parsed into the first day of this year. */
export const NO_DATE = 1900;
/** In place of an offset, for a stamp that states none. */
export const NO_ZONE = 0x7fff;

export function isLeap(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function yearStart(year: number): number {
  return Date.UTC(year, 0) * MS;
}

export function yearOf(time: number): number {
  return new Date(Math.floor(time / MS)).getUTCFullYear();
}

/** The start of a day, or NaN if there is no such day. */
export function dayStart(year: number, month: number, day: number): number {
  const start = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && start < Date.UTC(year, month);
  return exists ? start * MS : NaN;
}

/** ISO 8601 in UTC, to the millisecond. Its width is fixed, so it sorts as text. */
export function isoTime(time: number): string {
  return new Date(Math.floor(time / MS)).toISOString();
}
