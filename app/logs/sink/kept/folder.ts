import fs from 'node:fs/promises';
import path from 'node:path';
import { cacheDir } from '../../../platform/places';

const LIMITS = { bytes: 2 * 2 ** 30, files: 1000, unusedMs: 30 * 24 * 3600_000 };

export function keptFolder(): string {
  return path.join(cacheDir(), 'log-index');
}

/** Deletes the indexes that were used longest ago, until the rest are within the limits. */
export async function trimFolder(limits = LIMITS): Promise<void> {
  const folder = keptFolder();
  const listed = (await fs.readdir(folder)).map(async (name) => {
    const file = path.join(folder, name);
    // Another process may have deleted it.
    const stats = await fs.stat(file).catch(() => undefined);
    return stats?.isFile() ? { file, size: stats.size, used: stats.mtimeMs } : [];
  });
  const kept = (await Promise.all(listed)).flat().sort((a, b) => b.used - a.used);
  let bytes = 0;
  for (const [rank, { file, size, used }] of kept.entries()) {
    bytes += size;
    if (bytes > limits.bytes || rank >= limits.files || Date.now() - used > limits.unusedMs)
      await fs.rm(file, { force: true });
  }
}
