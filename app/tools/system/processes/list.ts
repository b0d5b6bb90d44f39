import { HISTORY_MS, type Process, type ProcessPoint } from '../../../contract/system';
import { recent } from '../recent';
import { listLinuxProcesses } from './linux';
import { listOtherProcesses } from './other-systems';

/** Shorter than the panel's interval, and long enough to serve every key of a search. */
export const KEEP_MS = 1000;

const histories = new Map<number, { started: string; points: ProcessPoint[] }>();

function record(all: Process[]): void {
  const at = Date.now();
  for (const { pid, started, cpu, memory, read, written } of all) {
    let history = histories.get(pid);
    if (history?.started !== started) histories.set(pid, (history = { started, points: [] }));
    const { points } = history;
    points.push({ at, cpu, memory, read, written });
    while (points[0] && points[0].at < at - HISTORY_MS) points.shift();
  }
  for (const [pid, { points }] of histories) if (points.at(-1)?.at !== at) histories.delete(pid);
}

/** Largest first, which leaves the kernel's threads last among those that are idle. */
export const listProcesses = recent(KEEP_MS, async () => {
  // On Linux the library starts ps and reads every process in full, for each listing.
  const all = await (process.platform === 'linux' ? listLinuxProcesses() : listOtherProcesses());
  record(all);
  return all.sort((a, b) => b.memory - a.memory);
});

/** What a process used at each of the recent listings. */
export function historyOf(pid: number): ProcessPoint[] {
  return histories.get(pid)?.points ?? [];
}
