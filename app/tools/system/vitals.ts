// On Linux these read the kernel's counters directly: the library takes several times as long.
import fs from 'node:fs';
import os from 'node:os';
import type { CpuTime, Memory, Traffic, Vitals } from '../../contract/system';
import { readLoad, readMemory } from '../../platform/system/readings';
import { ifReadable, numberIn, readSmall } from './proc';

/** Linux counts in these whatever the disk's own sector size. */
const SECTOR_BYTES = 512;

function readCpu(): Vitals['cpu'] {
  const each = os.cpus().map(({ times: { user, nice, sys, irq, idle } }) => {
    const busy = user + nice + sys + irq;
    return { busy, total: busy + idle };
  });
  const sum = (key: keyof CpuTime) => each.reduce((all, core) => all + core[key], 0);
  return { busy: sum('busy'), total: sum('total'), cores: each.length, each };
}

/** Whole disks only: partitions, loop devices, RAID and LVM would count the same bytes again. */
function readLinuxDisks(): Traffic[] {
  const names = ifReadable(() => fs.readdirSync('/sys/block')) ?? [];
  return names.flatMap((name) => {
    const stat = fs.existsSync(`/sys/block/${name}/device`) && readSmall(`/sys/block/${name}/stat`);
    if (!stat) return [];
    const fields = stat.trim().split(/\s+/);
    return [{ name, in: Number(fields[2]) * SECTOR_BYTES, out: Number(fields[6]) * SECTOR_BYTES }];
  });
}

async function readDisks(): Promise<Traffic[]> {
  if (process.platform === 'linux') return readLinuxDisks();
  const { fsStats } = await import('systeminformation/fs-stats');
  const { rx, wx } = await fsStats();
  return rx || wx ? [{ name: 'all', in: rx, out: wx }] : [];
}

async function readNetworks(): Promise<Traffic[]> {
  const names = Object.entries(os.networkInterfaces())
    .filter(([, addresses]) => addresses?.some(({ internal }) => !internal))
    .map(([name]) => name);
  if (process.platform === 'linux') {
    return fs
      .readFileSync('/proc/net/dev', 'utf8')
      .split('\n')
      .map((line) => line.trim().split(/[:\s]+/))
      .filter(([name = '']) => names.includes(name))
      .map(({ 0: name = '', 1: received, 9: sent }) => ({
        name,
        in: Number(received),
        out: Number(sent),
      }));
  }
  const { networkStats } = await import('systeminformation/network-stats');
  const counters = names.length > 0 ? await networkStats(names) : [];
  return counters.map(({ iface, rx_bytes, tx_bytes }) => {
    return { name: iface, in: rx_bytes, out: tx_bytes };
  });
}

/** Undefined with ZFS, whose cache the library counts as available and the kernel does not. */
function readLinuxMemory(): Memory | undefined {
  const text = fs.existsSync('/proc/spl') ? undefined : readSmall('/proc/meminfo');
  if (!text?.includes('MemAvailable')) return undefined;
  const bytes = (name: string) => (numberIn(text, name) ?? 0) * 1024;
  const [free, total, swapTotal] = [bytes('MemAvailable'), bytes('MemTotal'), bytes('SwapTotal')];
  return { free, total, swapUsed: swapTotal - bytes('SwapFree'), swapTotal };
}

export async function readVitals(): Promise<Vitals> {
  const memory = readLinuxMemory() ?? (await readMemory());
  const [disks, networks] = await Promise.all([readDisks(), readNetworks()]);
  const uptimeMs = os.uptime() * 1000;
  return { at: Date.now(), uptimeMs, cpu: readCpu(), load: readLoad(), memory, disks, networks };
}
