import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Process, ProcessDetails, ProcessKey } from '../../../contract/system';
import { Failure } from '../../../platform/errors';
import { TICKS_A_SECOND } from '../../../platform/system/process';
import { historyOf, KEEP_MS, listProcesses } from './list';
import { describeFiles } from './open-files';
import { listPorts } from './ports';
import { readDescriptors, readLink, readStat, readWhole } from '../proc';
import { readSockets, socketInodes } from './sockets';

/** Of children, sockets and files each. */
const MOST_ROWS = 200;

const STATES: Record<string, string> = {
  R: 'running',
  S: 'sleeping',
  I: 'idle',
  D: 'waiting for a device',
  T: 'suspended',
  t: 'held by a debugger',
};

type Particulars = Omit<ProcessDetails, 'process' | 'parent' | 'children' | 'history'>;

const firstOf = <Row>(rows: Row[]) => ({ rows: rows.slice(0, MOST_ROWS), total: rows.length });

/** A list whose items each end in NUL. A program that retitles itself leaves empty ones after. */
function splitAtNul(text: string): string[] {
  const items = text.split('\0');
  while (items.at(-1) === '') items.pop();
  return items;
}

let booted = 0;

/** In seconds. Small changes are passed over, or a start time would flicker between readings. */
function bootTime(): number {
  const exact = Date.now() / 1000 - os.uptime();
  if (Math.abs(exact - booted) > 1) booted = exact;
  return booted;
}

function linuxParticulars({ pid, started }: Process): Particulars | undefined {
  const descriptors = readDescriptors(pid);
  const inodes = new Set(socketInodes(descriptors ?? []));
  const sockets =
    inodes.size > 0 ? [...readSockets(pid, (inode) => inodes.has(inode)).values()] : [];
  sockets.sort((a, b) => Number(Boolean(a.peer)) - Number(Boolean(b.peer)) || a.port - b.port);
  const found = {
    argv: splitAtNul(readWhole(pid, 'cmdline') ?? ''),
    program: readLink(pid, 'exe'),
    folder: readLink(pid, 'cwd'),
    unit: /\/system\.slice\/(?:.*\.slice\/)?([^/\n]+\.service)/.exec(
      readWhole(pid, 'cgroup') ?? '',
    )?.[1],
    sockets: descriptors && firstOf(sockets),
    files: descriptors && describeFiles(pid, descriptors, MOST_ROWS),
  };
  // Read last, so that all of the above is known to be of this process.
  const stat = readStat(pid);
  if (stat?.started !== started) return undefined;
  const startedAt = (bootTime() + Number(started) / TICKS_A_SECOND) * 1000;
  return { ...found, startedAt, state: STATES[stat.state], threads: stat.threads };
}

async function otherParticulars({ pid, started, command }: Process): Promise<Particulars> {
  const ports = (await listPorts()).filter(({ pids }) => pids.includes(pid));
  return { argv: [command], startedAt: Number(started), sockets: firstOf(ports) };
}

/** Null once the process has ended. */
export async function readDetails({ pid, started }: ProcessKey): Promise<ProcessDetails | null> {
  const isIt = (one: Process) => one.pid === pid && one.started === (started ?? one.started);
  let all = await listProcesses();
  // A port can lead to a process that is newer than the last listing.
  if (!all.some(isIt) && readStat(pid)) all = await sleep(KEEP_MS + 1).then(listProcesses);
  const found = all.find(isIt);
  if (!found) return null;
  const particulars =
    process.platform === 'linux' ? linuxParticulars(found) : await otherParticulars(found);
  if (!particulars) return null;
  return {
    ...particulars,
    process: found,
    parent: all.find((one) => one.pid === found.parent),
    children: firstOf(all.filter(({ parent }) => parent === pid).sort((a, b) => a.pid - b.pid)),
    history: historyOf(pid),
  };
}

/** The variables that a process was started with, by name. */
export function readEnvironment({ pid, started }: Required<ProcessKey>): [string, string][] {
  if (process.platform !== 'linux') throw new Failure('only Linux shows a process’s environment');
  const text = readWhole(pid, 'environ');
  if (readStat(pid)?.started !== started) throw new Failure('the process has ended');
  if (text === undefined) throw new Failure('only its owner and root may read its environment');
  return splitAtNul(text)
    .filter(Boolean)
    .sort()
    .map((variable) => {
      const [name = '', ...value] = variable.split('=');
      return [name, value.join('=')];
    });
}
