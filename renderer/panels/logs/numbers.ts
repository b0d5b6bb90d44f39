import type { FieldNumbers } from '../../../app/contract/logs';
import { formatBytes, formatDuration } from '../../lib/format';

const plain = new Intl.NumberFormat('en', { maximumSignificantDigits: 7 });

/** A value of a numeric field, in a unit that suits it. */
export function formatAmount(amount: number, kind: FieldNumbers['kind']): string {
  if (kind === 'size') return formatBytes(amount);
  if (kind === 'plain')
    return Math.abs(amount) < 1e7 ? plain.format(amount) : Math.round(amount).toLocaleString('en');
  // Whole milliseconds would hide the differences among short times.
  if (amount >= 1 && amount < 100) return `${Number(amount.toFixed(1))} ms`;
  return amount > 0 && amount < 0.001 ? `${Math.round(amount * 1e6)} ns` : formatDuration(amount);
}
