import type { Plan, PlanRow } from '../../../app/contract/media';
import { Badge, type Tone } from '../../components/Feedback';
import {
  classes,
  formatBytes,
  formatCount,
  formatDuration,
  plural,
  sentence,
} from '../../lib/format';
import { FileNames } from './FileNames';
import styles from './Media.module.css';

const STATUSES: Record<PlanRow['status'], [label: string, tone?: Tone]> = {
  ready: ['Ready', 'info'],
  skip: ['Skip'],
  problem: ['Problem', 'danger'],
};

export function PlanCounts({ counts }: Plan) {
  return Object.entries(STATUSES).map(([status, [label, tone]]) => {
    const count = counts[status as PlanRow['status']];
    return count === 0 ? null : (
      <Badge key={status} tone={tone}>
        {label}: {formatCount(count)}
      </Badge>
    );
  });
}

export function PlanTable({ plan: { rows, counts }, stale }: { plan: Plan; stale: boolean }) {
  const unlisted = counts.ready + counts.skip + counts.problem - rows.length;
  return (
    <div role="region" aria-label="Plan" aria-busy={stale} tabIndex={0} className={styles.scroll}>
      <table className={styles.table}>
        <thead>
          <tr>
            <th>Source</th>
            <th className={styles.figure}>Length</th>
            <th className={styles.figure}>Size</th>
            <th>Output</th>
            <th className={styles.wide}>Plan</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ source, seconds, bytes, outputs, status, note }) => (
            <tr key={source}>
              <td>
                <FileNames paths={[source]} />
              </td>
              <td className={styles.figure}>{seconds && formatDuration(seconds * 1000)}</td>
              <td className={styles.figure}>{bytes > 0 && formatBytes(bytes)}</td>
              <td>
                <FileNames paths={outputs} />
              </td>
              <td>
                <span className="row">
                  <Badge tone={STATUSES[status][1]}>{STATUSES[status][0]}</Badge>
                  <span className={classes('muted', styles.note)}>
                    {status === 'ready' ? note : sentence(note)}
                  </span>
                </span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {unlisted > 0 && <p className={styles.more}>… and {plural(unlisted, 'more file')}</p>}
    </div>
  );
}
