import fs from 'node:fs';
import path from 'node:path';
import { errorCode, Failure } from '../errors';
import { native } from '../files/name-bytes';
import { digestFile } from '../files/digest';
import { expectStamp, isSameFile, lookAt } from '../files/stamp';
import { copyVerified, removeIfPresent } from './copy';
import type { LinkStep, Scratch, Undone } from './steps';
import { expectSameAsKept } from './kept-copy';

const beside = (file: string, name: string) => path.join(path.dirname(file), name);

/** Turns a copy into a link to the kept file, in one rename. */
export function link(step: LinkStep, scratch: Scratch): void {
  const { path: file, kept } = step;
  const temporary = beside(file, scratch.temporary);
  expectSameAsKept(step, kept);
  try {
    const relative = path.relative(path.dirname(file), kept);
    if (step.symbolic) fs.symlinkSync(native(relative), native(temporary));
    else fs.linkSync(native(kept), native(temporary));
    // One folder that is seen through two mounts shows the new link in both.
    if (path.basename(file) === path.basename(kept) && lookAt(beside(kept, scratch.temporary))) {
      throw new Failure(`it is the same file as ${kept}`);
    }
    expectStamp(file, step.stamp);
    fs.renameSync(native(temporary), native(file));
  } catch (error) {
    removeIfPresent(temporary);
    if (step.symbolic && process.platform === 'win32' && errorCode(error) === 'EPERM') {
      throw new Failure('on Windows a symbolic link needs Developer Mode; use hard links instead');
    }
    if (errorCode(error) !== 'EXDEV') throw error;
    throw new Failure(`a hard link cannot reach ${kept} on another file system`);
  }
}

/** Makes the link a file of its own again, with the mode, owner and time that it had. */
export async function undoLink(step: LinkStep, scratch: Scratch): Promise<Undone> {
  const { path: file, kept } = step;
  const temporary = beside(file, scratch.temporary);
  removeIfPresent(temporary);
  const now = lookAt(file);
  if (now?.isFile() && !isSameFile(file, kept)) return 'untouched';
  if (!isSameFile(file, kept) || !now) throw new Failure(`it no longer leads to ${kept}`);
  try {
    await copyVerified(kept, temporary, step.attributes);
    if (digestFile(temporary, { algorithm: 'blake3' }).hex !== step.digest) {
      throw new Failure('it was edited after it became a link, so it stays one');
    }
    expectStamp(file, now);
    fs.renameSync(native(temporary), native(file));
  } finally {
    removeIfPresent(temporary);
  }
  return 'restored';
}
