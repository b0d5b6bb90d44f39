import fs from 'node:fs';
import type { Problem, TaggedFile } from '../../../contract/files';
import { reasonOf } from '../../../platform/errors';
import { gather } from '../../../platform/files/gather';
import { native } from '../../../platform/files/name-bytes';
import type { SyncJob } from '../../../platform/sync-job';
import { nameMatcher } from '../../../platform/text/regex-guard';
import type { Config } from './config';
import { tagsOfFile } from './tags';

const REPORT_EVERY = 500;

export interface TagScan {
  /** Those that have a tag, the newest first. */
  files: TaggedFile[];
  problems: Problem[];
}

export function scanTags(paths: string[], { skip, include }: Config, job: SyncJob): TagScan {
  const scan: TagScan = { files: [], problems: [] };
  const onSkip = (_: string, path: string) =>
    scan.problems.push({ path, reason: 'a regex took too long on its name' });
  const [skips, includes] = [nameMatcher(skip, onSkip), nameMatcher(include, onSkip)];
  const leavesOut = (text: string) => skips(text) !== false && includes(text) !== true;
  const found = gather(paths, true, job, { leavesOut });
  for (const [done, { path, refusal }] of found.entries()) {
    if (done % REPORT_EVERY === 0) job.progress({ done, total: found.length, label: 'Tagging' });
    if (refusal?.status === 'failed') scan.problems.push({ path, reason: refusal.note });
    if (refusal) continue;
    try {
      const stats = fs.lstatSync(native(path));
      const tags = stats.isFile() ? tagsOfFile(path) : [];
      if (tags.length > 0) scan.files.push({ path, modified: stats.mtimeMs, tags });
    } catch (error) {
      scan.problems.push({ path, reason: reasonOf(error) });
    }
  }
  scan.files.sort((a, b) => b.modified - a.modified);
  return scan;
}
