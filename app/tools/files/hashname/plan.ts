import fs from 'node:fs';
import path from 'node:path';
import type { RenameRequest, RenameRow } from '../../../contract/files';
import { reasonOf, UsageError } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';
import type { Digest } from '../../../platform/files/digest';
import { childOf, realPath } from '../../../platform/files/paths';
import { stampOf } from '../../../platform/files/stamp';
import type { Change, Step } from '../../../platform/journal/steps';
import type { Hashed } from './hash';
import { createNamer, spellHash } from './naming';
import { createTargets } from './targets';

type Options = Pick<RenameRequest, 'algorithm' | 'naming' | 'moveDir'>;

interface RenamePlan {
  rows: RenameRow[];
  change: Change;
}

function openMoveDir(folder: string | undefined): string | undefined {
  if (folder === undefined) return undefined;
  if (!fs.statSync(native(folder), { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`${folder}: not a folder`);
  }
  return realPath(folder);
}

/** Refuses bad options before any time goes into hashing. */
export function checkOptions({ naming, algorithm, moveDir }: Options): void {
  createNamer(naming, algorithm);
  openMoveDir(moveDir);
}

function rowsOf(files: Hashed[], judge: (file: Hashed, digest: Digest) => RenameRow): RenameRow[] {
  return files.map((file) => {
    const { path, label, digest } = file;
    try {
      return digest ? judge(file, digest) : { path, label, status: 'failed', ...file.refusal };
    } catch (error) {
      return { path, label, status: 'failed', note: reasonOf(error) };
    }
  });
}

/** Decides and validates every new name. Nothing is changed. */
export function planRenames(files: Hashed[], options: Options): RenamePlan {
  const namer = createNamer(options.naming, options.algorithm);
  const moveDir = openMoveDir(options.moveDir);
  const claim = createTargets();
  const steps: Step[] = [];
  const rows = rowsOf(files, (file, digest) => {
    const hash = spellHash(digest.hex, options.algorithm);
    const home = path.dirname(file.path);
    const name = namer.rename(path.basename(file.path), hash, digest.mtimeMs);
    const to = childOf(moveDir ?? home, name);
    const row: RenameRow = { path: file.path, label: file.label, status: 'rename', hash, to };
    if (to === file.path) return { ...row, status: 'unchanged', note: 'carries its hash already' };
    const clash = claim(file, home, moveDir ?? home, name);
    if (clash) return { ...row, ...clash };
    steps.push({ kind: 'move', path: file.path, to, stamp: stampOf(digest) });
    return row;
  });
  return { rows, change: { tool: 'hashname', title: 'Rename by hash', steps } };
}

/** Says of each file whether its name still matches its content. */
export function checkNames(files: Hashed[], { naming, algorithm }: Options): RenameRow[] {
  const namer = createNamer(naming, algorithm);
  return rowsOf(files, (file, digest) => {
    const hash = spellHash(digest.hex, algorithm);
    const status = namer.check(path.basename(file.path), hash);
    const note = status === 'mismatch' ? `its content now hashes to ${hash}` : undefined;
    return { path: file.path, label: file.label, status, hash, note };
  });
}
