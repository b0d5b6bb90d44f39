import type { KeyPlace, Place } from '../layout';
import { usual, usualFraction, usualZone } from './endings';
import { columnAfter, fieldsIn, fixedPlace } from './places';
import { fillOutline, readingsOf, type FoundStamp } from './found-stamps';

/** One way that a file's lines might be stamped, and how well the sample bears it out. */
export interface Candidate {
  kind: FoundStamp['kind'];
  place: Place;
  /** The possible formats: more than one while the order of day and month is open. */
  formats: string[];
  /** The sample lines that it was seen in. */
  seenIn: number[];
  /** Whether it keeps following one label, such as `# Time: `. */
  labelled: boolean;
  /** Whether it is in so few lines that only its times being in order can speak for it. */
  sparse: boolean;
  score: number;
}

type Seen = FoundStamp & { line: number };

const MAIN_KEY = /^(@?(timestamp|time|ts|t)|\$date|__realtime_timestamp|date_?time|asctime)$/i;
const TIME_KEY = /time|date|stamp|^_?ts|epoch|created|^at$|_at$|^when$/i;
/** The time of something other than the event itself. */
const SIDE_KEY = /start|begin|expir|observed|ingest|last|first|until|deadline|birth/i;
const LABEL = /^\D{3,24}[:=] ?$/;
/** A format of digits alone, which any long number may happen to fit. */
const BARE_NUMBER = /^(?:%\w)+$/;

/** How far each kind of stamp is believed. A number is much more easily something else. */
const KIND_WEIGHTS = { dated: 1, yearless: 0.9, epoch: 0.93, clock: 0.3 };
const KEY_WEIGHTS = { main: 0.98, time: 0.7, side: 0.6, other: 0.4 };
/** A date that opens its line outweighs many in messages; a number there may be an id. */
const START_WEIGHTS = { date: 10, epoch: 1.01 };
const NESTING_WEIGHT = 0.8;
/** A column loses this much weight for each field before it. */
const FIELD_PENALTY = 0.025;
const LAST_FIELD = 24;
/** A column with up to this many fields before it is near the start. */
const EARLY_FIELD = 3;
/** An early column that is first seen within this many lines follows a short header. */
const HEADER_LINES = 3;
/** So many times are hardly in order by chance. */
const SPARSE_LINES = 6;
/** A label counts if this share of a column's stamps follow it. */
const LABEL_SHARE = 0.4;

/** The share of a file's lines that a candidate must be seen in, by what else speaks for it. */
const SHARES = {
  labelled: 0.05,
  sparse: 0.05,
  timeKey: 0.1,
  atStart: 0.2,
  earlyColumn: 0.3,
  lateColumn: 0.6,
  nothing: 0.8,
};

function keyKind({ key }: KeyPlace): keyof typeof KEY_WEIGHTS {
  if (MAIN_KEY.test(key)) return 'main';
  if (!TIME_KEY.test(key)) return 'other';
  return SIDE_KEY.test(key) ? 'side' : 'time';
}

function placeWeight(place: Place, kind: FoundStamp['kind']): number {
  if (place.kind === 'start') return kind === 'epoch' ? START_WEIGHTS.epoch : START_WEIGHTS.date;
  if (place.kind === 'column') return 1 - place.fields[0] * FIELD_PENALTY;
  // MongoDB wraps every time in an object of its own.
  const nesting = place.kind === 'json' && place.key !== '$date' ? place.depth - 1 : 0;
  return KEY_WEIGHTS[keyKind(place)] * NESTING_WEIGHT ** nesting;
}

/** The label that these stamps keep following, or nothing. */
function labelOf(group: Seen[]): string {
  const labels = group.map(({ prefix }) => (LABEL.test(prefix) ? prefix : ''));
  return usual(labels, Math.max(LABEL_SHARE, 2 / group.length));
}

function toCandidate(all: Seen[]): Omit<Candidate, 'sparse'> {
  const { kind, outline, prefix } = all[0]!;
  const labelled = labelOf(all) !== '';
  // Beside labelled stamps, a date deep in another line is part of a message.
  const group = labelled ? all.filter((seen) => /[:=] ?$/.test(seen.prefix)) : all;
  const place = fixedPlace(prefix) ?? columnAfter(group.map((seen) => seen.prefix));
  const [fraction, zone] = [usualFraction(group), usualZone(group)];
  return {
    kind,
    place,
    formats: readingsOf(outline).map((reading) => fillOutline(reading, fraction, zone)),
    seenIn: group.map(({ line }) => line),
    labelled,
    score: group.length * KIND_WEIGHTS[kind] * placeWeight(place, kind),
  };
}

/** Whether enough lines agree for it to be the file's stamp rather than a date in a message. */
function isCredible(candidate: Omit<Candidate, 'sparse'>, lineCount: number): boolean {
  const { kind, place, formats, seenIn, labelled } = candidate;
  const share = seenIn.length / lineCount;
  const opensFile = seenIn[0] === 0;
  const repeats = seenIn.length > 1;

  if (place.kind === 'start') {
    if (kind === 'clock') return opensFile || share >= SHARES.atStart;
    return kind !== 'epoch' || (opensFile && repeats) || share >= SHARES.atStart;
  }
  if (kind === 'clock') return share >= SHARES.nothing;
  if (place.kind !== 'column') {
    return share >= (keyKind(place) === 'other' ? SHARES.nothing : SHARES.timeKey);
  }
  const [field] = place.fields;
  if (BARE_NUMBER.test(formats[0]!)) return share >= SHARES.lateColumn && (repeats || field <= 1);
  if (opensFile && repeats) return true;
  if (field > EARLY_FIELD) return share >= SHARES.lateColumn;
  if (repeats && seenIn[0]! < HEADER_LINES) return true;
  return share >= (labelled ? SHARES.labelled : SHARES.earlyColumn);
}

function recurs({ kind, place, seenIn }: Candidate, lineCount: number): boolean {
  const enough = Math.max(SPARSE_LINES, lineCount * SHARES.sparse);
  return place.kind === 'column' && kind === 'dated' && seenIn.length >= enough;
}

/** In a column, only a line's first date, and its first epoch, can be the line's own. */
function mayBeColumn(stamp: FoundStamp, ofLine: FoundStamp[]): boolean {
  const first = ofLine.find(({ kind }) => (kind === 'epoch') === (stamp.kind === 'epoch'));
  return first === stamp && fieldsIn(stamp.prefix) <= LAST_FIELD;
}

/**
 * Groups the stamps of some lines, by their numbers, into formats and places, and ranks the
 * credible groups. Those lines stand for `lineCount` lines, since some were not worth a look.
 */
export function rankCandidates(
  stampsByLine: Map<number, FoundStamp[]>,
  lineCount: number,
): Candidate[] {
  const groups = new Map<string, Seen[]>();
  for (const [line, stamps] of stampsByLine) {
    for (const stamp of stamps) {
      const place = fixedPlace(stamp.prefix);
      if (!place && !mayBeColumn(stamp, stamps)) continue;
      const key = JSON.stringify([stamp.outline.replace('T%H', ' %H'), place]);
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push({ ...stamp, line });
    }
  }
  return [...groups.values()]
    .map(toCandidate)
    .map((candidate) => ({ ...candidate, sparse: !isCredible(candidate, lineCount) }))
    .filter((candidate) => !candidate.sparse || recurs(candidate, lineCount))
    .sort((a, b) => b.score - a.score);
}
