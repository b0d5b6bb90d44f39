import fs from 'node:fs';
import path from 'node:path';
import { errorCode, Failure } from '../errors';
import { withOpen } from '../files/compare';
import { native } from '../files/name-bytes';
import { lookAt, stampOf } from '../files/stamp';
import { removeIfPresent } from './copy';
import { move, resembles } from './move';
import type { CreateStep, FolderStep, Scratch, Undone } from './steps';

/**
 * The step that names a finished temporary file. Slow work is done before the batch, so that it
 * holds up no other. If the step does not run, the temporary file is the caller's to remove.
 */
export function planCreate(temporary: string, file: string, source?: string): CreateStep {
  const stamp = stampOf(fs.lstatSync(native(temporary)));
  return { kind: 'create', path: file, temporary, stamp, source };
}

export async function create(step: CreateStep, scratch: Scratch): Promise<void> {
  // A later step may remove the source, so the content must be on disk first.
  withOpen(step.temporary, process.platform === 'win32' ? 'r+' : 'r', fs.fsyncSync);
  await move({ path: step.temporary, to: step.path, stamp: step.stamp }, scratch);
}

/** Removes the new file, unless it was edited since or may be all that is left of its source. */
export function undoCreate(step: CreateStep, scratch: Scratch, knownToHaveRun: boolean): Undone {
  const { path: file, temporary, stamp, source } = step;
  removeIfPresent(path.join(path.dirname(file), scratch.temporary));
  const leftOver = !knownToHaveRun && lookAt(temporary);
  if (leftOver) fs.unlinkSync(native(temporary));
  const now = lookAt(file);
  if (!now || (leftOver && leftOver.ino !== now.ino)) return 'untouched';
  const asMade = now.ino === stamp.ino ? now.mtimeMs === stamp.mtimeMs : now.isFile();
  if (!asMade || !resembles(now, stamp)) throw new Failure('it was edited since, so it stays');
  if (source && !lookAt(source)) throw new Failure(`its source, ${source}, is gone, so it stays`);
  fs.unlinkSync(native(file));
  return 'restored';
}

export function makeFolder({ path: folder }: FolderStep): void {
  fs.mkdirSync(native(folder));
}

export function undoFolder({ path: folder }: FolderStep): Undone {
  try {
    fs.rmdirSync(native(folder));
    return 'restored';
  } catch (error) {
    if (['ENOENT', 'ENOTEMPTY', 'EEXIST'].includes(errorCode(error) ?? '')) return 'untouched';
    throw error;
  }
}
