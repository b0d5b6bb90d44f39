import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, Failure } from '../errors';
import { stateDir } from '../places';
import { lookAt } from '../files/stamp';
import type { SyncJob } from '../sync-job';

const MAX_WAIT_MS = 60_000;

/** A ticket of a killed process, or from before the last boot, holds nothing. */
function isHeld(ticket: string): boolean {
  if ((lookAt(ticket)?.mtimeMs ?? 0) < Date.now() - os.uptime() * 1000) return false;
  try {
    return process.kill(parseInt(path.basename(ticket)), 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function findHolder(own: string): string | undefined {
  const folder = path.dirname(own);
  for (const ticket of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
    if (ticket === own) continue;
    if (isHeld(ticket)) return ticket;
    fs.rmSync(ticket, { force: true });
  }
  return undefined;
}

/**
 * Lets one batch or undo run at a time, across processes: two that each removed the copy that the
 * other keeps would lose both. A lock that goes stale by age would block undo right after a kill.
 */
export async function withBatchLock<T>(job: SyncJob, run: () => Promise<T>): Promise<T> {
  const folder = path.join(stateDir(), 'files', 'locks');
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const deadline = performance.now() + MAX_WAIT_MS;
  for (;;) {
    const ticket = path.join(folder, `${process.pid}-${randomBytes(4).toString('hex')}`);
    fs.writeFileSync(ticket, '');
    try {
      const holder = findHolder(ticket);
      if (!holder) return await run();
      if (performance.now() > deadline || job.cancelled?.()) {
        throw new Failure(`another job is changing files; if none is, remove ${holder}`);
      }
    } finally {
      fs.rmSync(ticket, { force: true });
    }
    job.progress({ done: 0, label: 'Waiting for another job' });
    // Two that stepped back together must not come forward together.
    await sleep(20 + Math.random() * 80);
  }
}
