import fs from 'node:fs';
import type { Problem } from '../../../contract/files';
import { errorCode, reasonOf } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';
import { childOf, readNames } from '../../../platform/files/paths';
import { exactInode } from '../../../platform/files/stamp';
import type { Files } from './tree';

/** The unit of `st_blocks`, whatever the file system's own. */
const BLOCK_BYTES = 512;

interface ReadOptions {
  /** Counts lengths, as `du -b` does, rather than the space taken. */
  apparent: boolean;
  /** Leaves out what is on any other device. */
  device?: number;
}

export interface Listing {
  files: Files;
  folders: { name: string; identity: string; size: number; modified: number }[];
  /** The files that have other names too, by their index. */
  linked: { index: number; identity: string }[];
  problems: Problem[];
}

export function spaceOf(stats: fs.Stats, apparent: boolean): number {
  return apparent ? stats.size : stats.blocks * BLOCK_BYTES;
}

/** Tells one file from every other, also where inode numbers pass 2^53 or are all 0. */
export function identityOf(path: string, { dev, ino }: fs.Stats): string {
  return ino === 0 ? path : `${dev}:${exactInode(path, ino).toString()}`;
}

/** Measures the entries of one folder. */
export function readFolder(folder: string, { apparent, device }: ReadOptions): Listing {
  const entries = readNames(folder);
  const prefix = childOf(folder, '');
  const names: string[] = [];
  const sizes = new Float64Array(entries.length);
  const times = new Float64Array(entries.length);
  const rest: Omit<Listing, 'files'> = { folders: [], linked: [], problems: [] };
  for (const name of entries) {
    const path = prefix + name;
    try {
      const stats = fs.lstatSync(native(path));
      const size = spaceOf(stats, apparent);
      if (stats.isDirectory()) {
        if (device !== undefined && stats.dev !== device) continue;
        rest.folders.push({
          name,
          identity: identityOf(path, stats),
          size,
          modified: stats.mtimeMs,
        });
        continue;
      }
      const index = names.length;
      if (stats.nlink > 1) rest.linked.push({ index, identity: identityOf(path, stats) });
      names.push(name);
      sizes[index] = size;
      times[index] = stats.mtimeMs;
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') rest.problems.push({ path, reason: reasonOf(error) });
    }
  }
  const count = names.length;
  const files = {
    names: names.join('/'),
    sizes: sizes.subarray(0, count),
    times: times.subarray(0, count),
  };
  return { files, ...rest };
}
