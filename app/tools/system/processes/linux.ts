import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_COMMAND_CHARACTERS, type Process } from '../../../contract/system';
import {
  parseProcessStat,
  TICKS_A_SECOND,
  type ProcessStat,
} from '../../../platform/system/process';
import { listPids, numberIn, readStart, readWhole } from '../proc';
import { wholeName } from './name';
import { readStatLines } from './stat-files';
import { userName } from './users';

/** Rates need two readings. One that is older than this says little about now. */
const STALE_MS = 7500;
const FIRST_INTERVAL_MS = 300;
/** A process that has not run is read in full only at one listing in this many. */
const IDLE_LISTINGS = 30;

interface Reading {
  line: string;
  stat: ProcessStat;
  name: string;
  user: string;
  command: string;
  memory: number;
  /** Bytes since its start; unknown for other users' processes. */
  read: number | undefined;
  written: number | undefined;
}

let last = { at: -Infinity, readings: new Map<number, Reading>() };
let listings = 0;
let cores: number | undefined;

function readInFull(pid: number, line: string): Reading | undefined {
  const stat = parseProcessStat(line);
  if (stat.zombie) return undefined;
  const start = readStart(pid, 'status');
  // A long list of groups comes before the memory.
  const status = start?.includes('\nThreads:') ? start : readWhole(pid, 'status');
  // Real, then effective. Like ps, the list shows the second.
  const uid = status && /^Uid:\s+\d+\s+(\d+)/m.exec(status)?.[1];
  if (!uid) return undefined;
  const words = readStart(pid, 'cmdline') ?? '';
  const io = readStart(pid, 'io');
  return {
    line,
    stat,
    name: wholeName(stat.name, () => words),
    user: userName(Number(uid)),
    command: words.slice(0, MAX_COMMAND_CHARACTERS).replaceAll('\0', ' ').trim(),
    memory: (numberIn(status, 'VmRSS') ?? 0) * 1024,
    read: numberIn(io, 'read_bytes'),
    written: numberIn(io, 'write_bytes'),
  };
}

/** Most processes sleep from one listing to the next, and cost one small read instead of four. */
function readProcess(pid: number, line: string): Reading | undefined {
  const before = last.readings.get(pid);
  if (before?.line === line && (pid + listings) % IDLE_LISTINGS !== 0) return before;
  return readInFull(pid, line);
}

function readAll(): typeof last {
  const readings = new Map<number, Reading>();
  const at = performance.now();
  listings++;
  readStatLines(listPids()).forEach((line, pid) => {
    const reading = readProcess(pid, line);
    if (reading) readings.set(pid, reading);
  });
  return { at, readings };
}

function describe(pid: number, now: Reading, seconds: number): Process {
  const { stat, name, user, command, memory } = now;
  const known = last.readings.get(pid);
  // One that has started since did all its work within the interval.
  const before = known?.stat.started === stat.started ? known : undefined;
  const busySeconds = (stat.ticks - (before?.stat.ticks ?? 0)) / TICKS_A_SECOND;
  const cpu = Math.min((100 * busySeconds) / seconds / (cores ??= os.cpus().length || 1), 100);
  const rate = (way: 'read' | 'written') => {
    const [from, to] = [before ? before[way] : 0, now[way]];
    return from === undefined || to === undefined ? undefined : (to - from) / seconds;
  };
  const { parent, started } = stat;
  const [read, written] = [rate('read'), rate('written')];
  return { pid, name, parent, started, user, command, cpu, memory, read, written };
}

/** Rates are those since the previous listing. */
export async function listLinuxProcesses(): Promise<Process[]> {
  if (performance.now() - last.at > STALE_MS) {
    last = readAll();
    await sleep(FIRST_INTERVAL_MS);
  }
  const now = readAll();
  const seconds = (now.at - last.at) / 1000;
  const all = [...now.readings].map(([pid, reading]) => describe(pid, reading, seconds));
  last = now;
  return all;
}
