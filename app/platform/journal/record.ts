import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { BatchSummary } from '../../contract/files';
import { describeError, Failure } from '../errors';
import { writeAtomic } from '../files/atomic';
import { stateDir } from '../places';
import type { SyncJob } from '../sync-job';
import type { Scratch } from './steps';

export const JOURNAL_VERSION = 1;
const YIELD_EVERY_MS = 50;

export interface BatchRecord extends BatchSummary {
  /** The steps that are known to have changed nothing. Absent if the batch was cut short. */
  notRun?: number[];
}

export function historyFolder(...parts: string[]): string {
  return path.join(stateDir(), 'files', 'history', ...parts);
}

export function saveInBatch(id: string, name: 'batch' | 'steps', data: unknown): Promise<void> {
  const text = `${JSON.stringify({ version: JOURNAL_VERSION, data })}\n`;
  return writeAtomic(historyFolder(id, `${name}.json`), text, { mode: 0o600 });
}

/** Saves how a batch or its undo ended. The files are changed by then, so a failure tells how. */
export function noteEnd(record: BatchRecord, result: string): Promise<void> {
  return saveInBatch(record.id, 'batch', record).catch((error: unknown) => {
    throw new Failure(`${result}, but the journal was not finished: ${describeError(error)}`);
  });
}

export function scratchNames(id: string): (step: number) => Scratch {
  const folder = historyFolder(id);
  return (step) => ({
    temporary: `.sysdeck-${id}-${step}.tmp`,
    backup: `${folder}${path.sep}${step}.old`,
  });
}

/** Visits items in turn until cancelled, reporting progress. Gives how many were visited. */
export async function stepThrough<T>(
  items: T[],
  label: string,
  job: SyncJob,
  visit: (item: T, index: number) => Promise<void>,
): Promise<number> {
  let yieldedAt = performance.now();
  for (const [index, item] of items.entries()) {
    if (performance.now() - yieldedAt > YIELD_EVERY_MS) {
      job.progress({ done: index, total: items.length, label });
      // Ctrl+C is heard only when the event loop turns.
      await nextTurn();
      yieldedAt = performance.now();
    }
    if (job.cancelled?.()) return index;
    await visit(item, index);
  }
  return items.length;
}
