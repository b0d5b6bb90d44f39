import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { errorCode } from '../errors';
import { stateDir } from '../places';

/** A folder's name starts with its process's id. Machines that share a home keep apart. */
const parentFolder = () => path.join(stateDir(), 'sql', os.hostname());

const inUse = new Set<string>();

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

function removeAtExit(): void {
  try {
    for (const folder of inUse) fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    // Windows keeps a file that is open. The next process removes it.
  }
}

export async function removeScratch(folder: string): Promise<void> {
  await fs.promises.rm(folder, { recursive: true, force: true });
  inUse.delete(folder);
  if (inUse.size === 0) process.off('exit', removeAtExit);
}

async function makeInState(): Promise<string> {
  const parent = parentFolder();
  await fs.promises.mkdir(parent, { recursive: true, mode: 0o700 });
  for (const name of await fs.promises.readdir(parent)) {
    if (hasEnded(parseInt(name))) await removeScratch(path.join(parent, name));
  }
  return fs.promises.mkdtemp(path.join(parent, `${process.pid}-`));
}

/**
 * Makes a folder for what does not fit in memory, and removes those that a crash has left. The
 * temporary folder is the second choice because it is often held in memory.
 */
export async function makeScratch(): Promise<string> {
  const folder = await makeInState().catch(() =>
    fs.promises.mkdtemp(path.join(os.tmpdir(), 'sysdeck-sql-')),
  );
  if (inUse.size === 0) process.on('exit', removeAtExit);
  inUse.add(folder);
  return folder;
}
