import styles from './Overview.module.css';

const NEARLY_FULL_PERCENT = 90;

/** A bar for a figure that stands beside it. */
export function Meter({ percent }: { percent: number }) {
  return (
    <span className={styles.meter} data-full={percent >= NEARLY_FULL_PERCENT}>
      <span style={{ width: `${Math.round(percent)}%` }} />
    </span>
  );
}
