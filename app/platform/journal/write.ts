import fs from 'node:fs/promises';
import path from 'node:path';
import { describeError, Failure, unlessMissing } from '../errors';
import { writeAtomic } from '../files/atomic';
import { native } from '../files/name-bytes';
import { digestBytes } from '../files/digest';
import { changedSincePlan, hasStamp, lookAt, type Stamp } from '../files/stamp';
import { removeIfPresent } from './copy';
import type { MakeContent, Scratch, Undone, WriteStep } from './steps';

const digestOf = (bytes: Buffer | undefined) => bytes && digestBytes(bytes, 'blake3');

/** The step that gives a file new content. `file` must lead through no link. */
export function planWrite(file: string, before: Buffer | undefined, after: Buffer): WriteStep {
  return {
    kind: 'write',
    path: file,
    before: digestOf(before),
    after: digestBytes(after, 'blake3'),
  };
}

async function readCurrent(file: string) {
  const stamp = lookAt(file);
  if (stamp && !stamp.isFile()) throw new Failure('it is no longer a regular file');
  return { stamp, bytes: await unlessMissing(fs.readFile(native(file))) };
}

function replaceUnlessChanged(
  file: string,
  bytes: Buffer,
  stamp: Stamp | undefined,
  scratch: Scratch,
) {
  const isAsRead = () => (stamp ? hasStamp(lookAt(file), stamp) : !lookAt(file));
  const verify = () => (isAsRead() ? Promise.resolve() : Promise.reject(changedSincePlan()));
  return writeAtomic(native(file), bytes, { verify, temporaryName: scratch.temporary });
}

function keepOld(old: Buffer, { backup }: Scratch): Promise<void> {
  return writeAtomic(backup, old, { mode: 0o600 }).catch((error: unknown) => {
    throw new Failure(`not changed, for want of a backup: ${describeError(error)}`);
  });
}

/** Saves the old content with the batch, then replaces it all or nothing. */
export async function write(step: WriteStep, scratch: Scratch, makeContent?: MakeContent) {
  const { stamp, bytes: old } = await readCurrent(step.path);
  if (digestOf(old) !== step.before) throw changedSincePlan();
  const bytes = await makeContent?.(old, step);
  if (!bytes || digestOf(bytes) !== step.after) throw changedSincePlan();
  if (old) await keepOld(old, scratch);
  try {
    await replaceUnlessChanged(step.path, bytes, stamp, scratch);
  } catch (error) {
    // If only the folder's sync failed, the file is changed, and the batch must know to undo it.
    if (digestOf((await readCurrent(step.path)).bytes) === step.after) return;
    removeIfPresent(scratch.backup);
    throw error;
  }
}

export async function undoWrite(step: WriteStep, scratch: Scratch): Promise<Undone> {
  const { backup } = scratch;
  removeIfPresent(path.join(path.dirname(step.path), scratch.temporary));
  const old = await unlessMissing(fs.readFile(backup));
  const { stamp, bytes } = await readCurrent(step.path);
  const now = digestOf(bytes);
  // Old content is saved before a file is touched, so without it the step never ran.
  if (now === step.before || (step.before && !old && now !== step.after)) return 'untouched';
  if (now !== step.after) {
    const where = old ? `; its old content is in ${backup}` : '';
    throw new Failure(`it was ${bytes ? 'edited' : 'moved or removed'} since${where}`);
  }
  const gone = step.sources?.find((source) => !lookAt(source));
  if (gone) throw new Failure(`its source, ${gone}, is gone, so it stays`);
  if (digestOf(old) !== step.before) throw new Failure(`its old content, ${backup}, is damaged`);
  await (old ? replaceUnlessChanged(step.path, old, stamp, scratch) : fs.unlink(native(step.path)));
  return 'restored';
}
