import fs from 'node:fs/promises';
import os from 'node:os';
import { cpuTemperature } from 'systeminformation/cpu-temperature';
import { fsSize } from 'systeminformation/fs-size';
import type { Devices, FileSystem, NetworkInterface } from '../../contract/system';
import { readBatteries } from '../../platform/system/readings';

async function readFileSystems(): Promise<FileSystem[]> {
  return (await fsSize())
    .filter(({ used, available }) => used + available > 0)
    .map(({ mount, fs: device, type, used, available }) => {
      return { mount, device, type, used, free: available };
    });
}

/** The library would start several programs for each. */
async function listLinuxInterfaces() {
  const links = (await fs.readdir('/sys/class/net')).map(async (iface) => {
    const read = async (file: string) =>
      (await fs.readFile(`/sys/class/net/${iface}/${file}`, 'utf8')).trim();
    const [operstate, mac] = await Promise.all([read('operstate'), read('address')]);
    return { iface, operstate, mac, internal: /^[0:]*$/.test(mac) };
  });
  const results = await Promise.allSettled(links);
  return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
}

async function listInterfaces() {
  const listed =
    process.platform === 'linux' && (await listLinuxInterfaces().catch(() => false as const));
  return listed || (await import('systeminformation/network-interfaces')).networkInterfaces();
}

async function readInterfaces(): Promise<NetworkInterface[]> {
  // The library gives one address of each family; Node gives them all.
  const assigned = os.networkInterfaces();
  return (await listInterfaces()).map(({ iface, operstate, mac, internal }) => {
    const addresses = (assigned[iface] ?? []).map(({ cidr, address }) => cidr ?? address);
    // Loopback and tunnels work in the state "unknown".
    const up = operstate === 'up' || (operstate !== 'down' && addresses.length > 0);
    return { name: iface, up, addresses, mac: internal ? '' : mac };
  });
}

async function readTemperatures(): Promise<Devices['temperatures']> {
  const { main, max, cores, chipset } = await cpuTemperature();
  const sensors = { CPU: main, 'Hottest core': cores.length > 1 ? max : null, Chipset: chipset };
  return Object.entries(sensors).flatMap(([label, celsius]) =>
    celsius !== null && celsius > 0 ? [{ label, celsius }] : [],
  );
}

export async function readDevices(): Promise<Devices> {
  const [fileSystems, interfaces, temperatures, batteries] = await Promise.all([
    readFileSystems(),
    readInterfaces(),
    readTemperatures().catch(() => []),
    readBatteries().catch(() => []),
  ]);
  const system = `${os.type()} ${os.release()}`;
  return { hostname: os.hostname(), system, fileSystems, interfaces, temperatures, batteries };
}
