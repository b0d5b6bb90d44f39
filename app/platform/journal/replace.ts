import fs from 'node:fs';
import path from 'node:path';
import { Failure } from '../errors';
import { syncFolder } from '../files/atomic';
import { digestFile } from '../files/digest';
import { changedSincePlan, lookAt, whyNotPlain } from '../files/stamp';
import { copyVerified, removeIfPresent } from './copy';
import type { Occupant, ReplaceStep, Scratch, Undone } from './steps';

const digestOf = (file: string) => digestFile(file, { algorithm: 'blake3', followLinks: true }).hex;

/** What is at a path now; undefined for nothing. */
export function occupantOf(file: string): Occupant | undefined {
  const stats = lookAt(file);
  if (!stats) return undefined;
  if (stats.isSymbolicLink()) return { link: fs.readlinkSync(file) };
  const refusal = whyNotPlain(stats);
  if (refusal) throw new Failure(refusal);
  const { mode, uid, gid, mtimeMs } = stats;
  return { digest: digestOf(file), attributes: { mode, uid, gid, mtimeMs } };
}

function holds(file: string, expected: Occupant | undefined): boolean {
  const key = (one?: Occupant) => one && ('link' in one ? `link ${one.link}` : one.digest);
  return key(occupantOf(file)) === key(expected);
}

/** Puts a link, or a copy of `from`, in the place of what is there, in one rename. */
async function put(
  file: string,
  occupant: Occupant,
  from: string,
  scratch: Scratch,
  check: () => void,
) {
  const temporary = path.join(path.dirname(file), scratch.temporary);
  try {
    if ('link' in occupant) fs.symlinkSync(occupant.link, temporary);
    else await copyVerified(from, temporary, occupant.attributes);
    if (!holds(temporary, occupant)) throw new Failure(`${from} is not as it was expected to be`);
    check();
    fs.renameSync(temporary, file);
  } finally {
    removeIfPresent(temporary);
  }
}

/** Saves an old file with the batch, and then replaces it. */
export async function replace(step: ReplaceStep, scratch: Scratch): Promise<void> {
  const { path: file, before, after, from, digest } = step;
  const check = () => {
    if (!holds(file, before)) throw changedSincePlan();
    if (digest && digestOf(from) !== digest) throw new Failure(`${from} does not hold its content`);
  };
  check();
  if (before && 'digest' in before) {
    await copyVerified(file, scratch.backup, { ...before.attributes, mode: 0o600 });
    await syncFolder(path.dirname(scratch.backup));
  }
  await put(file, after, from, scratch, check);
}

export async function undoReplace(step: ReplaceStep, scratch: Scratch): Promise<Undone> {
  const { path: file, before, after, from } = step;
  removeIfPresent(path.join(path.dirname(file), scratch.temporary));
  if (holds(file, before)) return 'untouched';
  const check = () => {
    if (holds(file, after)) return;
    const where = lookAt(scratch.backup) ? `; its old content is in ${scratch.backup}` : '';
    throw new Failure(`it was changed since${where}`);
  };
  check();
  if (before) await put(file, before, scratch.backup, scratch, check);
  else if ('link' in after || lookAt(from)) fs.unlinkSync(file);
  else throw new Failure(`its source, ${from}, is gone, so it stays`);
  return 'restored';
}
