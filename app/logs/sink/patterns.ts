import { SPACE } from '../entries/bytes';
import { WILDCARD, wordsFit } from '../entries/pattern';

/** The entries that share a message template. Times are in microseconds, or infinite for none. */
export interface Tally {
  template: string;
  count: number;
  /** How many of them are within the selected span. */
  inSpan: number;
  first: number;
  last: number;
  /** The highest among them. */
  level: number;
}

/** Templates past this many are counted together, so that memory stays bounded. */
export const MAX_TEMPLATES = 50_000;
export const OTHER = '(other messages)';
/** A word is a variable once this many templates differ in it alone. */
export const VARIANTS = 3;
const MIN_WORDS = 4;

export class Tallies {
  readonly #byTemplate = new Map<string, Tally>();

  get all(): Tally[] {
    return [...this.#byTemplate.values()];
  }

  addEntry(template: string, time: number, level: number, inSpan: boolean): void {
    let tally = this.#byTemplate.get(template);
    tally ??= this.add({ template, count: 0, inSpan: 0, first: Infinity, last: -Infinity, level });
    tally.count++;
    if (inSpan) tally.inSpan++;
    if (level > tally.level) tally.level = level;
    if (time < tally.first && time > -Infinity) tally.first = time;
    if (time > tally.last) tally.last = time;
  }

  /** Returns the tally that it is counted in. */
  add(more: Tally): Tally {
    const known = this.#byTemplate;
    const tally =
      known.get(more.template) ?? (known.size < MAX_TEMPLATES ? undefined : known.get(OTHER));
    if (!tally) {
      const template = known.size < MAX_TEMPLATES ? more.template : OTHER;
      return known.set(template, { ...more, template }).get(template)!;
    }
    tally.count += more.count;
    tally.inSpan += more.inSpan;
    tally.first = Math.min(tally.first, more.first);
    tally.last = Math.max(tally.last, more.last);
    tally.level = Math.max(tally.level, more.level);
    return tally;
  }
}

/** The template with its nth word masked; of `key=value`, only the value. */
export function maskedAt(template: string, position: number): string | undefined {
  const words = template.split(' ');
  if (words.length < MIN_WORDS || position >= words.length) return undefined;
  words[position] = (/^[^=]+=/.exec(words[position]!)?.[0] ?? '') + WILDCARD;
  const fixed = words.filter((word) => word !== WILDCARD).length;
  return fixed * 2 >= words.length ? words.join(' ') : undefined;
}

/** A hash of each word and its place, and last their sum. */
function hashesOf(template: string): number[] {
  const hashes = [0];
  for (let at = 0; at < template.length; at++) {
    const [code, last] = [template.charCodeAt(at), hashes.length - 1];
    if (code === SPACE) hashes.push(hashes.length);
    else hashes[last] = Math.imul(hashes[last]! ^ code, 0x2c1b3c6d) >> 2;
  }
  return [...hashes, hashes.reduce((sum, hash) => sum + hash)];
}

function joinAt(tallies: Tally[], position: number, known: Map<string, number[]>): Tally[] {
  // Few templates are like others in all but one word, and hashes tell which at little cost.
  const alike = new Map<number | undefined, number>();
  const rests = tallies.map(({ template }) => {
    const hashes = known.get(template) ?? known.set(template, hashesOf(template)).get(template)!;
    const rest =
      position + 1 < hashes.length ? (hashes.at(-1)! - hashes[position]!) >> 1 : undefined;
    if (rest !== undefined) alike.set(rest, (alike.get(rest) ?? 0) + 1);
    return rest;
  });
  const masked = tallies.map(({ template }, at) =>
    (alike.get(rests[at]) ?? 0) >= VARIANTS ? maskedAt(template, position) : undefined,
  );
  if (masked.every((key) => key === undefined)) return tallies;
  const variants = new Map<string | undefined, number>();
  for (const key of masked) variants.set(key, (variants.get(key) ?? 0) + 1);
  const joined = new Tallies();
  for (const [at, tally] of tallies.entries()) {
    const key = masked[at];
    joined.add(key && variants.get(key)! >= VARIANTS ? { ...tally, template: key } : tally);
  }
  return joined.all;
}

/** A pattern selects every template that fits it, so it must also count them all. */
function absorbNarrower(tallies: Tally[]): Tally[] {
  const wildcards = (words: string[]) => words.filter((word) => word.endsWith(WILDCARD)).length;
  const general = tallies
    .slice(0, 500)
    .map(({ template }) => template.split(' '))
    .filter((words) => wildcards(words) > 0)
    .sort((a, b) => wildcards(b) - wildcards(a));
  const joined = new Tallies();
  for (const tally of tallies) {
    const own = tally.template.split(' ');
    const wider = general.find((words) => words.length === own.length && wordsFit(own, words));
    joined.add({ ...tally, template: wider?.join(' ') ?? tally.template });
  }
  return joined.all;
}

/** Joins templates that differ only in a name or other word, and sorts by falling count. */
export function toPatterns(tallies: Tally[]): Tally[] {
  const byCount = (a: Tally, b: Tally) => b.count - a.count || (a.template < b.template ? -1 : 1);
  const longest = tallies.reduce(
    (most, { template }) => Math.max(most, template.split(' ').length),
    0,
  );
  const hashes = new Map<string, number[]>();
  let patterns = [...tallies];
  for (let position = 0; position < longest; position++)
    patterns = joinAt(patterns, position, hashes);
  return absorbNarrower(patterns.sort(byCount)).sort(byCount);
}
