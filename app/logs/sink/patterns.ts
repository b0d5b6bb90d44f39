import { fitsPattern, WILDCARD } from '../entries/pattern';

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
    const [first, last] = Number.isFinite(time) ? [time, time] : [Infinity, -Infinity];
    this.add({ template, count: 1, inSpan: Number(inSpan), first, last, level });
  }

  add(more: Tally): void {
    const known = this.#byTemplate;
    const tally =
      known.get(more.template) ?? (known.size < MAX_TEMPLATES ? undefined : known.get(OTHER));
    if (!tally) {
      const template = known.size < MAX_TEMPLATES ? more.template : OTHER;
      known.set(template, { ...more, template });
      return;
    }
    tally.count += more.count;
    tally.inSpan += more.inSpan;
    tally.first = Math.min(tally.first, more.first);
    tally.last = Math.max(tally.last, more.last);
    tally.level = Math.max(tally.level, more.level);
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

function joinAt(tallies: Tally[], position: number): Tally[] {
  const masked = tallies.map(({ template }) => maskedAt(template, position));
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
    const { length } = tally.template.split(' ');
    const wider = general.find(
      (words) => words.length === length && fitsPattern(tally.template, words),
    );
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
  let patterns = tallies;
  for (let position = 0; position < longest; position++) patterns = joinAt(patterns, position);
  return absorbNarrower(patterns.sort(byCount)).sort(byCount);
}
