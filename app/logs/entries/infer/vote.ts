import { stripAnsi } from '../../../platform/text/ansi';
import { isDigit } from '../bytes';
import { DAY, MS } from '../time/calendar';
import { rankCandidates, type Candidate } from './candidates';
import { wallsOf } from './day-order';
import { keyAfter } from './places';
import { stampsOfFormat, stampsIn, type FoundStamp } from './found-stamps';

/** Lines from a file's start and from places all over it, in the file's order. */
export interface Sample {
  lines: Buffer[];
  /** The file's modification time, in microseconds. */
  modified: number;
}

/** How many lines vote: this many from the start, and as many spread over the rest. */
export const VOTERS = 24;
/** How far into a text line, and into a line of keys and values, a stamp is looked for. */
const TEXT_REACH = 240;
const KEYED_REACH = 16_384;
const VALUE_START = /(?:"\s*:\s*(?:"\[?)?|\w=(?:"\[?)?)(?=[\w@])/g;

const YEAR = 365 * DAY;
/** Epochs that spread wider than this, or lie further ahead, are other numbers. */
const EPOCH_SPAN = 4 * YEAR;
const EPOCH_LEAD = 5 * YEAR;
/** The share of a log's lines that may be earlier than the line before. */
const LATE_SHARE = 0.05;
/** Times yet to come are mostly deadlines in messages. */
const FUTURE_WEIGHT = 0.5;
/** An id is unlikely to read as a time in the year before its file was written. */
const RECENT_EPOCH_WEIGHT = 1.02;

export function spread<T>(items: T[], count: number): T[] {
  const step = Math.max((items.length - count) / count, 1);
  const later = Array.from({ length: count }, (_, at) => items[count + Math.floor(at * step)]);
  return [...items.slice(0, count), ...later.filter((item) => item !== undefined)];
}

export function visibleText(line: Buffer): string {
  return stripAnsi(line.toString('utf8', 0, KEYED_REACH)).replace(/^[\0\uFEFF]+/, '');
}

function hasTwoDigits(line: Buffer): boolean {
  for (let at = 1; at < Math.min(line.length, KEYED_REACH); at++)
    if (isDigit(line[at]!) && isDigit(line[at - 1]!)) return true;
  return false;
}

/** Stamps that are the value of a key, wherever in the line that is. */
function keyedStamps(line: string, find: (text: string) => FoundStamp[]): FoundStamp[] {
  return [...line.matchAll(VALUE_START)].flatMap((match) => {
    const at = match.index + match[0].length;
    const value = line.slice(at, at + 64);
    const [first] = /^[^"]{0,24}\d\D{0,2}\d\d/.test(value) ? find(value) : [];
    const prefix = line.slice(0, at);
    return first?.prefix === '' && keyAfter(prefix) ? [{ ...first, prefix }] : [];
  });
}

function stampsOfLine(line: string, format: string | undefined): FoundStamp[] {
  const find = (text: string) => (format ? stampsOfFormat(format, text) : stampsIn(text));
  const brace = line.search(/\{\s*"/);
  const inText = find(line.slice(0, brace < 0 ? TEXT_REACH : Math.min(brace, TEXT_REACH)));
  // A stamp that is a key's value is found below, and one further inside a value is a quotation.
  const free = inText.filter(({ prefix }) => !keyAfter(prefix) && !/\w="[^"]*$/.test(prefix));
  const [first] = free;
  if (first && first === inText[0] && first.kind !== 'epoch') return free;
  return [...free, ...keyedStamps(line, find)];
}

function sortedWalls({ formats, place }: Candidate, lines: Buffer[]): number[] {
  return wallsOf(lines, formats[0]!, place)
    .filter(Boolean)
    .sort((a, b) => a - b);
}

function present({ modified }: Sample): number {
  return Math.max(modified, Date.now() * MS);
}

export function runsForward({ formats, place }: Candidate, { lines }: Sample): boolean {
  return formats.some((format) => {
    const walls = wallsOf(lines, format, place).filter(Boolean);
    const stepsBack = walls.filter((wall, at) => wall < (walls[at - 1] ?? wall)).length;
    return walls.at(-1)! > walls[0]! && stepsBack <= walls.length * LATE_SHARE;
  });
}

/** Numbers are only times if they lie close together, and are not a column of all sizes. */
function isPlausibleEpoch(candidate: Candidate, sample: Sample): boolean {
  const walls = sortedWalls(candidate, sample.lines);
  const [low = 0, high = Infinity] = [0.1, 0.9].map(
    (share) => walls[Math.floor(walls.length * share)],
  );
  const { place } = candidate;
  const opensWithCount = (line: Buffer) => /^\d{1,9}\s/.test(line.toString('latin1', 0, 10));
  const bare = place.kind === 'start' && place.lead === '';
  if (bare && sample.lines.filter(opensWithCount).length * 2 >= walls.length) return false;
  return high - low < EPOCH_SPAN && low < present(sample) + EPOCH_LEAD;
}

function isPlausible(candidate: Candidate, sample: Sample): boolean {
  if (candidate.sparse) return runsForward(candidate, sample);
  return candidate.kind !== 'epoch' || isPlausibleEpoch(candidate, sample);
}

/** How well a candidate's times suit the time at which the file was written. */
function timeliness(candidate: Candidate, sample: Sample): number {
  // While the order of a date is open, so is its time.
  if (candidate.formats.length > 1) return 1;
  const seen = candidate.seenIn.map((at) => sample.lines[at]!);
  const walls = sortedWalls(candidate, seen);
  const middle = walls[walls.length >> 1] ?? 0;
  if (middle > present(sample) + 2 * DAY) return FUTURE_WEIGHT;
  return candidate.kind === 'epoch' && middle > sample.modified - YEAR ? RECENT_EPOCH_WEIGHT : 1;
}

/** The ways in which these lines may be stamped, the likeliest first. `format` is the user's. */
export function vote(sample: Sample, format: string | undefined, count = VOTERS): Candidate[] {
  const { lines } = sample;
  const withDigits = [...lines.keys()].filter((at) => hasTwoDigits(lines[at]!));
  const voters = spread(withDigits, count);
  const seen = new Map(voters.map((at) => [at, stampsOfLine(visibleText(lines[at]!), format)]));
  const ranked = rankCandidates(seen, (voters.length * lines.length) / withDigits.length);
  const plausible = ranked.filter((candidate) => isPlausible(candidate, sample));
  if (plausible.length < 2) return plausible;
  return plausible
    .map((candidate) => ({ ...candidate, score: candidate.score * timeliness(candidate, sample) }))
    .sort((a, b) => b.score - a.score);
}
