import { ChartLine } from 'lucide-react';
import type { LogsState } from '../../../../app/contract/logs';
import { Button } from '../../../components/Button';
import { plural } from '../../../lib/format';
import { formatAmount } from '../numbers';
import { logs, updateWorkspace } from '../store';
import styles from './Side.module.css';
import { useSummary } from './summary';

const FIGURES = ['min', 'median', 'p95', 'max'] as const;

/** The spread of a numeric field. Nothing for any other. */
export function Numbers({ state, name }: { state: LogsState; name: string }) {
  const { value: numbers } = useSummary(logs.fieldNumbers, { name, bars: 1 }, state);
  if (!numbers) return null;
  const { kind, exact, others } = numbers;
  const plotted = state.workspace.plotted === name;
  return (
    <>
      <dl className={styles.figures}>
        {FIGURES.map((figure) => (
          <div key={figure}>
            <dt className={styles.small}>{figure}</dt>
            <dd>
              {!exact && (figure === 'median' || figure === 'p95') && '≈'}
              {formatAmount(numbers[figure], kind)}
            </dd>
          </div>
        ))}
      </dl>
      {others > 0 && (
        <p className={styles.small}>Without {plural(others, 'value')} of another kind.</p>
      )}
      <Button
        icon={ChartLine}
        aria-pressed={plotted}
        onClick={() => updateWorkspace({ plotted: plotted ? '' : name })}
      >
        Draw over time
      </Button>
    </>
  );
}
