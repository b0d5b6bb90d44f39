import { displayZone } from '../../lib/settings';

const formats = new Map<string, Intl.DateTimeFormat>();

/** The IANA name of a display zone. `local` is the one of the settings. */
export function zoneName(zone: string): string {
  if (zone !== 'local') return zone;
  return displayZone() ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** A time in microseconds as `2026-03-05`, `14:12:11` and `400123`. It throws on an unknown zone. */
export function timeParts(
  time: number,
  zone: string,
): { date: string; clock: string; micros: string } {
  const key = zone === 'local' ? (displayZone() ?? zone) : zone;
  let format = formats.get(key);
  if (!format) {
    // Swedish conventions are those of ISO 8601.
    const options = { timeZone: zoneName(zone), dateStyle: 'short', timeStyle: 'medium' } as const;
    formats.set(key, (format = new Intl.DateTimeFormat('sv-SE', options)));
  }
  const seconds = Math.floor(time / 1e6);
  const [date = '', clock = ''] = format.format(seconds * 1000).split(' ');
  return { date, clock, micros: String(Math.floor(time - seconds * 1e6)).padStart(6, '0') };
}

/** Date and time, with as much of the fraction as is not zero. */
export function fullTime(time: number, zone: string): string {
  const { date, clock, micros } = timeParts(time, zone);
  return `${date} ${clock}${`.${micros}`.replace(/\.?(000)+$/, '')}`;
}

/** "2026-03-05 14:00:00 – 14:20:00": the date is not repeated. */
export function timeRange(from: number, to: number, zone: string, exact = false): string {
  const show = (time: number) => fullTime(exact ? time : Math.floor(time / 1e6) * 1e6, zone);
  const [first, last] = [show(from), show(to)];
  if (first === last) return first;
  return `${first} – ${first.slice(0, 10) === last.slice(0, 10) ? last.slice(11) : last}`;
}
