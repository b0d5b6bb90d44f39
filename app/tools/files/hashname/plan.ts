import path from 'node:path';
import { isTicked, type RenameRequest, type RenameRow } from '../../../contract/files';
import { reasonOf } from '../../../platform/errors';
import type { Digest } from '../../../platform/files/digest';
import { childOf } from '../../../platform/files/paths';
import { stampOf } from '../../../platform/files/stamp';
import type { Proposal } from '../moves/claims';
import { openMoveDir, planMoves, type RenamePlan } from '../moves/plan';
import type { Hashed } from './hash';
import { createNamer, spellHash } from './naming';

type Options = Omit<RenameRequest, 'paths' | 'recursive'>;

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
  const namer = createNamer(options.naming, options.algorithm, options.wholeExt);
  const moveDir = openMoveDir(options.moveDir);
  const ticked = isTicked(options.ticks);
  const proposals: Proposal[] = [];
  const rows = rowsOf(files, (file, digest) => {
    const hash = spellHash(digest.hex, options.algorithm);
    const name = namer.rename(path.basename(file.path), hash, digest.mtimeMs);
    const to = childOf(moveDir ?? path.dirname(file.path), name);
    const row: RenameRow = { path: file.path, label: file.label, status: 'rename', hash, to };
    if (to === file.path) return { ...row, status: 'unchanged', note: 'carries its hash already' };
    if (!ticked(file.path)) return { ...row, status: 'unticked' };
    proposals.push({ row, to, stamp: stampOf(digest) });
    return row;
  });
  return {
    rows,
    change: { tool: 'hashname', title: 'Rename by hash', steps: planMoves(proposals) },
  };
}

/** Says of each file whether its name still matches its content. */
export function checkNames(files: Hashed[], { naming, algorithm, wholeExt }: Options): RenameRow[] {
  const namer = createNamer(naming, algorithm, wholeExt);
  return rowsOf(files, (file, digest) => {
    const hash = spellHash(digest.hex, algorithm);
    const status = namer.check(path.basename(file.path), hash);
    const note = status === 'mismatch' ? `its content now hashes to ${hash}` : undefined;
    return { path: file.path, label: file.label, status, hash, note };
  });
}
