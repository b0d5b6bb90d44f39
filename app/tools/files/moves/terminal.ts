import path from 'node:path';
import type { RenameRow } from '../../../contract/files';
import { runBatch } from '../../../platform/journal/batch';
import { countFiles } from '../../../platform/journal/steps';
import type { SyncJob } from '../../../platform/sync-job';
import {
  complain,
  countOf,
  printJson,
  printLines,
  remark,
  reportOutcome,
  visible,
} from '../../../platform/terminal/file-report';
import { rowsAfter, type RenamePlan } from './plan';

interface Showing {
  apply: boolean;
  json?: boolean;
  quiet?: boolean;
  /** How to go on from a preview, and from a clash. */
  toApply?: string;
  toAvoidClash?: string;
}

function describeMove({ path: from, label, status, to }: RenameRow): string | undefined {
  if (status !== 'rename' || !to) return undefined;
  const relative = path.relative(path.dirname(from), to);
  return `${visible(label)} -> ${visible(relative.startsWith(`..${path.sep}`) ? to : relative)}`;
}

const isClash = ({ status }: RenameRow) => status === 'conflict' || status === 'duplicate';

/** Prints a plan, and applies it if asked to. One clash stops all: half a series is worse than none. */
export async function runRenames(plan: RenamePlan, job: SyncJob, showing: Showing): Promise<void> {
  const { apply, json, quiet, toApply, toAvoidClash } = showing;
  const clashes = plan.rows.filter(isClash).length;
  // The work comes first: a closed pipe ends the command at its next output.
  const outcome = apply && clashes === 0 ? await runBatch(plan.change, job) : undefined;
  const rows = outcome ? rowsAfter(plan.rows, outcome) : plan.rows;
  if (json) await printJson({ files: rows, batch: outcome?.batch, done: outcome?.done ?? 0 });
  else if (!quiet && (outcome ?? !apply)) await printLines(rows, describeMove);
  for (const row of rows) {
    if (row.status === 'failed' || isClash(row)) complain(row.label, row.note ?? '');
    else if (row.status !== 'unchanged' && row.note && !json && !quiet) remark(row.label, row.note);
  }
  const count = countFiles(plan.change.steps);
  if (clashes > 0) {
    const taken = `${countOf(clashes, 'new name')} ${clashes === 1 ? 'is' : 'are'} taken`;
    remark(
      undefined,
      [`nothing was renamed, as ${taken}`, toAvoidClash].filter(Boolean).join('; '),
    );
  } else if (json ?? quiet) return;
  else if (count === 0) remark(undefined, 'nothing to rename');
  else if (outcome) reportOutcome(plan.change.tool, { ...outcome, problems: [] });
  else if (toApply) remark(undefined, `${countOf(count, 'file')} would be renamed; ${toApply}`);
}
