import type { Histogram, LogsState } from '../../../../app/contract/logs';
import { plural } from '../../../lib/format';
import { sourceColor } from '../colors';

export interface Layer {
  name: string;
  color: string;
  counts: number[];
}

const NEUTRAL = 'var(--border-strong)';
const LEVEL_COLORS: Record<string, string> = {
  fatal: 'var(--series-2)',
  error: 'var(--chart-danger)',
  warn: 'var(--chart-warn)',
  info: 'var(--chart-calm)',
  debug: 'color-mix(in srgb, var(--series-6) 60%, var(--bg))',
  trace: 'var(--text-faint)',
};
/** More colours than this cannot be told apart in a bar, so the lesser sources share one. */
const MOST_SOURCES = 5;

export const sumOf = (counts: number[]) => counts.reduce((a, b) => a + b, 0);

/** From the baseline up. */
export function layersOf({ series }: Histogram, { sources }: LogsState): Layer[] {
  const ofSources = series.flatMap(({ name, counts }) => {
    const source = sources.find(({ key }) => key === name);
    return source ? { name: source.brief, color: sourceColor(source.color), counts } : [];
  });
  if (ofSources.length === 0) {
    // The worst level stands on the baseline, where bars can be compared.
    return series.toReversed().map(({ name, counts }) => ({
      name: name === 'none' ? 'no level' : name,
      color: LEVEL_COLORS[name] ?? NEUTRAL,
      counts,
    }));
  }
  if (ofSources.length <= MOST_SOURCES) return ofSources;
  const busiest = ofSources.toSorted((a, b) => sumOf(b.counts) - sumOf(a.counts));
  const rest = busiest.splice(MOST_SOURCES - 1);
  const counts = (rest[0]?.counts ?? []).map((_, bar) =>
    sumOf(rest.map((one) => one.counts[bar] ?? 0)),
  );
  return [...busiest, { name: plural(rest.length, 'other'), color: NEUTRAL, counts }];
}
