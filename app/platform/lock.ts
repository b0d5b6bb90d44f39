// A lock is a listening socket. It ends with its process however that dies, and outlasts any sleep.
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from './errors';
import { stateDir } from './places';

export type Release = () => Promise<void>;

/** Two that come at the same moment both step back, and try again at random times. */
const ATTEMPTS = 20;
const BACK_OFF_MS = 50;
/** A socket's whole path may have 103 bytes on macOS, and its name takes 30. */
const MAX_FOLDER_BYTES = 70;

const uniqueName = () => randomBytes(6).toString('hex');

async function listen(address: string): Promise<Release> {
  const server = net.createServer((socket) => socket.destroy()).unref();
  await once(server.listen(address), 'listening');
  return () => new Promise((resolve) => server.close(() => resolve()));
}

/** A socket that nobody listens on any more is cleared away. */
async function isHeld(address: string): Promise<boolean> {
  const socket = net.connect(address);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    if (errorCode(error) !== 'ECONNREFUSED' && errorCode(error) !== 'ENOENT') return true;
    await fs.rm(address, { force: true });
    return false;
  } finally {
    socket.destroy();
  }
}

/** Calls `use` with a path to the folder that is short enough for sockets. */
async function byShortPath<T>(folder: string, use: (short: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(folder) <= MAX_FOLDER_BYTES) return use(folder);
  const link = path.join(os.tmpdir(), uniqueName());
  await fs.symlink(folder, link);
  return use(link).finally(() => fs.rm(link));
}

/** Each contender shows a socket of its own and then looks for others, so two can never both win. */
async function contend(folder: string, short: string, key: string): Promise<Release | undefined> {
  const anyRival = async (own?: string) => {
    const names = (await fs.readdir(folder)).filter((name) => name.startsWith(key) && name !== own);
    return (await Promise.all(names.map((name) => isHeld(path.join(short, name))))).includes(true);
  };
  for (let attempt = 0; attempt < ATTEMPTS && !(await anyRival()); attempt++) {
    const id = uniqueName();
    const own = `${key}-${id}`;
    // It gets its name only once it answers, or a rival might take it for a dead one.
    const close = await listen(path.join(short, id));
    await fs.rename(path.join(folder, id), path.join(folder, own));
    const release = () => fs.rm(path.join(folder, own), { force: true }).finally(close);
    if (!(await anyRival(own))) return release;
    await release();
    await sleep(Math.random() * BACK_OFF_MS * (attempt + 1));
  }
  return undefined;
}

/** Claims a file for this process, or returns undefined if another has it. `folder` holds the socket. */
export async function tryLock(
  file: string,
  folder = path.join(stateDir(), 'locks'),
): Promise<Release | undefined> {
  await fs.mkdir(path.dirname(file), { recursive: true, mode: 0o700 });
  const real = path.join(await fs.realpath(path.dirname(file)), path.basename(file));
  const key = createHash('sha256').update(real).digest('hex').slice(0, 16);
  if (process.platform === 'win32') {
    return listen(`\\\\.\\pipe\\sysdeck-${key}`).catch((error: unknown) => {
      if (errorCode(error) === 'EADDRINUSE') return undefined;
      throw error;
    });
  }
  await fs.mkdir(folder, { recursive: true, mode: 0o700 });
  return byShortPath(folder, (short) => contend(folder, short, key));
}
