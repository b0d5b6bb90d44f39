import { formatBytes, plural } from '../../../lib/format';
import { Chart } from '../Chart';
import * as kinds from '../chart-kinds';
import type { History } from '../history';

/** The charts that stand over the lists of the processes that use most. */
export function MainCharts({ history: { latest, points } }: { history: History }) {
  const { cpu, memory, disks } = latest;
  return (
    <>
      <Chart kind={kinds.CPU} points={points} top={100} note={plural(cpu.cores, 'core')} />
      <Chart
        kind={memory.swapTotal > 0 ? kinds.MEMORY_AND_SWAP : kinds.MEMORY}
        points={points}
        top={memory.total}
        note={`${formatBytes(memory.free)} available`}
      />
      {disks.length > 0 && (
        <Chart kind={kinds.DISK} points={points} top={kinds.LEAST_DISK_TOP} note="all disks" />
      )}
    </>
  );
}

export function OtherCharts({ history: { latest, points } }: { history: History }) {
  const { cpu, load, networks } = latest;
  return (
    <>
      {load && (
        <Chart kind={kinds.LOAD} points={points} top={cpu.cores} note={plural(cpu.cores, 'core')} />
      )}
      {networks.length > 0 && (
        <Chart
          kind={kinds.NETWORK}
          points={points}
          top={kinds.LEAST_NETWORK_TOP}
          note="without loopback"
        />
      )}
    </>
  );
}
