import { DateTime, FixedOffsetZone, IANAZone, SystemZone, type Zone } from 'luxon';
import { FieldError } from '../tool';

export const MINUTE_MS = 60_000;
export const DAY_MS = 86_400_000;
/** Intl lists some zones under older names only, such as Asia/Calcutta, but accepts the new. */
const REGIONS = 'Europe America Asia Africa Australia Pacific Atlantic Indian'.split(' ');

function zoneOfCity(city: string): string | undefined {
  const listed = Intl.supportedValuesOf('timeZone').find((name) =>
    name.toLowerCase().endsWith(`/${city.toLowerCase()}`),
  );
  const capitalized = city.replace(/(?<![a-z])[a-z]/gi, (letter) => letter.toUpperCase());
  const guesses = REGIONS.map((region) => `${region}/${capitalized}`);
  return listed ?? guesses.find((name) => IANAZone.isValidZone(name));
}

/** Abbreviations are refused: Intl takes BST for Bangladesh, and CST names three zones. */
export function findZone(typed: string): Zone | undefined {
  const name = typed.trim().replace(/\s+/g, '_');
  if (/^local$/i.test(name)) return SystemZone.instance;
  if (/^(utc|gmt|z)$/i.test(name)) return FixedOffsetZone.utcInstance;
  const [, sign, hours, minutes = 0] =
    /^(?:utc|gmt)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?$/i.exec(name) ?? [];
  if (sign)
    return FixedOffsetZone.instance(Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)));
  const full = name.includes('/') ? name : zoneOfCity(name);
  return full && IANAZone.isValidZone(full) ? IANAZone.create(full) : undefined;
}

export function parseZone(typed: string | undefined, field: string): Zone {
  const zone = findZone(typed ?? 'local');
  if (zone) return zone;
  const advice = 'give a name such as Europe/Berlin, its city, UTC or +05:30';
  throw new FieldError(field, `"${typed?.trim() ?? ''}" is not a time zone; ${advice}`);
}

/**
 * The instants at which a zone's clocks show a time, given as if it were UTC. There are two in
 * the hour that is repeated, and none in the one that is skipped.
 */
export function instantsOf(clockTime: number, zone: Zone): number[] {
  const offsets = new Set([zone.offset(clockTime - DAY_MS), zone.offset(clockTime + DAY_MS)]);
  return [...offsets]
    .filter((offset) => zone.offset(clockTime - offset * MINUTE_MS) === offset)
    .map((offset) => clockTime - offset * MINUTE_MS)
    .sort((a, b) => a - b);
}

/** When the clocks jumped over a time that they never show. */
export function jumpOver(clockTime: number, zone: Zone): number {
  const before = zone.offset(clockTime - DAY_MS);
  let instant = clockTime - before * MINUTE_MS;
  while (zone.offset(instant - MINUTE_MS) !== before) instant -= MINUTE_MS;
  return instant;
}

export function inZone(instant: number, zone: Zone): DateTime {
  return DateTime.fromMillis(instant, { zone, locale: 'en-US' });
}

/** "Thu 2026-03-05 15:12:00 +01:00". */
export function formatInZone(instant: number, zone: Zone): string {
  return inZone(instant, zone).toFormat('ccc yyyy-MM-dd HH:mm:ss ZZ');
}
