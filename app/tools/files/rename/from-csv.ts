import fs from 'node:fs';
import path from 'node:path';
import Papa from 'papaparse';
import { isTicked, type RenameRow, type Ticks } from '../../../contract/files';
import type { ListedNames } from '../../../contract/rename';
import { Failure, reasonOf, UsageError } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';
import { lookAt } from '../../../platform/files/stamp';
import type { SyncJob } from '../../../platform/sync-job';
import { readText } from '../../../platform/text/decode';
import type { Proposal } from '../moves/claims';
import { listEntries } from '../moves/entries';
import { numbered } from '../moves/extension';
import { planMoves, type RenamePlan } from '../moves/plan';
import { placeOf, warningFor } from './place';

const MAX_BYTES = 64 * 2 ** 20;
const DELIMITERS = [',', ';', '\t', '|'];

type Pair = [old: string, name: string];

/** The spelling of a listed name that exists. macOS and spreadsheets disagree on accents. */
function locate(folder: string, old: string): string | undefined {
  const spellings = [old, old.trim(), old.trim().normalize('NFC'), old.trim().normalize('NFD')];
  return spellings
    .map((name) => path.resolve(folder, name))
    .find((file) => {
      try {
        return file !== folder && lookAt(file);
      } catch {
        return false;
      }
    });
}

/** The right delimiter is the one that makes the most rows name a file. */
async function readPairs(file: string, folder: string): Promise<Pair[]> {
  const text = (await readText(file, MAX_BYTES)).text
    .replace(/^sep=.\r?\n/, '')
    .replace(/\r\n?/g, '\n');
  const readings = DELIMITERS.map((delimiter) => {
    const { data, errors } = Papa.parse<string[]>(text, { delimiter, skipEmptyLines: 'greedy' });
    const pairs = data.map(([old = '', name = '']): Pair => [old, name.trim()]);
    return {
      pairs,
      errors,
      found: pairs.filter(([old, name]) => name && locate(folder, old)).length,
    };
  });
  const best = readings.reduce((one, other) => (other.found > one.found ? other : one));
  const [error] = best.errors;
  if (error)
    throw new Failure(`${file}, row ${(error.row ?? 0) + 1}: ${error.message.toLowerCase()}`);
  if (best.found === 0)
    throw new Failure(`${file}: no row names a file in ${folder} and then its new name`);
  return best.pairs;
}

/** Plans the renames that a table lists: a path from `paths`' one folder, then its new name. */
export async function planListedNames(
  paths: string[],
  { file, numberClashes }: ListedNames,
  job: SyncJob,
  ticks?: Ticks,
): Promise<RenamePlan> {
  const folder = path.resolve(paths[0] ?? '');
  if (paths.length > 1 || !fs.statSync(native(folder)).isDirectory()) {
    throw new UsageError('the names of a CSV file count from one folder; choose that');
  }
  const ticked = isTicked(ticks);
  const rows: RenameRow[] = [];
  const proposals: Proposal[] = [];
  const seen = new Set<string>();
  for (const [label, name] of await readPairs(file, folder)) {
    const found = locate(folder, label);
    const [entry] = found ? listEntries([found], false, {}, job).entries : [];
    const row: RenameRow = {
      path: entry?.path ?? path.resolve(folder, label),
      label,
      status: 'rename',
    };
    rows.push(row);
    try {
      if (!entry && seen.size === 0)
        Object.assign(row, { status: 'skipped', note: 'no such file; taken for a heading' });
      else if (!entry) throw new Failure('no such file or directory');
      else if (seen.has(entry.path)) throw new Failure('it is listed twice');
      else {
        seen.add(entry.path);
        const to = (row.to = name ? placeOf(entry, name) : entry.path);
        if (to === entry.path) row.status = 'unchanged';
        else if (!ticked(entry.path)) row.status = 'unticked';
        else
          proposals.push({
            row: Object.assign(row, { note: warningFor(entry, to) }),
            to,
            stamp: entry.stamp,
            type: entry.type,
          });
      }
    } catch (error) {
      Object.assign(row, { status: 'failed', note: reasonOf(error) });
    }
  }
  const steps = planMoves(proposals, numberClashes ? numbered : undefined);
  return {
    rows,
    change: { tool: 'rename', title: `Rename as ${path.basename(file)} says`, steps },
  };
}
