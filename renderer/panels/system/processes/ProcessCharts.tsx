import type { ProcessDetails } from '../../../../app/contract/system';
import { seriesColor } from '../../../lib/format';
import { Chart, type ChartKind } from '../Chart';
import { CPU, DISK, LEAST_DISK_TOP, MEMORY } from '../chart-kinds';
import { diskRate, formatPercent } from '../figures';
import { withPauses } from '../history';
import styles from './Details.module.css';

const OWN_CPU = { ...CPU, format: formatPercent };
const OWN_DISK: ChartKind = {
  ...DISK,
  lines: [{ measure: 'disk', label: 'Read and written', color: seriesColor(1) }],
};
const LEAST_CPU_TOP = 5;
/** Keeps a steady figure off the chart's upper edge. */
const HEADROOM = 1.25;

export function ProcessCharts({ details: { process, history } }: { details: ProcessDetails }) {
  const points = withPauses(history.map((point) => ({ ...point, disk: diskRate(point) })));
  const peak = Math.max(1, ...history.map(({ memory }) => memory));
  return (
    <div className={styles.charts}>
      <Chart small kind={OWN_CPU} points={points} top={LEAST_CPU_TOP} />
      <Chart small kind={MEMORY} points={points} top={peak * HEADROOM} />
      {process.read !== undefined && (
        <Chart small kind={OWN_DISK} points={points} top={LEAST_DISK_TOP} />
      )}
    </div>
  );
}
