// One process at a time keeps a tunnel up. It holds a lock, and says who it is in files beside it.
import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { TunnelStatus } from '../../../contract/wait';
import { unlessMissing } from '../../../platform/errors';
import { writeAtomic } from '../../../platform/files/atomic';
import { tryLock } from '../../../platform/lock';
import { stateDir } from '../../../platform/places';
import { stopGroup } from '../../../platform/processes';
import { readProcessStat } from '../../../platform/system/process';
import type { TunnelSpec } from './ssh-command';

type Identity = Pick<TunnelSpec, 'forward' | 'destination'>;

export interface Keeper extends Identity {
  pid: number;
  /** The pid is an engine's, which does much else and is not to be ended. */
  inWindow: boolean;
  status?: TunnelStatus;
  /** `started` tells this ssh from a later process with its id. */
  ssh?: { pid: number; started?: string };
}

export interface Claim {
  setStatus: (status: TunnelStatus) => void;
  setSsh: (pid: number) => void;
  release: () => Promise<void>;
}

function folder(): string {
  const runtime = process.env.XDG_RUNTIME_DIR;
  return runtime ? path.join(runtime, 'sysdeck') : path.join(stateDir(), 'locks');
}

function fileOf({ forward, destination }: Identity): string {
  const key = createHash('sha256').update(`${forward}\0${destination}`).digest('hex').slice(0, 16);
  return path.join(folder(), `ssh-tunnel.${key}.json`);
}

function readKeeper(file: string): Promise<Keeper | undefined> {
  return fs
    .readFile(file, 'utf8')
    .then((text) => JSON.parse(text) as Keeper)
    .catch(() => undefined);
}

/** A keeper that was killed leaves its ssh behind, and that holds the port. */
async function endLeftover(keeper: Keeper | undefined): Promise<void> {
  const { pid, started } = keeper?.ssh ?? {};
  if (!pid || !started) return;
  const stat = await readProcessStat(pid);
  if (stat?.name === 'ssh' && stat.started === started && !stat.zombie) await stopGroup(pid);
}

/** Makes this process the tunnel's keeper, unless another is. */
export async function claim(tunnel: Identity, inWindow: boolean): Promise<Claim | undefined> {
  const file = fileOf(tunnel);
  const unlock = await tryLock(file, folder());
  if (!unlock) return undefined;
  const { forward, destination } = tunnel;
  let keeper: Keeper = { forward, destination, pid: process.pid, inWindow };
  const write = () => writeAtomic(file, `${JSON.stringify(keeper)}\n`, { mode: 0o600 });
  try {
    await endLeftover(await readKeeper(file));
    await write();
  } catch (error) {
    await unlock();
    throw error;
  }
  let queue = Promise.resolve();
  /** The tunnel matters more than its record, so a failed write is let pass. */
  function update(change: () => Partial<Keeper> | Promise<Partial<Keeper>>): void {
    queue = queue
      .then(async () => {
        keeper = { ...keeper, ...(await change()) };
        await write();
      })
      .catch(() => undefined);
  }
  return {
    setStatus: (status) => update(() => ({ status })),
    setSsh: (pid) =>
      update(async () => ({ ssh: { pid, started: (await readProcessStat(pid))?.started } })),
    release: () => queue.then(() => fs.rm(file, { force: true })).finally(unlock),
  };
}

/** Who keeps a tunnel up. Where nobody does, what a killed keeper left is cleared away. */
export async function keeperOf(tunnel: Identity): Promise<Keeper | undefined> {
  const free = await claim(tunnel, false);
  await free?.release();
  return free ? undefined : readKeeper(fileOf(tunnel));
}

export async function allKeepers(): Promise<Keeper[]> {
  const names = (await unlessMissing(fs.readdir(folder()))) ?? [];
  const keepers: Keeper[] = [];
  for (const name of names.filter((one) => /^ssh-tunnel\.\w+\.json$/.test(one))) {
    const noted = await readKeeper(path.join(folder(), name));
    const keeper = noted && (await keeperOf(noted));
    if (keeper) keepers.push(keeper);
  }
  return keepers;
}
