import { randomBytes } from 'node:crypto';
import fs, { type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, Failure, reasonOf, unlessMissing } from '../errors';

/** The limit of Linux's own path lookup. */
const MAX_LINKS = 40;
const IN_USE: unknown[] = ['EPERM', 'EACCES', 'EBUSY'];
const REPLACE_TRIES = 10;
const REPLACE_PAUSE_MS = 100;

export interface WriteOptions {
  /** The mode of a file that does not exist yet. */
  mode?: number;
  /** The name of the temporary file, for a caller that clears up after a kill. */
  temporaryName?: string;
  /** Sees the finished temporary file, and may throw to keep the old one. */
  verify?: (temporaryPath: string) => Promise<void>;
}

export type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

// A path need not be UTF-8, so here it is held with one character for each of its bytes.
const spell = (file: string | Buffer) => Buffer.from(file).toString('latin1');
const bytesOf = (spelled: string) => Buffer.from(spelled, 'latin1');

/** Like `realpath`, but the last link may point at a file that does not exist yet. */
async function followLinks(file: string | Buffer): Promise<Buffer> {
  let current = Buffer.from(file);
  for (let hops = 0; hops < MAX_LINKS; hops++) {
    if (!(await unlessMissing(fs.lstat(current)))?.isSymbolicLink()) return current;
    const folder = await fs.realpath(bytesOf(path.dirname(spell(current))), 'latin1');
    current = bytesOf(path.resolve(folder, await fs.readlink(current, 'latin1')));
  }
  throw new Failure(`${file.toString()}: too many levels of symbolic links`);
}

/** Windows cannot replace a file that is open, and a virus scanner holds a new one for a moment. */
async function replace(temporary: Buffer, target: Buffer): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      await fs.rename(temporary, target);
      return;
    } catch (error) {
      if (process.platform !== 'win32' || !IN_USE.includes(errorCode(error))) throw error;
      if (tries === REPLACE_TRIES) {
        throw new Error('it is read-only, or open in another program', { cause: error });
      }
      await sleep(REPLACE_PAUSE_MS);
    }
  }
}

async function keepOwner(handle: FileHandle, { uid, gid }: { uid: number; gid: number }) {
  const created = await handle.stat();
  if (created.uid === uid && created.gid === gid) return;
  await handle.chown(uid, gid).catch(() => {
    throw new Error('its owner could not be kept');
  });
}

/** Makes a rename durable. Windows cannot sync a folder, and does not need to. */
export async function syncFolder(folder: string | Buffer): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await fs.open(folder, 'r');
  try {
    await handle.sync();
  } catch (error) {
    // Nor can some network file systems.
    if (errorCode(error) !== 'EINVAL' && errorCode(error) !== 'ENOTSUP') throw error;
  } finally {
    await handle.close();
  }
}

/** Like a system error, it keeps its path apart, for callers that name the file themselves. */
export function notWritten(file: string, error: unknown): Failure {
  return Object.assign(new Failure(`not written: ${reasonOf(error)}`), { path: file });
}

/** Writes a file all or nothing. An existing one keeps its mode and owner; a symlink is followed. */
export async function writeAtomic(
  file: string | Buffer,
  content: Content,
  options: WriteOptions = {},
): Promise<void> {
  const target = await followLinks(file);
  const old = await unlessMissing(fs.stat(target));
  if (old && !old.isFile()) throw new Failure(`${file.toString()}: not a regular file`);
  const folder = path.dirname(spell(target));
  const name = options.temporaryName ?? `.sysdeck-${randomBytes(6).toString('hex')}.tmp`;
  const temporary = bytesOf(path.join(folder, name));
  try {
    const handle = await fs.open(temporary, 'wx', old ? 0o600 : (options.mode ?? 0o666));
    try {
      await fs.writeFile(handle, content);
      if (old) {
        await keepOwner(handle, old);
        await handle.chmod(old.mode & 0o7777);
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
    await options.verify?.(temporary.toString());
    await replace(temporary, target);
  } catch (error) {
    await fs.rm(temporary, { force: true });
    if (error instanceof Failure) throw error;
    throw notWritten(file.toString(), error);
  }
  await syncFolder(bytesOf(folder));
}
