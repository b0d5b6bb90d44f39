import fs from 'node:fs';
import { Failure } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';
import { withThreads, zip } from '../parallel/threads';
import { childOf } from '../../../platform/files/paths';
import type { SyncJob } from '../../../platform/sync-job';
import { identityOf, spaceOf, type Listing } from './read-folder';
import { addFolder, sumUp, type Folder, type Tree } from './tree';

export interface ScanOptions {
  apparent: boolean;
  oneFileSystem: boolean;
}

/** Measures a folder, a level at a time so that all threads have folders to read. */
export function scanFolder(top: string, options: ScanOptions, job: SyncJob): Promise<Tree> {
  const stats = fs.statSync(native(top));
  if (!stats.isDirectory()) throw new Failure(`${top}: not a folder`);
  const { apparent } = options;
  const device = options.oneFileSystem ? stats.dev : undefined;
  const tree: Tree = { folders: [], problems: [] };
  const { folders } = tree;
  const size = spaceOf(stats, apparent);
  addFolder(folders, { name: top, path: top, parent: -1, size, modified: stats.mtimeMs });
  // A hard link, or a folder that is mounted twice, counts where it is met first.
  const seen = new Set([identityOf(top, stats)]);
  const isNew = (identity: string) => !seen.has(identity) && Boolean(seen.add(identity));

  function take(folder: Folder, parent: number, listing: Listing) {
    folder.files = listing.files;
    for (const problem of listing.problems) tree.problems.push(problem);
    for (const { index, identity } of listing.linked) {
      if (!isNew(identity)) folder.files.sizes[index] = 0;
    }
    for (const { name, identity, size, modified } of listing.folders) {
      const path = childOf(folder.path, name);
      if (isNew(identity)) addFolder(folders, { name, path, parent, size, modified });
    }
  }

  return withThreads(job, async (mapPaths) => {
    for (let first = 0, depth = 1; first < folders.length; depth++) {
      const level = folders.slice(first);
      const label = `Measuring level ${depth}`;
      const paths = level.map(({ path }) => path);
      const listings = await mapPaths('readFolder', paths, { apparent, device }, label);
      for (const [folder, listing] of zip(level, listings)) {
        if ('failure' in listing)
          tree.problems.push({ path: folder.path, reason: listing.failure });
        else take(folder, first, listing);
        first++;
      }
    }
    sumUp(folders);
    return tree;
  });
}
