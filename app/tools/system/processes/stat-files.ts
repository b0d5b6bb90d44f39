// Opening a process's `stat` costs twice as much as reading it, so the files stay open between
// listings. An open one belongs to its process, and fails once that has gone, whoever has its id.
import fs from 'node:fs';
import { ifReadable, readOpen, readStart, readWhole } from '../proc';

const CLOSE_AFTER_MS = 10_000;
const MOST_OPEN = 4096;

const open = new Map<number, number>();
let room: number | undefined;
let closing: NodeJS.Timeout | undefined;

/** The engine's other tools need descriptors too. */
function findRoom(): number {
  const limit = /^Max open files +(\d+)/m.exec(readWhole(process.pid, 'limits') ?? '')?.[1];
  return Math.min(Number(limit ?? 0) / 4, MOST_OPEN);
}

function close(pid: number): void {
  const fd = open.get(pid);
  if (fd !== undefined) fs.closeSync(fd);
  open.delete(pid);
}

function readLine(pid: number): string | undefined {
  const kept = open.get(pid);
  const line = kept === undefined ? undefined : readOpen(kept);
  if (line) return line;
  close(pid);
  if (open.size >= (room ??= findRoom())) return readStart(pid, 'stat');
  const fd = ifReadable(() => fs.openSync(`/proc/${pid}/stat`, 'r'));
  if (fd === undefined) return undefined;
  open.set(pid, fd);
  return readOpen(fd);
}

/** The text of `/proc/PID/stat` for each of these processes that is still there. */
export function readStatLines(pids: number[]): Map<number, string> {
  const lines = new Map<number, string>();
  for (const pid of pids) {
    const line = readLine(pid);
    if (line) lines.set(pid, line);
  }
  for (const pid of open.keys()) if (!lines.has(pid)) close(pid);
  clearTimeout(closing);
  closing = setTimeout(() => [...open.keys()].forEach(close), CLOSE_AFTER_MS).unref();
  return lines;
}
