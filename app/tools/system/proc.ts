// Reads Linux's /proc and /sys without waiting, which is several times cheaper; so only a worker may use it.
import fs from 'node:fs';
import { parseProcessStat, type ProcessStat } from '../../platform/system/process';

const buffer = Buffer.allocUnsafe(4096);

/** Processes end while they are read, and much of other users' cannot be read at all. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** In rising order. */
export function listPids(): number[] {
  return fs
    .readdirSync('/proc')
    .map(Number)
    .filter(Boolean)
    .sort((a, b) => a - b);
}

export function readWhole(pid: number, file: string): string | undefined {
  return ifReadable(() => fs.readFileSync(`/proc/${pid}/${file}`, 'utf8'));
}

/** The first 4 KiB of an open file, as it is now. */
export function readOpen(fd: number): string | undefined {
  return ifReadable(() => buffer.toString('utf8', 0, fs.readSync(fd, buffer, 0, buffer.length, 0)));
}

/** The first 4 KiB of a file, in three system calls. */
export function readSmall(file: string): string | undefined {
  const fd = ifReadable(() => fs.openSync(file, 'r'));
  if (fd === undefined) return undefined;
  const text = readOpen(fd);
  fs.closeSync(fd);
  return text;
}

export function readStart(pid: number, file: string): string | undefined {
  return readSmall(`/proc/${pid}/${file}`);
}

export function readLink(pid: number, file: string): string | undefined {
  return ifReadable(() => fs.readlinkSync(`/proc/${pid}/${file}`));
}

/** Undefined once the process has ended. */
export function readStat(pid: number): ProcessStat | undefined {
  const line = readStart(pid, 'stat');
  const stat = line ? parseProcessStat(line) : undefined;
  return stat?.zombie ? undefined : stat;
}

/** The number after `name:` in a file such as `status` or `io`. */
export function numberIn(text: string | undefined, name: string, radix = 10): number | undefined {
  const at = `\n${text ?? ''}`.indexOf(`\n${name}:`);
  return text && at >= 0 ? parseInt(text.slice(at + name.length + 1), radix) : undefined;
}

export interface Descriptor {
  fd: number;
  /** A path, or a kind and an inode such as `socket:[4026]`. */
  target: string;
}

export function readDescriptors(pid: number): Descriptor[] | undefined {
  return ifReadable(() => fs.readdirSync(`/proc/${pid}/fd`))
    ?.flatMap((fd) => {
      const target = readLink(pid, `fd/${fd}`);
      return target ? [{ fd: Number(fd), target }] : [];
    })
    .sort((a, b) => a.fd - b.fd);
}
