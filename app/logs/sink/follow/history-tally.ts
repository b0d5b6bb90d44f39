import type { Batch } from '../../entries/entry-reader';
import type { LogHistory, Match, FirstMatch } from './types';

const LATEST = 50;
/** Patterns past this many are left out, so that memory stays bounded. */
const MAX_PATTERNS = 100_000;
const KEPT_CHARACTERS = 400;

/** A part of a text would keep all of it alive. */
const copyOfStart = (text: string) => Buffer.from(text.slice(0, KEPT_CHARACTERS)).toString();

/** An entry without a stamp counts as the oldest. */
const timeOf = ({ stamp }: Match) => stamp || 0;

/** Sums up the entries that logs hold. Each log's must come in order. */
export class HistoryTally {
  #entries = 0;
  #matched = 0;
  #latest: Match[] = [];
  readonly #times: number[] = [];
  readonly #firstMatches = new Map<string, FirstMatch>();
  readonly #spans = new Map<string, { from: number; to: number }>();

  constructor(private readonly keepsTimes: boolean) {}

  add(log: string, batch: Batch, matches: Match[]): void {
    this.#entries += batch.count;
    this.#widenSpan(log, batch);
    for (const match of matches) {
      if (this.keepsTimes && !Number.isNaN(match.stamp)) this.#times.push(match.stamp);
      this.#sight(match);
      this.#matched++;
    }
    this.#latest = [...this.#latest, ...matches.slice(-LATEST)]
      .sort((a, b) => timeOf(a) - timeOf(b))
      .slice(-LATEST);
  }

  /** @param cut The logs whose beginning was left out. */
  sum(cut: Set<string>) {
    const spans = [...this.#spans];
    const starts = spans.map(([, { from }]) => from);
    const cutStarts = spans.flatMap(([log, { from }]) => (cut.has(log) ? from : []));
    const from = Math.min(...starts);
    const to = Math.max(...spans.map(([, span]) => span.to));
    return {
      entries: this.#entries,
      matched: this.#matched,
      latest: [...this.#latest].reverse(),
      times: Float64Array.from(this.#times).sort(),
      firstMatches: [...this.#firstMatches.values()].sort(
        (a, b) => timeOf(a.match) - timeOf(b.match) || a.number - b.number,
      ),
      span: from <= to ? { from, wholeFrom: Math.max(from, ...cutStarts), to } : undefined,
    } satisfies Partial<LogHistory>;
  }

  #widenSpan(log: string, { count, times }: Batch): void {
    let { from, to } = this.#spans.get(log) ?? { from: Infinity, to: -Infinity };
    for (let i = 0; i < count; i++) {
      const time = times[i]! / 1000;
      if (time < from) from = time;
      if (time > to) to = time;
    }
    if (from <= to) this.#spans.set(log, { from, to });
  }

  #sight(match: Match): void {
    const { shape } = match;
    if (!shape) return;
    const key = `${Number(shape.trouble)}${shape.pattern}`;
    const first = this.#firstMatches.get(key)?.match;
    if (first ? timeOf(first) <= timeOf(match) : this.#firstMatches.size >= MAX_PATTERNS) return;
    const kept = { ...match, text: copyOfStart(match.text) };
    this.#firstMatches.set(key, { ...shape, match: kept, number: this.#matched });
  }
}
