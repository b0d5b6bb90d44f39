import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { TrackRow } from '../../../contract/tracks';
import { errorCode, Failure, reasonOf } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';
import { childOf, readNames, realPath } from '../../../platform/files/paths';
import { stampOf, type Stamp } from '../../../platform/files/stamp';
import type { SyncJob } from '../../../platform/sync-job';

const TRACK = /\.(mp3|ogg)$/i;
/** Version control, trash folders, and the forks that macOS leaves on a FAT disk. */
const PASSED_OVER = /^(\.git|\.hg|\.svn|\.Trash(es|-\d+)?|\$RECYCLE\.BIN|\._.*)$/s;
const MAX_FILES = 1_000_000;

export interface Track {
  /** The real file, through no link. */
  path: string;
  label: string;
  stamp: Stamp;
}

/** Follows links, and gives each real file once. The folder `outside` is not entered. */
export function findTracks(
  sources: string[],
  anyExtension: boolean,
  outside: string | undefined,
  job: SyncJob,
) {
  const tracks: Track[] = [];
  const unread: TrackRow[] = [];
  const seen = new Set<string>();

  function visit(file: string, label: string, named: boolean): void {
    if (tracks.length > MAX_FILES) return;
    const isWanted = anyExtension || TRACK.test(file);
    try {
      const stats = fs.statSync(native(file));
      if (!stats.isDirectory() && !(stats.isFile() && isWanted)) return;
      const real = realPath(file);
      if (seen.has(real) || real === outside) return;
      seen.add(real);
      if (stats.isFile()) tracks.push({ path: real, label, stamp: stampOf(stats) });
      else enter(real, named && sources.length === 1 ? '' : label + path.sep);
    } catch (error) {
      const isDeadLink = errorCode(error) === 'ENOENT' || errorCode(error) === 'ELOOP';
      if (named || isWanted || !isDeadLink)
        unread.push({ path: file, label, status: 'failed', size: 0, note: reasonOf(error) });
    }
  }

  function enter(folder: string, prefix: string): void {
    job.progress({ done: tracks.length, label: `Listing ${folder}` });
    for (const name of readNames(folder))
      if (!PASSED_OVER.test(name)) visit(childOf(folder, name), prefix + name, false);
  }

  for (const source of sources) visit(source, path.basename(source), true);
  if (tracks.length > MAX_FILES) throw new Failure('more than 1,000,000 files; choose fewer');
  return { tracks, unread };
}

/** One seed always gives one order, in which leaving a file out moves no other. */
export function shuffled<T extends { path: string }>(items: T[], seed: string): T[] {
  const rankOf = (item: T) =>
    createHash('sha1')
      .update(seed + item.path)
      .digest()
      .readUIntBE(0, 6);
  return items
    .map((item) => ({ item, rank: rankOf(item) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
