import path from 'node:path';
import { isTicked, type RenameRow, type Ticks } from '../../../contract/files';
import type { SimpleNames, ShortNames } from '../../../contract/rename';
import { reasonOf } from '../../../platform/errors';
import { childOf } from '../../../platform/files/paths';
import type { SyncJob } from '../../../platform/sync-job';
import type { Alternative, Proposal } from '../moves/claims';
import { listEntries } from '../moves/entries';
import { numbered } from '../moves/extension';
import { planMoves, type RenamePlan } from '../moves/plan';
import { expectValidName } from '../moves/targets';
import { loadTransliteration } from './ascii';
import { simplify } from './simple';
import { truncate } from './truncate';

const LAST_NUMBER = 98;

function planNames(
  { entries, unread }: ReturnType<typeof listEntries>,
  nameFor: (name: string) => string,
  alternative: Alternative | undefined,
  ticks?: Ticks,
) {
  const ticked = isTicked(ticks);
  const rows = [...unread];
  const proposals: Proposal[] = [];
  for (const { path: file, label, name: old, stamp, type } of entries) {
    const name = nameFor(old);
    if (name === old) continue;
    const to = childOf(path.dirname(file), name);
    const row: RenameRow = {
      path: file,
      label,
      status: 'rename',
      to,
      folder: type === 'folder' || undefined,
    };
    rows.push(row);
    try {
      expectValidName(name);
      if (ticked(file)) proposals.push({ row, to, stamp, type });
      else row.status = 'unticked';
    } catch (error) {
      Object.assign(row, { status: 'failed', to: undefined, note: reasonOf(error) });
    }
  }
  return { rows, steps: planMoves(proposals, alternative) };
}

export async function planSimpleNames(
  paths: string[],
  options: SimpleNames,
  job: SyncJob,
  ticks?: Ticks,
): Promise<RenamePlan> {
  const toAscii = await loadTransliteration();
  // A hidden file would lose its dot, so it is renamed only if it is named.
  const found = listEntries(paths, options.recursive, { folders: true, hidden: false }, job);
  const another: Alternative = (name, tries) => numbered(name, tries).replace(' ', '_');
  const { rows, steps } = planNames(
    found,
    (name) => simplify(toAscii(name)),
    options.numberClashes ? another : undefined,
    ticks,
  );
  return { rows, change: { tool: 'rnm-simple', title: 'Simplify names', steps } };
}

export function planShortNames(
  paths: string[],
  { limit, ignoreSuffixes }: ShortNames,
  job: SyncJob,
  ticks?: Ticks,
): RenamePlan {
  const another: Alternative = (name, tries) =>
    tries > LAST_NUMBER
      ? undefined
      : `${truncate(name, limit - '.01'.length, ignoreSuffixes)}.${String(tries).padStart(2, '0')}`;
  const found = listEntries(paths, true, { folders: true }, job);
  const { rows, steps } = planNames(
    found,
    (name) => truncate(name, limit, ignoreSuffixes),
    another,
    ticks,
  );
  return { rows, change: { tool: 'rnm-trunc', title: `Shorten names to ${limit} bytes`, steps } };
}
