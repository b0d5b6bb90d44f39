import fs from 'node:fs/promises';
import { errorCode } from '../errors';

/** Linux reports times in these, whatever its own timer's rate. */
export const TICKS_A_SECOND = 100;

export interface ProcessStat {
  name: string;
  /** One letter, as ps shows it. */
  state: string;
  parent: number;
  threads: number;
  /** It has ended, and only its parent has yet to notice. */
  zombie: boolean;
  /** Clock ticks of CPU that it has used. */
  ticks: number;
  /** Clock ticks from boot to its start. A later process with the same id differs in this. */
  started: string;
}

export function parseProcessStat(line: string): ProcessStat {
  // The name may hold spaces and parentheses of its own.
  const nameEnd = line.lastIndexOf(')');
  const fields = line.slice(nameEnd + 2).split(' ', 20);
  const [state = '', threads] = [fields[0], Number(fields[17])];
  return {
    name: line.slice(line.indexOf('(') + 1, nameEnd),
    state,
    parent: Number(fields[1]),
    threads,
    // A process whose first thread has left shows Z too, while its other threads work on.
    zombie: state === 'Z' && threads <= 1,
    ticks: Number(fields[11]) + Number(fields[12]),
    started: fields[19] ?? '',
  };
}

/** What Linux tells of a process; undefined on other systems, or where it is gone or hidden. */
export async function readProcessStat(pid: number): Promise<ProcessStat | undefined> {
  const text = await fs.readFile(`/proc/${pid}/stat`, 'utf8').catch(() => undefined);
  return text ? parseProcessStat(text) : undefined;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Gives a test of whether the process that has this id now is still running. */
export async function followProcess(pid: number): Promise<() => Promise<boolean>> {
  const first = await readProcessStat(pid);
  return async () => {
    const now = await readProcessStat(pid);
    return now ? !now.zombie && now.started === first?.started : exists(pid);
  };
}
