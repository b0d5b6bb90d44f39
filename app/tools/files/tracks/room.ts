import fs from 'node:fs';
import path from 'node:path';
import type { TrackOptions, TrackRow } from '../../../contract/tracks';
import { Failure, UsageError } from '../../../platform/errors';
import { gather } from '../../../platform/files/gather';
import { native } from '../../../platform/files/name-bytes';
import { lookAt, stampOf } from '../../../platform/files/stamp';
import type { Step } from '../../../platform/journal/steps';
import { planTrash, trashMakesRoom } from '../../../platform/journal/trash';
import type { SyncJob } from '../../../platform/sync-job';
import { shuffled } from './find';

export interface Removal {
  row: TrackRow;
  step: Step;
}

function nearestFolder(folder: string): string {
  return lookAt(folder) ? folder : nearestFolder(path.dirname(folder));
}

/** Counts the room on the target's disk as a plan fills it. No file in `spared` is removed for room. */
export function measureRoom(
  target: string,
  options: TrackOptions,
  spared: (file: string) => boolean,
  job: SyncJob,
) {
  const folder = nearestFolder(target);
  const { bavail, bsize } = fs.statfsSync(native(folder));
  const device = fs.statSync(native(folder)).dev;
  const onDisk = (bytes: number) => Math.ceil(bytes / bsize) * bsize;
  let free = bavail * bsize;

  function listRemovable() {
    const { clearFrom = target } = options;
    if (options.clear === undefined || (clearFrom === target && !lookAt(target))) return [];
    if (fs.statSync(native(clearFrom)).dev !== device)
      throw new UsageError(`${clearFrom} is not on the file system of ${target}`);
    const files = gather([clearFrom], true, job, { hidden: false }).flatMap(
      ({ path: file, label, refusal }) => {
        const stats = (refusal ?? spared(file)) ? undefined : lookAt(file);
        // Removing one name of several frees nothing.
        return stats?.isFile() && stats.dev === device && stats.nlink === 1
          ? [{ path: file, label, stats }]
          : [];
      },
    );
    return shuffled(files, options.seed ?? String(Math.random()));
  }
  const removable = listRemovable();
  let reclaimable = removable.reduce((sum, { stats }) => sum + stats.blocks * 512, 0);

  function removal({ path: file, label, stats }: (typeof removable)[number]): Removal {
    const row = { path: file, label, size: stats.size };
    if (options.forGood)
      return {
        row: { ...row, status: 'delete' },
        step: { kind: 'delete', path: file, stamp: stampOf(stats) },
      };
    if (!trashMakesRoom(folder))
      throw new Failure(
        'the trash is on the same disk, so it would make no room; --for-good deletes instead',
      );
    return { row: { ...row, status: 'trash' }, step: planTrash(file, true) };
  }

  return {
    free: () => free,
    /** What a track would take: nothing if it is only moved within the disk. */
    costOf: (file: string, size: number) =>
      options.move && lookAt(file)?.dev === device ? 0 : onDisk(size),
    use: (bytes: number) => void (free -= bytes),
    /** The random files whose removal leaves so many bytes free; undefined if not even all would. */
    clear(bytes: number): Removal[] | undefined {
      if (free + reclaimable < bytes) return undefined;
      const removals: Removal[] = [];
      for (let next; free < bytes && (next = removable.pop());) {
        removals.push(removal(next));
        free += next.stats.blocks * 512;
        reclaimable -= next.stats.blocks * 512;
      }
      return removals;
    },
  };
}
