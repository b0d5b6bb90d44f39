import fs from 'node:fs';
import { Failure } from '../errors';
import { native } from './name-bytes';
import { realPath } from './paths';

/** Enough of a file's state to notice that it was changed or replaced. */
export interface Stamp {
  ino: number;
  size: number;
  mtimeMs: number;
}

const IF_PRESENT = { throwIfNoEntry: false };

export function stampOf({ ino, size, mtimeMs }: Stamp): Stamp {
  return { ino, size, mtimeMs };
}

export function hasStamp(stats: Stamp | undefined, stamp: Stamp): boolean {
  return stats?.ino === stamp.ino && stats.size === stamp.size && stats.mtimeMs === stamp.mtimeMs;
}

/** What is at a path, without following a link; undefined if nothing is. */
export function lookAt(file: string): fs.Stats | undefined {
  return fs.lstatSync(native(file), IF_PRESENT);
}

export function changedSincePlan(): Failure {
  return new Failure('it changed after the plan was made');
}

export function expectStamp(file: string, stamp: Stamp): fs.Stats {
  const stats = fs.lstatSync(native(file));
  if (!hasStamp(stats, stamp)) throw changedSincePlan();
  return stats;
}

/** A file's inode number, where `ino` may be rounded: NTFS's pass 2^53, and neighbours then look equal. */
export function exactInode(file: string, ino: number): number | bigint {
  return Number.isSafeInteger(ino) ? ino : fs.lstatSync(native(file), { bigint: true }).ino;
}

/** Whether two paths lead to one file. Inode numbers can pass 2^53, hence the big integers. */
export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((file) =>
    fs.statSync(native(file), { bigint: true, throwIfNoEntry: false }),
  );
  if (a === undefined || a.dev !== b?.dev || a.ino !== b.ino) return false;
  // Some shares and cloud drives give every file the inode 0.
  return a.ino !== 0n || realPath(one) === realPath(other);
}

/** Why this cannot be read as a plain file; undefined if it can. */
export function whyNotPlain(item: fs.Stats | fs.Dirent): string | undefined {
  if (item.isFile()) return undefined;
  if (item.isDirectory()) return 'is a folder';
  if (item.isSymbolicLink()) return 'is a symbolic link';
  return item.isFIFO() ? 'is a FIFO' : 'is not a regular file';
}
