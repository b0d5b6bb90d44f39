import fs from 'node:fs';
import path from 'node:path';
import type { RenameRow } from '../../../contract/files';
import { reasonOf } from '../../../platform/errors';
import { gather, type Found, type Reach } from '../../../platform/files/gather';
import { native } from '../../../platform/files/name-bytes';
import { stampOf, type Stamp } from '../../../platform/files/stamp';
import { typeOf } from '../../../platform/journal/move';
import type { MoveStep } from '../../../platform/journal/steps';
import type { SyncJob } from '../../../platform/sync-job';

/** Something that can be renamed: a file, a folder or a link. */
export interface Entry extends Omit<Found, 'refusal'> {
  name: string;
  stamp: Stamp;
  type: MoveStep['type'];
  createdMs: number;
}

/** What these paths stand for, and a row for each that cannot be read. */
export function listEntries(paths: string[], enter: boolean, reach: Reach, job: SyncJob) {
  const entries: Entry[] = [];
  const unread: RenameRow[] = [];
  for (const { path: file, label, named, refusal } of gather(paths, enter, job, {
    special: true,
    ...reach,
  })) {
    try {
      if (refusal) unread.push({ path: file, label, ...refusal });
      else {
        const stats = fs.lstatSync(native(file));
        entries.push({
          path: file,
          label,
          named,
          name: path.basename(file),
          stamp: stampOf(stats),
          type: typeOf(stats),
          createdMs: stats.birthtimeMs,
        });
      }
    } catch (error) {
      unread.push({ path: file, label, status: 'failed', note: reasonOf(error) });
    }
  }
  return { entries, unread };
}
