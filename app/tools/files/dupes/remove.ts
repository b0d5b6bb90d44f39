import type { DupeChoice, Outcome, Problem } from '../../../contract/files';
import { reasonOf } from '../../../platform/errors';
import { expectStamp } from '../../../platform/files/stamp';
import { runBatch } from '../../../platform/journal/batch';
import type { Step } from '../../../platform/journal/steps';
import { placeInTrash } from '../../../platform/journal/trash';
import type { SyncJob } from '../../../platform/sync-job';
import type { Verdict } from './choose';
import type { Copy } from './find';

type Action = DupeChoice['action'];

const TITLES: Record<Action, string> = {
  trash: 'Move duplicates to the trash',
  hardlink: 'Turn duplicates into hard links',
  symlink: 'Turn duplicates into symbolic links',
};

function stepFor(path: string, { stamp, digest }: Copy, kept: string, action: Action): Step {
  const { mode, uid, gid, mtimeMs } = expectStamp(path, stamp);
  if (action === 'trash') return { kind: 'trash', path, stamp, kept, ...placeInTrash(path) };
  const attributes = { mode, uid, gid, mtimeMs };
  return { kind: 'link', path, stamp, kept, symbolic: action === 'symlink', digest, attributes };
}

/** Trashes or links the copies that are not kept, under each of their names. */
export async function removeDupes(verdicts: Verdict[], action: Action, job: SyncJob) {
  const steps: Step[] = [];
  const problems: Problem[] = [];
  for (const { keeper, removed } of verdicts) {
    for (const copy of removed) {
      for (const path of [copy.path, ...copy.links]) {
        try {
          steps.push(stepFor(path, copy, keeper.path, action));
        } catch (error) {
          problems.push({ path, reason: reasonOf(error) });
        }
      }
    }
  }
  const outcome = await runBatch({ tool: 'dupes', title: TITLES[action], steps }, job);
  return { ...outcome, problems: [...problems, ...outcome.problems] } satisfies Outcome;
}
