import type { Chart } from '../../../app/contract/chart';
import styles from './Chart.module.css';

const precise = new Intl.NumberFormat('en', { maximumSignificantDigits: 12 });

/** Named values as bars that lie down, which leaves room for each name in full. */
export function Bars({ chart: { labels = [], ys }, label }: { chart: Chart; label: string }) {
  const low = Math.min(0, ...ys);
  const span = Math.max(0, ...ys) - low || 1;
  const share = (size: number) => `${(size / span) * 100}%`;
  return (
    <div role="group" aria-label="Bars" tabIndex={0} className={styles.barsFrame}>
      <div role="img" aria-label={label} className={styles.bars}>
        {ys.map((y, index) => (
          <div key={index}>
            <span>{labels[index]}</span>
            <div>
              <div style={{ marginLeft: share(Math.min(y, 0) - low), width: share(Math.abs(y)) }} />
            </div>
            <span>{precise.format(y)}</span>
          </div>
        ))}
      </div>
    </div>
  );
}
