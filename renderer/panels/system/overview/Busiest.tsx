import type { Busiest as Lists, Process } from '../../../../app/contract/system';
import { formatBytes } from '../../../lib/format';
import { Card } from '../Card';
import { diskRate, formatPercent, formatRate } from '../figures';
import { ProcessLink } from '../processes/ProcessLink';
import { useHeldOrder } from '../table/use-held-order';
import styles from './Overview.module.css';

const keyOf = ({ pid }: Process) => String(pid);

function Ranking(props: {
  title: string;
  rows: Process[] | undefined;
  show: (one: Process) => string;
}) {
  const { title, rows, show } = props;
  const { inOrder, handlers } = useHeldOrder(rows ?? [], keyOf);
  return (
    <Card title={title}>
      <ol className={styles.ranking} {...handlers}>
        {inOrder.map((one) => (
          <li key={one.pid} className="row">
            <ProcessLink to={one} title={one.command} />
            <span className="grow muted">{one.pid}</span>
            <span>{show(one)}</span>
          </li>
        ))}
        {rows?.length === 0 && <li className="row muted">Nothing at the moment</li>}
      </ol>
    </Card>
  );
}

/** The processes that use most. */
export function Busiest({ lists }: { lists: Lists | undefined }) {
  return (
    <>
      <Ranking title="Busiest processes" rows={lists?.cpu} show={({ cpu }) => formatPercent(cpu)} />
      <Ranking
        title="Largest processes"
        rows={lists?.memory}
        show={({ memory }) => formatBytes(memory)}
      />
      <Ranking
        title="Reading and writing most"
        rows={lists?.disk}
        show={(one) => formatRate(diskRate(one))}
      />
    </>
  );
}
