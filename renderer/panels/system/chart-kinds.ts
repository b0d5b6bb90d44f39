import { formatBytes, seriesColor } from '../../lib/format';
import type { ChartKind } from './Chart';
import { formatRate } from './figures';

/** Keeps a trickle from filling a chart. */
export const LEAST_DISK_TOP = 2 ** 20;
export const LEAST_NETWORK_TOP = 64 * 1024;

export const CPU: ChartKind = {
  title: 'CPU',
  lines: [{ measure: 'cpu', label: 'Busy', color: seriesColor(0) }],
  format: (percent) => `${Math.round(percent)}%`,
};

export const LOAD: ChartKind = {
  title: 'Load',
  lines: [
    { measure: 'load1', label: '1 min', color: seriesColor(3) },
    { measure: 'load5', label: '5 min', color: seriesColor(4) },
    { measure: 'load15', label: '15 min', color: seriesColor(6) },
  ],
  format: (load) => load.toFixed(2),
};

export const MEMORY: ChartKind = {
  title: 'Memory',
  lines: [{ measure: 'memory', label: 'In use', color: seriesColor(2) }],
  format: formatBytes,
};

export const MEMORY_AND_SWAP: ChartKind = {
  ...MEMORY,
  lines: [...MEMORY.lines, { measure: 'swap', label: 'Swap', color: seriesColor(3) }],
};

export const DISK: ChartKind = {
  title: 'Disk',
  lines: [
    { measure: 'read', label: 'Read', color: seriesColor(1) },
    { measure: 'written', label: 'Written', color: seriesColor(3) },
  ],
  format: formatRate,
};

export const NETWORK: ChartKind = {
  title: 'Network',
  lines: [
    { measure: 'received', label: 'Received', color: seriesColor(6) },
    { measure: 'sent', label: 'Sent', color: seriesColor(4) },
  ],
  format: formatRate,
};
