import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { wordsFit } from '../../../logs/entries/pattern';
import type { Shape } from '../../../logs/sink/follow/types';
import { maskedAt, VARIANTS } from '../../../logs/sink/patterns';

export const MAX_PATTERNS = 20_000;
/** Other work gets its turn after this many patterns. */
const PATTERNS_AT_ONCE = 200;

/** Each pattern, and whether it is of a warning or worse. */
const shapes = z.array(z.tuple([z.string(), z.boolean()]));

export const storedPatterns = z.object({
  /** Messages with their numbers masked. */
  exact: shapes,
  /** Those in which a name or other word varies too. */
  general: shapes,
});
type StoredPatterns = z.infer<typeof storedPatterns>;

/** What a pattern would be if one more of its words varied. */
function widenings({ pattern, trouble }: Shape): Shape[] {
  const masked = pattern.split(' ').flatMap((_, position) => maskedAt(pattern, position) ?? []);
  return masked.filter((one) => one !== pattern).map((one) => ({ pattern: one, trouble }));
}

const keyOf = ({ pattern, trouble }: Shape) => `${Number(trouble)}${pattern}`;

/**
 * The kinds of message that a rule has seen. As in Logs, a word is taken to vary once three messages
 * differ in it alone. Calm ones never vouch for trouble: "db is up", "db is idle" and "db is ready"
 * leave the error "db is gone" new.
 */
export class KnownPatterns {
  /** Whether some had to be forgotten. */
  overflowed = false;
  /** The one that has gone unseen the longest is first. */
  readonly #exact = new Map<string, boolean>();
  readonly #general = new Map<string, Shape>();
  readonly #generalByLength = new Map<number, { words: string[]; trouble: boolean }[]>();
  /** How many known patterns each widening would cover. */
  readonly #variants = new Map<string, number>();

  static async from({ exact, general }: StoredPatterns): Promise<KnownPatterns> {
    const known = new KnownPatterns();
    for (const [at, [pattern, trouble]] of [...general, ...exact].entries()) {
      if (at < general.length) known.#addGeneral({ pattern, trouble });
      else known.#addExact({ pattern, trouble });
      if (at % PATTERNS_AT_ONCE === 0) await nextTurn();
    }
    return known;
  }

  get size(): number {
    return this.#exact.size;
  }

  get stored(): StoredPatterns {
    const general = [...this.#general.values()];
    return { exact: [...this.#exact], general: general.map((one) => [one.pattern, one.trouble]) };
  }

  /** Returns whether the shape is new, which it then no longer is. */
  see(shape: Shape): boolean {
    const { pattern } = shape;
    const trouble = this.#exact.get(pattern);
    if (trouble !== undefined) {
      this.#exact.delete(pattern);
      this.#exact.set(pattern, trouble);
      return false;
    }
    const words = pattern.split(' ');
    const covered = this.#generalByLength
      .get(words.length)
      ?.some((one) => (one.trouble || !shape.trouble) && wordsFit(words, one.words));
    if (!covered) this.#addExact(shape);
    return !covered;
  }

  /** Sees many, and returns the new ones. */
  async seeAll<T extends Shape>(all: T[]): Promise<T[]> {
    const fresh: T[] = [];
    for (const [at, shape] of all.entries()) {
      if (this.see(shape)) fresh.push(shape);
      if (at % PATTERNS_AT_ONCE === 0) await nextTurn();
    }
    return fresh;
  }

  #addExact(shape: Shape): void {
    this.#exact.set(shape.pattern, shape.trouble);
    this.#widen(shape);
    if (this.#exact.size <= MAX_PATTERNS) return;
    const [[pattern, trouble] = ['', false]] = this.#exact;
    this.overflowed = true;
    this.#exact.delete(pattern);
    for (const wider of widenings({ pattern, trouble })) this.#count(wider, -1);
  }

  #addGeneral(shape: Shape): void {
    if (this.#general.has(keyOf(shape)) || this.#general.size >= MAX_PATTERNS) return;
    this.#general.set(keyOf(shape), shape);
    const words = shape.pattern.split(' ');
    const alike = this.#generalByLength.get(words.length) ?? [];
    this.#generalByLength.set(words.length, alike);
    alike.push({ words, trouble: shape.trouble });
    this.#widen(shape);
  }

  #widen(shape: Shape): void {
    for (const wider of widenings(shape))
      if (this.#count(wider, 1) >= VARIANTS) this.#addGeneral(wider);
  }

  #count(shape: Shape, change: number): number {
    const key = keyOf(shape);
    const count = (this.#variants.get(key) ?? 0) + change;
    if (count > 0) this.#variants.set(key, count);
    else this.#variants.delete(key);
    return count;
  }
}
