import type { FieldNumbers, Histogram } from '../../../../app/contract/logs';
import { formatAmount } from '../numbers';
import styles from './Timeline.module.css';

export const LINES = [
  { name: 'median', color: 'var(--series-0)' },
  { name: 'p95', color: 'var(--series-3)' },
  { name: 'max', color: 'var(--text-faint)' },
] as const;

/** A numeric field's median, p95 and maximum in each bar of the histogram. */
export function FieldLines({
  numbers,
  histogram,
}: {
  numbers: FieldNumbers;
  histogram: Histogram;
}) {
  const { min, max, kind, from, step, bars } = numbers;
  const floor = Math.min(min, 0);
  const pointsOf = (name: (typeof LINES)[number]['name']) =>
    bars.flatMap((bar, at) => {
      if (!bar) return [];
      const x = (from + (at + 0.5) * step - histogram.from) / (histogram.to - histogram.from);
      return `${x * 100} ${97 - ((bar[name] - floor) / (max - floor || 1)) * 92}`;
    });
  return (
    <>
      <svg className={styles.lines} viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden>
        {LINES.toReversed().map(({ name, color }) => (
          <g key={name} stroke={color}>
            <polyline points={pointsOf(name).join(' ')} />
            <path
              d={pointsOf(name)
                .map((point) => `M${point}h0`)
                .join('')}
            />
          </g>
        ))}
      </svg>
      <span className={styles.scale}>{formatAmount(max, kind)}</span>
    </>
  );
}
