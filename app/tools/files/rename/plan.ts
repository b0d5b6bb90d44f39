import path from 'node:path';
import { isTicked, type RenameRow, type Ticks } from '../../../contract/files';
import type { PatternNames } from '../../../contract/rename';
import { Failure, reasonOf } from '../../../platform/errors';
import type { SyncJob } from '../../../platform/sync-job';
import { listEntries, type Entry } from '../moves/entries';
import { numbered } from '../moves/extension';
import { openMoveDir, planMoves, type RenamePlan } from '../moves/plan';
import { withTimeLimit } from '../regex';
import { FIELDS } from './fields';
import { sortGroups } from './order';
import { pairEnding, pairUp, planPairedMoves, type Group, type PairedProposal } from './pairs';
import { placeOf, warningFor } from './place';
import { createNamer, type Namer } from './rules';
import type { Values } from './template';

/** What the time limit allows for each name, in bytes of text. */
const BYTES_A_NAME = 256;
const REPORT_EVERY_MS = 50;

interface Read {
  group: Group;
  values: Values;
  failure?: string;
}

/** Numbers the groups, and reads the fields that their names need. */
async function readFields(
  groups: Group[],
  fields: string[],
  options: PatternNames,
  job: SyncJob,
): Promise<Read[]> {
  const { start = 1, step = 1, countPerFolder } = options;
  const counters = new Map<string, number>();
  const nowMs = Date.now();
  const all: Read[] = [];
  let reportAt = 0;
  for (const [done, group] of groups.entries()) {
    if (performance.now() > reportAt) {
      job.progress({ done, total: groups.length, label: `Reading ${group[0].label}` });
      reportAt = performance.now() + REPORT_EVERY_MS;
    }
    const series = countPerFolder ? path.dirname(group[0].path) : '';
    const subject = { ...group[0], counter: counters.get(series) ?? start };
    counters.set(series, subject.counter + step);
    const values: Values = new Map();
    try {
      for (const name of fields) values.set(name, await FIELDS.get(name)?.read(subject, nowMs));
      all.push({ group, values });
    } catch (error) {
      all.push({ group, values, failure: reasonOf(error) });
    }
  }
  return all;
}

function rowsFor(
  { group, values, failure }: Read,
  namer: Namer,
  moveDir: string | undefined,
): [Entry, RenameRow][] {
  const [first] = group;
  return group.map((entry) => {
    const row: RenameRow = {
      path: entry.path,
      label: entry.label,
      status: 'rename',
      folder: entry.type === 'folder' || undefined,
    };
    try {
      if (failure) throw new Failure(failure);
      const own = namer.nameFor(first, values);
      const name =
        entry === first
          ? own
          : own.slice(0, own.length - pairEnding(first).length) + pairEnding(entry);
      row.to = placeOf(entry, name, moveDir);
      if (row.to === entry.path) row.status = 'unchanged';
      else row.note = warningFor(entry, row.to);
    } catch (error) {
      Object.assign(row, { status: 'failed', note: reasonOf(error) });
    }
    return [entry, row];
  });
}

function titleOf({ rules }: PatternNames): string {
  const described = rules
    .filter(({ find, replacement }) => find || replacement)
    .map(({ find, replacement }) => `${find} to ${replacement || 'nothing'}`.trim());
  return `Rename ${described.join(', ') || 'by case'}`;
}

/** Decides and checks the new name of every file that the pattern matches. Nothing is changed. */
export async function planPatternNames(
  paths: string[],
  options: PatternNames,
  job: SyncJob,
  ticks?: Ticks,
): Promise<RenamePlan> {
  const { targets = 'files', depth = 1, hidden = false, numberClashes = false } = options;
  const namer = await createNamer(options);
  const moveDir = openMoveDir(options.moveDir);
  const reach = { folders: targets !== 'files', hidden, depth: depth || Infinity };
  const { entries, unread } = listEntries(paths, true, reach, job);
  const wanted = entries.filter(({ type }) => targets !== 'folders' || type === 'folder');
  const size = wanted.length * BYTES_A_NAME;
  const candidates = options.pair ? pairUp(wanted) : wanted.map((entry): Group => [entry]);
  const matching = withTimeLimit(size, () => candidates.filter(([first]) => namer.selects(first)));
  const groups = await sortGroups(matching, options, job);

  const ticked = isTicked(ticks);
  const included = groups.filter((group) => group.some((entry) => ticked(entry.path)));
  const read = await readFields(included, namer.fields, options, job);
  const named = new Map(
    withTimeLimit(size, () => read.flatMap((one) => rowsFor(one, namer, moveDir))),
  );
  const rows = [...unread];
  const proposals = groups.map((group) =>
    group.flatMap((entry): PairedProposal[] => {
      const row = ticked(entry.path) ? named.get(entry) : undefined;
      rows.push(row ?? { path: entry.path, label: entry.label, status: 'unticked' });
      if (row?.status !== 'rename' || !row.to) return [];
      const { to } = row;
      const cut = to.length - (options.pair ? pairEnding(entry).length : 0);
      return [
        { row, to, stamp: entry.stamp, type: entry.type, parts: [to.slice(0, cut), to.slice(cut)] },
      ];
    }),
  );
  const steps = options.pair
    ? planPairedMoves(proposals, numberClashes)
    : planMoves(proposals.flat(), numberClashes ? numbered : undefined);
  return { rows, change: { tool: 'rename', title: titleOf(options), steps } };
}
