import { UsageError } from '../../platform/errors';
import { readingOf } from '../../logs/entries/inspect';
import { StampReader } from '../../logs/entries/stamps';
import { DAY, MINUTE, MS } from '../../logs/entries/time/calendar';
import { Clock } from '../../logs/entries/time/clock';
import { parseZone } from '../../logs/entries/time/zones';
import { parseDuration } from '../../platform/text/duration';

const DAYS_BACK: Record<string, number> = { today: 0, yesterday: 1 };

/**
 * Reads a time that a user typed, as microseconds: `2h` (ago), a date, a time of day, or any stamp
 * that a log could have. What it leaves out is taken from `near`.
 */
export function parseMoment(typed: string, zoneName?: string, near = Date.now() * MS): number {
  const zone = parseZone(zoneName);
  const text = typed.trim();
  if (text === 'now') return Date.now() * MS;
  const ago = /^\d+(\.\d+)?$/.test(text) ? undefined : parseDuration(text.replace(/^-| ago$/g, ''));
  if (ago !== undefined) return Math.round((Date.now() - ago) * MS);

  const dayOf = (time: number) =>
    new Date(time / MS + (zone(time / MS) * MINUTE) / MS).toISOString().slice(0, 10);
  const spelled = text
    .replace(/^(today|yesterday)\b/, (word) => dayOf(Date.now() * MS - DAYS_BACK[word]! * DAY))
    .replace(/^(?=\d\d?:\d\d)/, `${dayOf(near)} `);
  for (const line of [spelled, `${spelled} 00:00:00`].map((one) => Buffer.from(one))) {
    const { layout, origin } = readingOf({ lines: [line], modified: near }, { zone: zoneName });
    const reader = new StampReader(layout.stamps, zone);
    const stamp = reader.read(line, 0, line.length);
    const whole = stamp && reader.start === 0 && stamp.end === line.length;
    if (whole) return new Clock(zone, origin).instant(stamp.wall, stamp.zone);
  }
  throw new UsageError(`"${typed}" is not a time; try 2024-03-05 14:30, 14:30 or 2h`);
}

/** Reads a clock offset such as `-1.5s` or `+2h`, as microseconds. */
export function parseSkew(text: string): number {
  const ms = parseDuration(text.replace(/^\s*[+-]/, ''));
  if (ms === undefined) throw new UsageError(`"${text}" is not a clock offset; try -1.5s or +2h`);
  return Math.round(ms * MS) * (text.trim().startsWith('-') ? -1 : 1);
}
