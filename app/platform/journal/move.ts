import fs from 'node:fs';
import path from 'node:path';
import { errorCode, Failure, reasonOf } from '../errors';
import { syncFolder } from '../files/atomic';
import { native } from '../files/name-bytes';
import { haveSameBytes, withOpen } from '../files/compare';
import { foldName } from '../files/paths';
import {
  changedSincePlan,
  expectStamp,
  hasStamp,
  isSameFile,
  lookAt,
  type Stamp,
} from '../files/stamp';
import { copyVerified, removeIfPresent } from './copy';
import type { MoveStep, Scratch, Undone } from './steps';

/** How a file system without hard links (FAT, some shares) or a protected file refuses one. */
const NO_HARD_LINKS = new Set(['EPERM', 'ENOTSUP', 'ENOSYS', 'EMLINK', 'EISDIR', 'EINVAL']);
/** FAT keeps times to two seconds. */
const COARSEST_TIME_MS = 2000;

type Move = Omit<MoveStep, 'kind'>;

/** Takes the new name with an empty file, so that the rename can replace nobody else's. */
function renameOverPlaceholder(from: string, to: string, stamp: Stamp): void {
  expectStamp(from, stamp);
  withOpen(to, 'wx', () => undefined);
  try {
    fs.renameSync(native(from), native(to));
  } catch (error) {
    fs.unlinkSync(native(to));
    throw error;
  }
}

/** Whether a file can be given a second name and then lose its first, which Windows may refuse. */
function canMoveByLink(file: string): boolean {
  if (process.platform !== 'win32') return true;
  // This throws if another program holds the file. Neither of two names could be removed then.
  fs.renameSync(native(file), native(file));
  // Removing one name of a read-only file can leave the other writable.
  return (fs.lstatSync(native(file)).mode & 0o200) !== 0;
}

/** `rename` replaces what is in its way, and Node has no RENAME_NOREPLACE; `link` never does. */
function renameWithoutReplacing(from: string, to: string, stamp: Stamp): void {
  if (!canMoveByLink(from)) {
    renameOverPlaceholder(from, to, stamp);
    return;
  }
  try {
    fs.linkSync(native(from), native(to));
  } catch (error) {
    if (!NO_HARD_LINKS.has(errorCode(error) ?? '')) throw error;
    renameOverPlaceholder(from, to, stamp);
    return;
  }
  try {
    if (!hasStamp(lookAt(from), stamp)) throw changedSincePlan();
    fs.unlinkSync(native(from));
  } catch (error) {
    // The new name goes only while the old one still holds the same file.
    if (lookAt(from)?.ino === lookAt(to)?.ino) removeIfPresent(to);
    throw error;
  }
}

async function moveAcrossDevices({ path: from, to, stamp }: Move, scratch: Scratch) {
  const temporary = path.join(path.dirname(to), scratch.temporary);
  try {
    await copyVerified(from, temporary, expectStamp(from, stamp));
    renameWithoutReplacing(temporary, to, fs.lstatSync(native(temporary)));
  } finally {
    removeIfPresent(temporary);
  }
  try {
    await syncFolder(native(path.dirname(to)));
    expectStamp(from, stamp);
    fs.unlinkSync(native(from));
  } catch (error) {
    if (lookAt(from)) removeIfPresent(to);
    throw error;
  }
}

/** Never across devices. A folder can replace nothing but an empty one, so a look first is enough. */
function moveOther({ path: from, to, stamp, type }: Move): void {
  try {
    if (type === 'special') {
      renameOverPlaceholder(from, to, stamp);
      return;
    }
    // Its time is no sign of change: the same batch may have renamed what it holds.
    if (fs.lstatSync(native(from)).ino !== stamp.ino) throw changedSincePlan();
    if (lookAt(to)) throw new Failure(`${to} exists already`);
    fs.renameSync(native(from), native(to));
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    throw new Failure(
      `only a regular file can be moved to another file system, as ${path.dirname(to)} is`,
    );
  }
}

export function typeOf(item: fs.Stats | fs.Dirent): Move['type'] {
  if (item.isFile()) return undefined;
  return item.isDirectory() ? 'folder' : 'special';
}

/** Moves a file unless the new name is taken. At every moment one of the two names holds it whole. */
export async function move(step: Move, scratch: Scratch): Promise<void> {
  try {
    try {
      if (step.type) moveOther(step);
      else renameWithoutReplacing(step.path, step.to, step.stamp);
    } catch (error) {
      if (errorCode(error) !== 'EXDEV') throw error;
      await moveAcrossDevices(step, scratch);
    }
  } catch (error) {
    if (errorCode(error) === 'ENOSPC') {
      throw new Failure(`not moved to ${path.dirname(step.to)}: ${reasonOf(error)}`);
    }
    throw errorCode(error) === 'EEXIST' ? new Failure(`${step.to} exists already`) : error;
  }
}

/** A copy on another device has another inode, but keeps the size and the time. */
export function resembles(stats: Stamp, { size, mtimeMs }: Stamp): boolean {
  return stats.size === size && Math.abs(stats.mtimeMs - mtimeMs) <= COARSEST_TIME_MS;
}

/** Whether the file has both names, as it has halfway through a move in either direction. */
function isHalfMoved({ path: from, to, stamp }: Move, old: fs.Stats, moved: fs.Stats): boolean {
  if (!old.isFile() || !moved.isFile()) return false;
  const oneName =
    foldName(path.basename(from)) === foldName(path.basename(to)) &&
    isSameFile(path.dirname(from), path.dirname(to));
  if (oneName) return false;
  if (isSameFile(from, to)) return true;
  const isCopy = old.dev !== moved.dev && resembles(old, stamp) && resembles(moved, stamp);
  return isCopy && haveSameBytes(from, to);
}

/** Whether the new name is with the file that had it before the batch. FAT's inodes do not last. */
function isDisplaced(moved: fs.Stats, { stamp, displaces }: Move): boolean {
  if (!displaces) return false;
  if (moved.isDirectory()) return moved.ino === displaces.ino && moved.ino !== stamp.ino;
  const looksLike = ({ size, mtimeMs }: Stamp) => moved.size === size && moved.mtimeMs === mtimeMs;
  return (
    looksLike(displaces) &&
    (!looksLike(stamp) || (moved.ino === displaces.ino && moved.ino !== stamp.ino))
  );
}

/**
 * Takes a move back from any state that a kill can leave. With `trusted`, the move is known to have
 * happened, so a file that was edited since still gets its old name.
 */
export async function undoMove(step: Move, scratch: Scratch, trusted: boolean): Promise<Undone> {
  const { path: from, to, stamp } = step;
  for (const end of [from, to]) removeIfPresent(path.join(path.dirname(end), scratch.temporary));
  const [old, moved] = [lookAt(from), lookAt(to)];
  if (old && moved && isHalfMoved(step, old, moved)) {
    fs.unlinkSync(native(to));
    return 'restored';
  }
  if (moved && isDisplaced(moved, step)) return 'untouched';
  const sameInode = stamp.ino !== 0 && moved?.ino === stamp.ino;
  const ours =
    moved && typeOf(moved) === step.type && (trusted || sameInode || resembles(moved, stamp));
  if (!moved || !ours) {
    if (old) return 'untouched';
    throw new Failure(`it is no longer at ${to}; if a later batch moved it, undo that one first`);
  }
  if (old && !trusted && hasStamp(old, stamp)) return 'untouched';
  if (old) throw new Failure(`another file has this name now, so it stays at ${to}`);
  fs.mkdirSync(native(path.dirname(from)), { recursive: true });
  await move({ path: to, to: from, stamp: moved, type: step.type }, scratch);
  return 'restored';
}
