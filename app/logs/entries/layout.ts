/** Where in a line its timestamp stands. */
export type Place =
  /** At the start, after fixed punctuation such as `[`. */
  | { kind: 'start'; lead: string }
  /** Right after `lead`, with a number of blank runs before it that is within `fields`. */
  | { kind: 'column'; lead: string; fields: [number, number]; maxColumn: number; indented: boolean }
  | KeyPlace;

/** The value of a key. `depth` is 1 for a key of a JSON line's outer object. */
export type KeyPlace =
  { kind: 'json'; key: string; depth: number } | { kind: 'logfmt'; key: string };

export interface StampLayout {
  /** In the notation of strptime; see time/format.ts. */
  format: string;
  place: Place;
  /** The key that holds the fraction, where the stamp itself is in whole seconds. */
  fraction?: { place: KeyPlace; perSecond: number };
  /** Whether colour codes stand inside it. */
  coloured?: boolean;
}

/** How a line tells its level. */
export type LevelRule =
  | { kind: 'words' }
  /** `absent` is the level of a line without the key. `scale` gives the levels of 0, 1, 2… */
  | { kind: 'key'; place: KeyPlace; absent?: number; scale?: number[] }
  /** The HTTP status after the request, or the one in the nth field after the stamp. */
  | { kind: 'status' }
  | { kind: 'status-field'; field: number }
  /** One of Redis's marks, right after the stamp. */
  | { kind: 'mark' }
  /** One letter: the line's first, or the nth field after the stamp. */
  | { kind: 'letter'; field: number | 'first' };

/** How a file's lines are read. It is plain data, found once and then held for the whole file. */
export interface Layout {
  /** Tried in order. Empty for a file without timestamps, where each line is an entry. */
  stamps: StampLayout[];
  level: LevelRule;
  /** `records` state their own time and level; see record-text.ts. */
  structure: 'text' | 'json' | 'logfmt' | 'access' | 'records';
  /** The other day and month orders that every date seen so far would also fit. */
  rivals: string[];
  /** Whether many lines have no stamp, and do not look like the rest of an entry either. */
  unfitted?: boolean;
}

export const RECORDS: Layout = {
  stamps: [],
  level: { kind: 'words' },
  structure: 'records',
  rivals: [],
};

/** Whether entries have times of their own. */
export function isTimed({ stamps, structure }: Layout): boolean {
  return stamps.length > 0 || structure === 'records';
}

const STRUCTURES = {
  text: '',
  json: 'JSON lines',
  logfmt: 'logfmt',
  access: 'Access log',
  records: '',
};
const FAMILIES: [RegExp, string][] = [
  [/^%Y-%m-%d[T ]%H:%M/, 'ISO 8601'],
  [/^%b %d %H:%M:%S(\.%f)?$/, 'Syslog'],
  [/%s/, 'Epoch'],
  [/%K/, 'TAI64N'],
];

/** A short name for people: "JSON lines", "ISO 8601", or else the format itself. */
export function describeLayout({ stamps: [stamp], structure }: Layout): string {
  if (!stamp) return structure === 'records' ? '' : 'No timestamps';
  const family = FAMILIES.find(([pattern]) => pattern.test(stamp.format))?.[1];
  return STRUCTURES[structure] || (family ?? stamp.format);
}

/** "day/month/year", for a format. */
function dateOrder(format: string): string {
  const names: Record<string, string> = { d: 'day', m: 'month', b: 'month', y: 'year', Y: 'year' };
  return [...format.matchAll(/%([dmbyY])/g)].map(([, letter]) => names[letter!]).join('/');
}

/** What had to be assumed about a file, for the user to know. */
export function layoutNotice(layout: Layout): string | undefined {
  const {
    stamps: [stamp],
    rivals,
    structure,
    unfitted,
  } = layout;
  if (structure === 'records') return undefined;
  if (!stamp) return 'no timestamps found; its lines keep their own order';
  if (unfitted)
    return 'many of its lines fit no layout, and were taken as part of the entry before them';
  if (rivals.length > 0) {
    return `its dates are ambiguous, and were read as ${dateOrder(stamp.format)} (${stamp.format})`;
  }
  if (!/%[dejFsK]/.test(stamp.format))
    return 'its times have no date; the file’s own date was used';
  return undefined;
}
