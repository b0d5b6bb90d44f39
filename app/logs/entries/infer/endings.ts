// What follows the seconds may be a fraction or a zone, or may be the line's next field. One line
// cannot tell, so all the stamps of a candidate decide together.
import { isCommonStatus } from '../level-names';
import type { FoundStamp } from './found-stamps';

/** The shares of lines that must have an ending: one that is plainly so, and one that may not be. */
const ZONE_SHARE = { plain: 0.2, doubtful: 0.9 };
const FRACTION_SHARE = { plain: 0.5, doubtful: 0.9 };
/** Stamps of more lengths than this do not end in a fraction of one width. */
const STEADY_LENGTHS = 3;
/** Milliseconds, microseconds, the ticks of .NET, nanoseconds. */
const FRACTION_WIDTHS = [3, 6, 7, 9];
/** A field whose values repeat this often, on average, is a code. */
const CODE_REPEATS = 4;
/** A signed number, or an abbreviation that is also a word. */
const DOUBTFUL_ZONE = /^ \(?(?:[+-]\d\d|[CEW]AT|ART|COT|[MW]ET|WEST|ICT|[AG]ST)\)?$/;

/** The commonest non-empty value, if at least `share` of them have it. */
export function usual(values: string[], share: number): string {
  const counts = new Map<string, number>();
  for (const value of values) if (value) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [best = '', count = 0] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  return count >= values.length * share ? best : '';
}

export function fractionFormat(text: string): string {
  const separator = text.replace(/\d/g, '');
  return text && `${separator}%${separator === ':' && text.length <= 4 ? 'L' : 'f'}`;
}

export function zoneFormat(text: string): string {
  return text && (text.startsWith(' ') ? ' %z' : '%z');
}

/** Whether the digits after a comma are the next field of comma-separated lines. */
function commaEndsField(group: FoundStamp[]): boolean {
  const withComma = group.filter(({ fraction }) => fraction.startsWith(','));
  const delimited = ({ prefix, zone, next }: FoundStamp) =>
    zone === '' && (prefix.endsWith(',') || /^[,\r]?$/.test(next));
  if (withComma.filter(delimited).length * 2 < withComma.length) return false;
  const values = withComma.map(({ fraction }) => fraction.slice(1));
  const width = values[0]!.length;
  const inEveryLine = values.length >= group.length * FRACTION_SHARE.doubtful;
  const steady = FRACTION_WIDTHS.includes(width) && values.every(({ length }) => length === width);
  if (!inEveryLine || !steady) return true;
  if (values.some((value) => value.startsWith('0'))) return false;
  return values.every(isCommonStatus) || new Set(values).size * CODE_REPEATS <= values.length;
}

/** The format of the fraction that these stamps have, or nothing. */
export function usualFraction(group: FoundStamp[]): string {
  const formats = group.map(({ fraction }) => fractionFormat(fraction));
  const commonest = usual(formats, 0);
  if (commonest === ',%f' && !commaEndsField(group)) return commonest;
  if (formats.includes('.%f')) return '.%f';
  if (commonest === ',%f') return '';
  const steady = new Set(group.map(({ text }) => text.length)).size <= STEADY_LENGTHS;
  return usual(formats, FRACTION_SHARE[steady ? 'plain' : 'doubtful']);
}

/** The format of the zone that these stamps have, or nothing. */
export function usualZone(group: FoundStamp[]): string {
  const zones = group.map(({ zone }) => zone);
  const plain = zones.some((zone) => zone !== '' && !DOUBTFUL_ZONE.test(zone));
  return usual(zones.map(zoneFormat), ZONE_SHARE[plain ? 'plain' : 'doubtful']);
}
