import type { Endpoint, Usage } from '../../../app/contract/system';
import { formatBytes } from '../../lib/format';

export const formatRate = (bytes: number) => `${formatBytes(bytes)}/s`;

export const formatPercent = (percent: number) => `${percent.toFixed(percent < 99.95 ? 1 : 0)}%`;

export const diskRate = ({ read = 0, written = 0 }: Usage) => read + written;

export function formatEndpoint({ address, port }: Endpoint): string {
  return `${address.includes(':') ? `[${address}]` : address}:${port}`;
}
