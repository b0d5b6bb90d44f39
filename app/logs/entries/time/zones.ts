import { UsageError } from '../../../platform/errors';

/** A zone's offset from UTC in minutes, at an instant in milliseconds. */
export type Zone = (ms: number) => number;

/** Hours east of UTC. Where an abbreviation means several zones, the most common comes first. */
// prettier-ignore
const ABBREVIATIONS: Record<string, number[]> = {
  Z: [0], UT: [0], UTC: [0], GMT: [0], WET: [0], WEST: [1], BST: [1, 6], IST: [5.5, 1, 2],
  CET: [1], CEST: [2], MET: [1], MEST: [2], MEZ: [1], MESZ: [2], EET: [2], EEST: [3],
  MSK: [3], MSD: [4], TRT: [3], IDT: [3], WAT: [1], CAT: [2], SAST: [2], EAT: [3],
  GST: [4], PKT: [5], NPT: [5.75], ICT: [7], WIB: [7], WITA: [8], HKT: [8], SGT: [8], MYT: [8],
  PHT: [8], JST: [9], KST: [9], AWST: [8], ACST: [9.5], ACDT: [10.5], AEST: [10], AEDT: [11],
  NZST: [12], NZDT: [13], NST: [-3.5], NDT: [-2.5], AST: [-4, 3], ADT: [-3],
  EST: [-5], EDT: [-4], CST: [-6, 8, -5], CDT: [-5, -4], MST: [-7], MDT: [-6],
  PST: [-8, 8], PDT: [-7], AKST: [-9], AKDT: [-8], HST: [-10], HDT: [-9],
  BRT: [-3], BRST: [-2], ART: [-3], CLT: [-4], CLST: [-3], COT: [-5],
};

export const ZONE_ABBREVIATIONS = Object.keys(ABBREVIATIONS);

/** An abbreviation's offset in minutes. `home` settles one with several meanings, such as CST. */
export function abbreviationOffset(name: string, home: Zone): number | undefined {
  if (!Object.hasOwn(ABBREVIATIONS, name)) return undefined;
  const offsets = ABBREVIATIONS[name]!.map((hours) => hours * 60);
  if (offsets.length === 1) return offsets[0];
  const seasons = [0, 6].map((month) => home(Date.UTC(2024, month, 15)));
  return offsets.find((offset) => seasons.includes(offset)) ?? offsets[0];
}

function namedZone(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  return (ms) =>
    fixedOffset(
      format
        .format(ms)
        .replace(/^.*GMT/, '')
        .slice(0, 6),
    ) ?? 0;
}

/** A pattern for how the name of a region, such as Europe/Berlin, starts. */
export const REGION_START = '(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)/';
const REGION = new RegExp(`^${REGION_START}`);
const regions = new Map<string, Zone>();

/** The zone of a region that a log names, if there is such a region. */
export function regionZone(name: string): Zone | undefined {
  try {
    if (REGION.test(name) && !regions.has(name)) regions.set(name, namedZone(name));
    return regions.get(name);
  } catch {
    return undefined;
  }
}

function fixedOffset(text: string): number | undefined {
  const match = /^(?:UTC|GMT)?([+-])(\d\d?)(?::?([0-5]\d))?$/i.exec(text);
  if (!match || Number(match[2]) > 14) return undefined;
  return (match[1] === '-' ? -1 : 1) * (Number(match[2]) * 60 + Number(match[3] ?? 0));
}

/** Reads `local` (the default), `UTC`, `+05:30`, `Europe/Berlin` or `PDT`. */
export function parseZone(name = 'local'): Zone {
  if (name === 'local') return (ms) => -new Date(ms).getTimezoneOffset();
  const fixed = /^(utc|gmt|z)$/i.test(name) ? 0 : fixedOffset(name);
  if (fixed !== undefined) return () => fixed;
  // These four are also names of zones with daylight saving.
  const abbreviated = /^[CEMW]ET$/.test(name) ? undefined : abbreviationOffset(name, () => NaN);
  if (abbreviated !== undefined) return () => abbreviated;
  try {
    return namedZone(name);
  } catch {
    throw new UsageError(`unknown time zone "${name}"; try UTC, Europe/Berlin or +05:30`);
  }
}

/** Changes when a name comes to mean another zone, as `local` does with the machine's setting. */
export function zoneSignature(name = 'local'): unknown[] {
  const local = name === 'local' ? parseZone() : undefined;
  const quarters = Array.from({ length: local ? 160 : 0 }, (_, at) => Date.UTC(2000, at * 3, 20));
  return [name, process.versions.tz, local && [process.env.TZ, quarters.map(local)]];
}
