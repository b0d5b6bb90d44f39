import { classes } from '../../../lib/format';
import { Meter } from './Meter';
import styles from './Overview.module.css';

/** How busy each core is, in percent; undefined before the second reading. */
export function Cores({ cores }: { cores: (number | undefined)[] }) {
  return (
    <ul aria-label="Cores" className={styles.cores}>
      {cores.map((busy, index) => (
        <li key={index} className="row">
          <span className={classes('muted', styles.core)}>Core {index}</span>
          <Meter percent={busy ?? 0} />
          <span className={styles.percent}>
            {busy === undefined ? '–' : `${Math.round(busy)}%`}
          </span>
        </li>
      ))}
    </ul>
  );
}
