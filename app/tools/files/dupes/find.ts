import type { Problem } from '../../../contract/files';
import { withThreads, zip, type MapPaths } from '../parallel/threads';
import { gather } from '../../../platform/files/gather';
import { hasStamp, type Stamp } from '../../../platform/files/stamp';
import type { SyncJob } from '../../../platform/sync-job';

/** Files of one size mostly differ in their first bytes; reading this much costs no more than less. */
const HEAD_BYTES = 16 * 1024;

/** One file on disk, with every name that it was found under. */
export interface Copy {
  path: string;
  links: string[];
  stamp: Stamp;
  /** Its place among the files found, which follows the order of the given paths. */
  order: number;
  /** The BLAKE3 of as much as was read. */
  digest: string;
}

export interface DupeScan {
  /** Sets of two or more files with one content; the most wasteful first. */
  sets: Copy[][];
  files: number;
  problems: Problem[];
}

function setsBy(copies: Copy[], keyOf: (copy: Copy) => string | number): Copy[][] {
  const sets = new Map<string | number, Copy[]>();
  for (const copy of copies) {
    const set = sets.get(keyOf(copy));
    if (set) set.push(copy);
    else sets.set(keyOf(copy), [copy]);
  }
  return [...sets.values()].filter((set) => set.length > 1);
}

async function listCopies(
  files: string[],
  minSize: number,
  mapPaths: MapPaths,
  problems: Problem[],
) {
  const copies: Copy[] = [];
  const devices = new Map<number, Map<number | bigint, Copy>>();
  for (const [path, result] of zip(
    files,
    await mapPaths('measure', files, undefined, 'Measuring'),
  )) {
    if ('failure' in result) {
      problems.push({ path, reason: result.failure });
      continue;
    }
    const [dev, ino, size, mtimeMs] = result;
    if (size < minSize) continue;
    const inodes = devices.get(dev) ?? new Map<number | bigint, Copy>();
    const copy = {
      path,
      links: [],
      stamp: { ino: Number(ino), size, mtimeMs },
      order: copies.length,
      digest: '',
    };
    const known = ino === 0 ? undefined : inodes.get(ino);
    if (known && hasStamp(known.stamp, copy.stamp)) known.links.push(path);
    else {
      devices.set(dev, inodes.set(ino, copy));
      copies.push(copy);
    }
  }
  return copies;
}

/** Splits sets of one size each by a hash of their first `limit` bytes. */
async function splitByContent(
  sets: Copy[][],
  limit: number,
  mapPaths: MapPaths,
  problems: Problem[],
) {
  const label = limit === HEAD_BYTES ? 'Comparing beginnings' : 'Comparing whole files';
  const copies = sets.flat();
  const lengths = Float64Array.from(copies.map(({ stamp }) => Math.min(stamp.size, limit)));
  const files = copies.map(({ path }) => path);
  for (const [copy, result] of zip(copies, await mapPaths('digestHead', files, lengths, label))) {
    copy.digest = typeof result === 'string' ? result : '';
    if (typeof result !== 'string') problems.push({ path: copy.path, reason: result.failure });
  }
  return sets.flatMap((set) => setsBy(set, ({ digest }) => digest)).filter(([one]) => one?.digest);
}

export const sizeOf = (set: Copy[]) => set[0]?.stamp.size ?? 0;

/** Finds equal files: by size, then by a hash of their beginnings, then by a hash of the whole. */
export function findDupes(paths: string[], minSize: number, job: SyncJob): Promise<DupeScan> {
  const problems: Problem[] = [];
  return withThreads(job, async (mapPaths, warm) => {
    warm();
    const files: string[] = [];
    for (const { path, refusal } of gather(paths, true, job)) {
      if (!refusal) files.push(path);
      else if (refusal.status === 'failed') problems.push({ path, reason: refusal.note });
    }
    const copies = await listCopies(files, minSize, mapPaths, problems);
    const sameSize = setsBy(copies, ({ stamp }) => stamp.size);
    const sameHead = await splitByContent(sameSize, HEAD_BYTES, mapPaths, problems);
    const longer = sameHead.filter((set) => sizeOf(set) > HEAD_BYTES);
    const sets = [
      ...sameHead.filter((set) => sizeOf(set) <= HEAD_BYTES),
      ...(await splitByContent(longer, Infinity, mapPaths, problems)),
    ];
    const waste = (set: Copy[]) => sizeOf(set) * (set.length - 1);
    return { sets: sets.sort((a, b) => waste(b) - waste(a)), files: files.length, problems };
  });
}
