import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { native } from '../files/name-bytes';
import { sameContent, type Entry } from './changes';

const MAX_HASHED_BYTES = 16 * 2 ** 20;

function digestOf(file: string, stats: fs.Stats): string | undefined {
  if (!stats.isFile() || stats.size > MAX_HASHED_BYTES) return undefined;
  try {
    return createHash('sha1')
      .update(fs.readFileSync(native(file)))
      .digest('base64');
  } catch {
    return undefined;
  }
}

/**
 * What is now known of a path. A write that keeps the size and the mtime, as `cp -p` can make, shows
 * only in the ctime. So does a `chmod` that changes nothing, which a digest tells apart from then on.
 */
export function entryOf(file: string, stats: fs.Stats, before: Entry | undefined): Entry {
  const { ino, size, mtimeMs, birthtimeMs, ctimeMs, mode, uid, gid, nlink } = stats;
  const after: Entry = {
    inode: ino,
    size,
    modified: mtimeMs,
    born: birthtimeMs,
    changed: ctimeMs,
    attributes: (((mode * 31 + uid) * 31 + gid) * 31 + nlink) | 0,
    rewrites: before?.rewrites ?? 0,
    children: stats.isDirectory() ? (before?.children ?? new Map<string, Entry>()) : undefined,
  };
  if (!before || after.children || !sameContent(before, after)) return after;
  if (before.changed === after.changed) return before;
  if (before.attributes !== after.attributes) return { ...after, digest: before.digest };
  after.digest = digestOf(file, stats);
  if (after.digest === undefined || after.digest !== before.digest) after.rewrites++;
  return after;
}
