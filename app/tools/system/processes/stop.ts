import { setTimeout as sleep } from 'node:timers/promises';
import type { StopRequest } from '../../../contract/system';
import { errorCode, Failure } from '../../../platform/errors';
import { followProcess, readProcessStat } from '../../../platform/system/process';
import { listOtherProcesses } from './other-systems';

/** How long the answer waits for the process to end. */
const WAIT_MS = 3000;
const CHECK_MS = 50;

async function readNow(pid: number): Promise<{ started: string; state?: string } | undefined> {
  if (process.platform === 'linux') {
    const stat = await readProcessStat(pid);
    return stat?.zombie ? undefined : stat;
  }
  return (await listOtherProcesses()).find((one) => one.pid === pid);
}

/** Signals a process, unless its id has passed to another. Resolves to whether it then ended. */
export async function stopProcess({ pid, started, name, force }: StopRequest): Promise<boolean> {
  const ended = new Failure(`${name} (${pid}) has already ended`);
  const isRunning = await followProcess(pid);
  const now = await readNow(pid);
  if (now?.started !== started) throw ended;
  try {
    process.kill(pid, force ? 'SIGKILL' : 'SIGTERM');
    // A suspended process would not see the request.
    if (!force && now.state === 'T') process.kill(pid, 'SIGCONT');
  } catch (error) {
    if (errorCode(error) === 'ESRCH') throw ended;
    if (errorCode(error) !== 'EPERM') throw error;
    throw new Failure(`only its owner and root may end ${name} (${pid})`);
  }
  const deadline = performance.now() + WAIT_MS;
  while (await isRunning()) {
    if (performance.now() > deadline) return false;
    await sleep(CHECK_MS);
  }
  return true;
}
