import fs from 'node:fs';
import path from 'node:path';
import type { Outcome, SumRow } from '../../../contract/files';
import { Failure } from '../../../platform/errors';
import { native, toBytes } from '../../../platform/files/name-bytes';
import { realPath } from '../../../platform/files/paths';
import { lookAt } from '../../../platform/files/stamp';
import { runBatch } from '../../../platform/journal/batch';
import { planWrite } from '../../../platform/journal/write';
import { readWhole } from '../text/read';
import type { SyncJob } from '../../../platform/sync-job';
import { formatLine } from './list';

/** Writes a list, with names from its own folder. One that it replaces can be had back by undo. */
export function saveSums(
  rows: SumRow[],
  file: string,
  bsd: boolean,
  job: SyncJob,
): Promise<Outcome> {
  const replaces = lookAt(file) !== undefined;
  const folder = realPath(path.dirname(file));
  const target = replaces ? realPath(file) : path.join(folder, path.basename(file));
  if (replaces && !fs.statSync(native(target)).isFile())
    throw new Failure(`${file}: not a regular file`);
  const lines = rows.flatMap(({ path: listed, digest, algorithm }) => {
    if (!digest || !algorithm || listed === target) return [];
    const name = path.relative(folder, listed).replaceAll(path.sep, '/');
    return `${formatLine(name, digest, algorithm, bsd)}\n`;
  });
  if (lines.length === 0) throw new Failure('there are no checksums to write');
  const bytes = toBytes(lines.join(''));
  const steps = [planWrite(target, replaces ? readWhole(target) : undefined, bytes)];
  const title = `Write ${path.basename(file)}`;
  return runBatch({ tool: 'checksum', title, steps }, job, () => bytes);
}
