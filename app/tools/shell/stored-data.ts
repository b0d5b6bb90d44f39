import fs from 'node:fs/promises';
import path from 'node:path';
import type { StoredFolder } from '../../contract/shell';
import { unlessMissing } from '../../platform/errors';
import { configDir, stateDir } from '../../platform/places';

const namesIn = async (folder: string) => (await unlessMissing(fs.readdir(folder))) ?? [];

/** Links are not followed. Files come and go meanwhile, and one that has gone counts for nothing. */
async function sizeOf(file: string, signal: AbortSignal): Promise<number> {
  signal.throwIfAborted();
  const stats = await unlessMissing(fs.lstat(file));
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  let size = 0;
  for (const name of await namesIn(file)) size += await sizeOf(path.join(file, name), signal);
  return size;
}

/** What Sysdeck keeps, in each of its folders. */
export function measureStoredData(signal: AbortSignal): Promise<StoredFolder[]> {
  const folders = [...new Set([configDir(), stateDir()])].map(async (folder) => {
    const items = (await namesIn(folder)).map(async (name) => {
      return { name, size: await sizeOf(path.join(folder, name), signal) };
    });
    return { path: folder, items: await Promise.all(items) };
  });
  return Promise.all(folders);
}
