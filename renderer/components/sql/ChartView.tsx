import { ChartNoAxesColumn } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { MAX_BARS, type Chart, type ChartChoice } from '../../../app/contract/chart';
import type { CallOptions } from '../../lib/engine';
import { formatCount, plural } from '../../lib/format';
import { useCall } from '../../lib/use-call';
import { ErrorBanner } from '../ErrorBanner';
import { EmptyState, ProgressBar } from '../Feedback';
import { Segmented, Select } from '../Form';
import { Toolbar } from '../Layout';
import { Bars } from './Bars';
import styles from './Chart.module.css';
import { drawChart } from './plot';
import sqlStyles from './Sql.module.css';

const KINDS = [
  { value: 'series', label: 'Series' },
  { value: 'histogram', label: 'Histogram' },
] as const;

function Plot({ chart }: { chart: Chart }) {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => (element.current ? drawChart(element.current, chart) : undefined), [chart]);
  const range = [Math.min(...chart.ys), Math.max(...chart.ys)].map(formatCount).join(' to ');
  const what = `${chart.x === undefined ? 'Histogram' : 'Series'} of ${chart.y ?? ''}`;
  const label = `${what}: ${plural(chart.ys.length, 'point')} from ${range}`;
  if (chart.labels && chart.labels.length <= MAX_BARS) return <Bars chart={chart} label={label} />;
  return <div ref={element} role="img" aria-label={label} className={styles.plot} />;
}

interface ChartViewProps {
  /** Of the rows that the engine holds. */
  id: string;
  call: (input: ChartChoice & { id: string }, options: CallOptions) => Promise<Chart>;
  choice: ChartChoice;
  onChoose: (choice: ChartChoice) => void;
}

export function ChartView({ id, call, choice, onChoose }: ChartViewProps) {
  const { value, error, busy, cancel } = useCall(call, { id, ...choice });
  const chart = error ? undefined : value;
  const choose = (changed: Partial<ChartChoice>) => onChoose({ ...choice, ...changed });
  const isSeries = choice.kind === 'series';
  const columns = (chart?.columns ?? []).map(({ name, numeric }) => {
    return { value: name, label: name, numeric };
  });

  return (
    <>
      <Toolbar>
        <Segmented
          label="Kind of chart"
          choices={KINDS}
          value={choice.kind}
          onChange={(kind) => choose({ kind })}
        />
        {chart?.y !== undefined && (
          <Select
            aria-label="Field"
            className={styles.field}
            choices={columns.filter(({ numeric }) => numeric || !isSeries)}
            value={chart.y}
            onChange={(y) => choose({ y })}
          />
        )}
        {chart?.x !== undefined && (
          <label className="row">
            <span className="muted">by</span>
            <Select
              className={styles.field}
              choices={[{ value: '', label: 'row' }, ...columns]}
              value={chart.x}
              onChange={(x) => choose({ x })}
            />
          </label>
        )}
        {busy ? (
          <div className={sqlStyles.busy}>
            <ProgressBar label="Drawing" onCancel={cancel} />
          </div>
        ) : (
          chart &&
          chart.used > 0 && (
            <span className="muted truncate">
              {plural(chart.used, 'row')}
              {chart.skipped > 0 && `, ${formatCount(chart.skipped)} without a value`}
            </span>
          )
        )}
      </Toolbar>
      {error && <ErrorBanner message={error} />}
      {chart && chart.used > 0 && <Plot chart={chart} />}
      {chart?.used === 0 && (
        <EmptyState icon={ChartNoAxesColumn} title="Nothing to plot">
          A series needs a list of numbers, or of records with a number in each. A histogram also
          counts text.
        </EmptyState>
      )}
    </>
  );
}
