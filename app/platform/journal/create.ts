import fs from 'node:fs';
import path from 'node:path';
import { errorCode, Failure } from '../errors';
import { haveSameBytes, withOpen } from '../files/compare';
import { native } from '../files/name-bytes';
import { isSameFile, lookAt, stampOf } from '../files/stamp';
import { copyVerified, removeIfPresent } from './copy';
import { move, resembles } from './move';
import type { CopyStep, CreateStep, FolderStep, Scratch, Undone } from './steps';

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

export function freeBytes(folder: string): number {
  const { bavail, bsize } = fs.statfsSync(native(folder));
  return bavail * bsize;
}

export async function copyFile({ path: file, from, reserve }: CopyStep, scratch: Scratch) {
  const folder = path.dirname(file);
  const temporary = path.join(folder, scratch.temporary);
  const source = fs.statSync(native(from));
  if (freeBytes(folder) - source.size < reserve) throw new Failure('there is no room for it');
  try {
    await copyVerified(from, temporary, source);
    await move({ path: temporary, to: file, stamp: fs.lstatSync(native(temporary)) }, scratch);
  } finally {
    removeIfPresent(temporary);
  }
}

/** Removes a copy only while its source has the very same bytes. */
export function undoCopy({ path: file, from }: CopyStep, scratch: Scratch): Undone {
  removeIfPresent(path.join(path.dirname(file), scratch.temporary));
  if (!lookAt(path.dirname(file))) throw new Failure('its folder is gone; is the disk plugged in?');
  if (!lookAt(file)) return 'untouched';
  if (!lookAt(from) || isSameFile(from, file) || !haveSameBytes(from, file)) {
    throw new Failure(`it is no longer a copy of ${from}, so it stays`);
  }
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
