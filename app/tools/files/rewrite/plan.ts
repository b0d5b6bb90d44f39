import type { Outcome, Recipe, RewriteRow } from '../../../contract/files';
import { Failure, reasonOf } from '../../../platform/errors';
import { gather } from '../../../platform/files/gather';
import { realPath } from '../../../platform/files/paths';
import { runBatch } from '../../../platform/journal/batch';
import type { Change, Step } from '../../../platform/journal/steps';
import { planWrite } from '../../../platform/journal/write';
import { NotText, readWhole } from '../text/read';
import type { SyncJob } from '../../../platform/sync-job';
import { RunawayRegex } from '../regex';
import { compileRecipe, type Rewritten } from './recipe';

export interface Rewrite extends Change {
  recipe: Recipe;
}

export interface RewritePlan {
  rows: RewriteRow[];
  change: Rewrite;
}

function describe(recipe: Recipe): Pick<Change, 'tool' | 'title'> {
  if (recipe.kind === 'convert') return { tool: 'repr', title: 'Convert text' };
  return { tool: 'pysed', title: `Replace ${recipe.pairs.map(({ regex }) => regex).join(', ')}` };
}

/** Tries a recipe on every file, and changes none. `onChange` sees each that would change. */
export async function planRewrite(
  paths: string[],
  recipe: Recipe,
  job: SyncJob,
  onChange?: (label: string, result: Rewritten) => void,
): Promise<RewritePlan> {
  const rewrite = compileRecipe(recipe);
  const found = gather(paths, true, job);
  const rows: RewriteRow[] = [];
  const steps = new Map<string, Step>();
  for (const [done, { path, label, named, refusal }] of found.entries()) {
    job.progress({ done, total: found.length, label: `Reading ${label}` });
    if (refusal) {
      rows.push({ path, label, ...refusal });
      continue;
    }
    try {
      // A link that is named stands for its file, which may be named as well.
      const file = named ? realPath(path) : path;
      if (steps.has(file)) continue;
      const old = readWhole(file);
      const result = await rewrite(old);
      const changes = !result.bytes.equals(old);
      if (changes) {
        steps.set(file, planWrite(file, old, result.bytes));
        onChange?.(label, result);
      }
      rows.push({
        path,
        label,
        target: file === path ? undefined : file,
        status: changes ? 'change' : 'unchanged',
        note: result.note,
      });
    } catch (error) {
      if (error instanceof RunawayRegex) throw new Failure(`${label}: ${error.message}`);
      const status = error instanceof NotText && !named ? 'skipped' : 'failed';
      rows.push({ path, label, status, note: reasonOf(error) });
    }
  }
  return { rows, change: { ...describe(recipe), steps: [...steps.values()], recipe } };
}

export function applyRewrite(change: Rewrite, job: SyncJob): Promise<Outcome> {
  const rewrite = compileRecipe(change.recipe);
  return runBatch(change, job, async (old) => old && (await rewrite(old)).bytes);
}
