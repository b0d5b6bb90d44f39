import fs from 'node:fs/promises';
import path from 'node:path';
import type { RenameRequest } from '../../../contract/files';
import type { Change } from '../../../contract/rule-kinds';
import { Failure } from '../../../platform/errors';
import type { ActionContext } from '../../../platform/rules/kinds';
import { WorkerPool } from '../../../platform/workers';
import { applyOperation, type FilePool } from '../apply';
import type { Operation } from '../operations';
import { settled } from './settle';

type Options = Pick<RenameRequest, 'algorithm' | 'naming' | 'wholeExt'>;

/** Browsers, rsync and sync clients work under such names, and fail if the file is taken away. */
const UNFINISHED = /^\.|\.(part|partial|crdownload|download|opdownload|filepart|!qb)$/i;

function isArrival({ kind, folder, path: file }: Change): boolean {
  return kind !== 'delete' && !folder && !UNFINISHED.test(path.basename(file));
}

/** Plans for all but the files whose earlier name held their hash: an undo, or a user, took it off. */
async function plan(
  pool: FilePool,
  request: RenameRequest,
  earlier: Map<string, string | undefined>,
  signal: AbortSignal,
) {
  const hashed = await pool.run('hash', request, { signal });
  // Hashed paths lead through no link, as a watched one may.
  const real = await Promise.all(request.paths.map((file) => fs.realpath(file).catch(() => file)));
  const names = new Map(request.paths.map((file, index) => [real[index], earlier.get(file)]));
  const asBefore = hashed.map((file) => ({ ...file, path: names.get(file.path) ?? file.path }));
  const verdicts = await pool.run('checkNames', { ...request, files: asBefore }, { signal });
  const files = hashed.filter((_, index) => verdicts[index]?.status !== 'match');
  return pool.run('planRenames', { ...request, files }, { signal });
}

/** Renames the files among these changes as they come to rest, each group as one journalled batch. */
export async function renameArrivals(
  changes: Change[] | undefined,
  options: Options,
  quietMs: number,
  { signal, print, rule }: ActionContext,
): Promise<void> {
  if (!changes) throw new Failure('renaming by hash needs a trigger that watches files');
  const earlier = new Map(changes.filter(isArrival).map(({ path, from }) => [path, from]));
  const pool: FilePool = new WorkerPool('files', 1);
  let failures = 0;
  try {
    for await (const paths of settled([...earlier.keys()], quietMs, signal)) {
      const request = { ...options, paths, recursive: false };
      const { rows, change } = await plan(pool, request, earlier, signal);
      const operation: Operation = {
        kind: 'change',
        change: { ...change, title: `${change.title}: ${rule}` },
      };
      const { problems } = await applyOperation(pool, operation, [signal]);
      const reasons = new Map(problems.map(({ path, reason }) => [path, reason]));
      for (const { path: file, label, status, to = '', note } of rows) {
        const reason = reasons.get(file) ?? note;
        print(reason ? `${label}: ${reason}\n` : `${label} -> ${path.basename(to)}\n`);
        if (reasons.has(file) || status === 'failed' || status === 'conflict') failures++;
      }
    }
  } finally {
    await pool.dispose();
  }
  if (failures > 0) throw new Failure(`${failures} of the files could not be renamed`);
}
