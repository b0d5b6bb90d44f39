import { isTicked, type RewriteRow, type Ticks } from '../../../contract/files';
import type { RewritePlan } from './plan';

/** The plan without the files that are unticked. */
export function keepTicked({ rows, change }: RewritePlan, ticks: Ticks | undefined): RewritePlan {
  const ticked = isTicked(ticks);
  const shown = rows.map((row): RewriteRow =>
    row.status === 'change' && !ticked(row.path) ? { ...row, status: 'unticked' } : row,
  );
  const kept = new Set(
    shown.filter(({ status }) => status === 'change').map((row) => row.target ?? row.path),
  );
  return {
    rows: shown,
    change: { ...change, steps: change.steps.filter(({ path }) => kept.has(path)) },
  };
}
