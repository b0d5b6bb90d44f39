import path from 'node:path';
import type { DupeChoice, Outcome, SumRow } from '../../contract/files';
import { childOf, realPath } from '../../platform/files/paths';
import { runBatch } from '../../platform/journal/batch';
import { undoBatch } from '../../platform/journal/history';
import { movesOf, type Change } from '../../platform/journal/steps';
import { planTrash } from '../../platform/journal/trash';
import type { SyncJob } from '../../platform/sync-job';
import { saveSums } from './checksum/save';
import type { Verdict } from './dupes/choose';
import { removeDupes } from './dupes/remove';
import { followPaths } from './moves/follow';
import { applyRewrite, type Rewrite } from './rewrite/plan';

/** Something that changes files. Its thread is never ended; it is asked to stop through a flag. */
export type Operation = { follow?: string[] } & (
  | { kind: 'change'; change: Change }
  | { kind: 'rewrite'; change: Rewrite }
  | { kind: 'dupes'; verdicts: Verdict[]; action: DupeChoice['action'] }
  | { kind: 'sums'; rows: SumRow[]; file: string; bsd: boolean }
  | { kind: 'trash'; path: string }
  | { kind: 'undo'; id: string }
);

async function change(
  planned: Change,
  follow: string[] | undefined,
  job: SyncJob,
): Promise<Outcome> {
  const pathsAfter = follow && followPaths(follow);
  const outcome = await runBatch(planned, job);
  const failed = new Set(outcome.problems.map((problem) => problem.path));
  return {
    ...outcome,
    paths: pathsAfter?.(movesOf(planned.steps.filter((step) => !failed.has(step.path)))),
  };
}

async function undo(id: string, follow: string[] | undefined, job: SyncJob): Promise<Outcome> {
  const pathsAfter = follow && followPaths(follow);
  const { restored, ...outcome } = await undoBatch(id, job);
  const back = () =>
    movesOf(restored)
      .reverse()
      .map((move) => ({ ...move, path: move.to, to: move.path }));
  return { ...outcome, paths: pathsAfter?.(back()) };
}

function trash(given: string, job: SyncJob): Promise<Outcome> {
  const name = path.basename(given);
  const steps = [planTrash(childOf(realPath(path.dirname(given)), name))];
  return runBatch({ tool: 'du', title: `Move ${name} to the trash`, steps }, job);
}

export function runOperation(operation: Operation, job: SyncJob): Promise<Outcome> {
  switch (operation.kind) {
    case 'change':
      return change(operation.change, operation.follow, job);
    case 'rewrite':
      return applyRewrite(operation.change, job);
    case 'dupes':
      return removeDupes(operation.verdicts, operation.action, job);
    case 'sums':
      return saveSums(operation.rows, operation.file, operation.bsd, job);
    case 'trash':
      return trash(operation.path, job);
    case 'undo':
      return undo(operation.id, operation.follow, job);
  }
}
