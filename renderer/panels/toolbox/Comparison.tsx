import type { ComparedLine, ComparedRow } from '../../../app/contract/small-tools/report';
import { plural } from '../../lib/format';
import styles from './Comparison.module.css';
import { Spans } from './Spans';

const SIGNS = { same: '', removed: '−', added: '+' };

function Side({ line, kind }: { line: ComparedLine | undefined; kind: keyof typeof SIGNS }) {
  return (
    <div className={styles.side} data-kind={line ? kind : 'absent'}>
      <span>{line?.number}</span>
      <span>{line && SIGNS[kind]}</span>
      <span>{line && <Spans spans={line.spans} />}</span>
    </div>
  );
}

/** Two texts side by side. */
export function Comparison({ rows }: { rows: ComparedRow[] }) {
  return (
    <div className={styles.comparison}>
      {rows.map((row, index) =>
        'skipped' in row ? (
          <p key={index} className={styles.skipped}>
            {plural(row.skipped, 'unchanged line')}
          </p>
        ) : (
          <div key={index} className="mono">
            <Side line={row.before} kind={row.same ? 'same' : 'removed'} />
            <Side line={row.after} kind={row.same ? 'same' : 'added'} />
          </div>
        ),
      )}
    </div>
  );
}
