import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { Dict } from '../../../jinja/values/dict';

interface IpLink {
  ifname: string;
  addr_info?: { local?: string }[];
}

/** Linux's interfaces, also those that are down or have no address, which Node leaves out. */
function linuxInterfaces(): [string, string[]][] {
  try {
    const json = execFileSync('ip', ['-json', 'address'], { encoding: 'utf8', stdio: 'pipe' });
    return (JSON.parse(json) as IpLink[]).map(({ ifname, addr_info: addresses = [] }) => [
      ifname,
      addresses.flatMap(({ local }) => local ?? []),
    ]);
  } catch {
    // Without iproute2, only their names can be had.
    const folder = '/sys/class/net';
    const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
    return names.filter((name) => name !== 'bonding_masters').map((name) => [name, []]);
  }
}

/** The `iface` variable: each interface's addresses. */
export function interfaceAddresses(): Dict {
  const all = new Dict(process.platform === 'linux' ? linuxInterfaces() : []);
  for (const [name, addresses = []] of Object.entries(os.networkInterfaces())) {
    all.set(
      name,
      addresses.map(({ address }) => address),
    );
  }
  return all;
}
