import fs from 'node:fs';
import { native } from '../../../platform/files/name-bytes';
import type { SyncJob } from '../../../platform/sync-job';
import { scanFolder, type ScanOptions } from './scan';
import type { Tree } from './tree';

/** Scans a folder, or reads what `du -b` saved of one. */
export async function openUsage(path: string, options: ScanOptions, job: SyncJob) {
  const saved = path === '-' || !fs.statSync(native(path)).isDirectory();
  const tree: Tree = saved
    ? await (await import('./saved')).readSaved(path)
    : await scanFolder(path, options, job);
  return { ...tree, saved };
}
