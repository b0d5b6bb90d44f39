import type { ListeningPort } from '../../../contract/system';
import { recent } from '../recent';
import { listPids, readDescriptors, readStart, readStat } from '../proc';
import { wholeName } from './name';
import { readSockets, socketInodes } from './sockets';

/** A socket can change hands without a trace, as when systemd passes it to a service. */
const HOLDERS_KEEP_MS = 15_000;

export interface HeldPort extends ListeningPort {
  /** Every process that has it open. */
  pids: number[];
}

let holders = { at: 0, byInode: new Map<string, number[]>() };

/** This reads every descriptor of every process, so its answer is kept while it still fits. */
function findHolders(inodes: string[]): Map<string, number[]> {
  const fits = (inode: string) => holders.byInode.get(inode)?.every((pid) => readStat(pid));
  if (performance.now() - holders.at < HOLDERS_KEEP_MS && inodes.every(fits)) {
    return holders.byInode;
  }
  const byInode = new Map(inodes.map((inode): [string, number[]] => [inode, []]));
  for (const pid of listPids()) {
    for (const inode of socketInodes(readDescriptors(pid) ?? [])) byInode.get(inode)?.push(pid);
  }
  holders = { at: performance.now(), byInode };
  return byInode;
}

/** Where workers share a socket it is their parent's, and a service's rather than systemd's. */
function ownerAmong(pids: number[]): ListeningPort['owner'] {
  const all = pids.flatMap((pid) => {
    const stat = readStat(pid);
    return stat && (pid !== 1 || pids.length === 1) ? [{ pid, ...stat }] : [];
  });
  const first = all.find(({ parent }) => !all.some(({ pid }) => pid === parent));
  if (!first) return undefined;
  const { pid, name, started } = first;
  return { pid, name: wholeName(name, () => readStart(pid, 'cmdline')), started };
}

function listLinuxPorts(): HeldPort[] {
  const sockets = readSockets('self', (_, listening) => listening);
  const byInode = findHolders([...sockets.keys()]);
  return [...sockets].map(([inode, { protocol, address, port }]) => {
    const pids = byInode.get(inode) ?? [];
    return { protocol, address, port, owner: ownerAmong(pids), pids };
  });
}

async function listOtherPorts(): Promise<HeldPort[]> {
  const { networkConnections } = await import('systeminformation/network-connections');
  return (await networkConnections())
    .filter(({ state }) => state === 'LISTEN')
    .map(({ localAddress, localPort, pid, process: name }) => ({
      protocol: 'tcp',
      address: localAddress,
      port: Number(localPort),
      owner: pid ? { pid, name } : undefined,
      pids: pid ? [pid] : [],
    }));
}

export const listPorts = recent(1000, async (): Promise<HeldPort[]> => {
  // On Linux the library leaves out UDP, cuts names short, and needs netstat or ss.
  const all = process.platform === 'linux' ? listLinuxPorts() : await listOtherPorts();
  // A server may open one port many times, once for each of its threads.
  const distinct = new Map(all.map((port) => [JSON.stringify(port), port]));
  return [...distinct.values()].sort((a, b) => a.port - b.port);
});
