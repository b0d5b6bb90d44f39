// The facts of this machine that templates use most, as Ansible's setup module names them.
import fs from 'node:fs';
import os from 'node:os';
import { formatTime } from '../../../jinja/ansible/library/dates';
import { parseNetwork } from '../../../jinja/ansible/library/network';
import { TemplateError } from '../../../jinja/errors';
import { Dict, type Entry } from '../../../jinja/values/dict';
import type { Value } from '../../../jinja/values/model';
import { SYSTEM_HOSTS_FILE } from '../network/hosts';

/** A fact that cannot be found out is undefined, and is left out. */
type Fact = string | number | boolean | undefined | Fact[] | { [name: string]: Fact };
type Facts = Record<string, Fact>;

/** By the ID in os-release. */
const DISTRIBUTIONS: Record<string, [name: string, family: string, packageManager: string]> = {
  debian: ['Debian', 'Debian', 'apt'],
  raspbian: ['Debian', 'Debian', 'apt'],
  ubuntu: ['Ubuntu', 'Debian', 'apt'],
  linuxmint: ['Linux Mint', 'Debian', 'apt'],
  pop: ['Pop!_OS', 'Debian', 'apt'],
  fedora: ['Fedora', 'RedHat', 'dnf'],
  rhel: ['RedHat', 'RedHat', 'dnf'],
  centos: ['CentOS', 'RedHat', 'dnf'],
  rocky: ['Rocky', 'RedHat', 'dnf'],
  almalinux: ['AlmaLinux', 'RedHat', 'dnf'],
  arch: ['Archlinux', 'Archlinux', 'pacman'],
  alpine: ['Alpine', 'Alpine', 'apk'],
  'opensuse-leap': ['openSUSE Leap', 'Suse', 'zypper'],
  'opensuse-tumbleweed': ['openSUSE Tumbleweed', 'Suse', 'zypper'],
  sles: ['SLES', 'Suse', 'zypper'],
};

// prettier-ignore
const CLOCK = {
  year: '%Y', month: '%m', weekday: '%A', weekday_number: '%w', weeknumber: '%W', day: '%d', hour: '%H',
  minute: '%M', second: '%S', epoch: '%s', epoch_int: '%s', date: '%F', time: '%T',
  iso8601_basic_short: '%Y%m%dT%H%M%S', tz: '%Z', tz_offset: '%z',
};

/** The start of the name of any fact that Ansible gathers on Linux, but for those of interfaces. */
export const FACT_NAME =
  /^ansible_(?:apparmor|bios_|board_|chassis_|cmdline|device|distribution|effective_|fibre_|form_factor|hostnqn|is_chroot|iscsi_|loadavg|local$|lsb|lvm|machine_id|mounts|os_family|pkg_mgr|proc_|processor|product_|python$|python_version|real_|selinux|service_mgr|ssh_host_key|system_|uptime_|user_|userspace_|virtualization_)/;

function read(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8').trim();
  } catch {
    return '';
  }
}

const rowsOf = (file: string) =>
  read(file)
    .split('\n')
    .map((line) => line.replace(/#.*/, '').trim().split(/\s+/));

function distribution(): Facts {
  if (process.platform === 'darwin')
    return { distribution: 'MacOSX', os_family: 'Darwin', service_mgr: 'launchd' };
  if (process.platform === 'win32') return { os_family: 'Windows' };
  const release = read('/etc/os-release');
  const field = (name: string) => new RegExp(`^${name}="?([^"\\n]*)`, 'm').exec(release)?.[1];
  const [name, family, packageManager] = DISTRIBUTIONS[field('ID') ?? ''] ?? [];
  const debian = name === 'Debian' ? /^[\d.]+$/.exec(read('/etc/debian_version'))?.[0] : undefined;
  const version = debian ?? field('VERSION_ID');
  return {
    distribution: name,
    distribution_version: version,
    distribution_major_version: version?.split('.')[0],
    distribution_release: field('VERSION_CODENAME'),
    distribution_file_variety: family === 'Debian' || family === 'RedHat' ? family : undefined,
    // Elsewhere, lsb_release is seldom installed or has other words.
    lsb:
      (name === 'Debian' || name === 'Ubuntu') && fs.existsSync('/usr/bin/lsb_release')
        ? {
            id: name,
            description: field('PRETTY_NAME'),
            release: field('VERSION_ID'),
            codename: field('VERSION_CODENAME'),
            major_release: field('VERSION_ID')?.split('.')[0],
          }
        : undefined,
    os_family: family,
    pkg_mgr: packageManager,
    service_mgr: fs.existsSync('/run/systemd/system') ? 'systemd' : undefined,
  };
}

/** The full name is taken from the hosts file alone, so that no query leaves the machine. */
function names(): Facts {
  const nodename = os.hostname();
  const hosts = rowsOf(SYSTEM_HOSTS_FILE);
  const address = hosts.find((row) => row.includes(nodename, 1))?.[0];
  const [, ...aliases] = hosts.find((row) => row[0] === address) ?? [];
  const fqdn = aliases.find((name) => name.includes('.')) ?? aliases[0] ?? nodename;
  return {
    hostname: nodename.split('.')[0],
    nodename,
    fqdn,
    domain: fqdn.split('.').slice(1).join('.'),
  };
}

function hardware(): Facts {
  const cpuinfo = read('/proc/cpuinfo');
  const threads = os.cpus().length;
  const sockets = new Set(cpuinfo.match(/^physical id.*/gm)).size || threads;
  const cores = Number(/^cpu cores\s*: (\d+)/m.exec(cpuinfo)?.[1] ?? 1);
  const megabytes = (name: string) => {
    const size = new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(read('/proc/meminfo'))?.[1];
    return size === undefined ? undefined : Math.floor(Number(size) / 1024);
  };
  const [total, free] = [Math.floor(os.totalmem() / 2 ** 20), megabytes('MemFree')];
  return {
    processor_vcpus: threads,
    processor_nproc: os.availableParallelism(),
    ...(cpuinfo && {
      processor_count: sockets,
      processor_cores: cores,
      processor_threads_per_core: Math.floor(threads / sockets / cores),
    }),
    memtotal_mb: total,
    memfree_mb: free,
    swaptotal_mb: megabytes('SwapTotal'),
    swapfree_mb: megabytes('SwapFree'),
    memory_mb: {
      real: { total, free, used: free && total - free },
      swap: { total: megabytes('SwapTotal'), free: megabytes('SwapFree') },
    },
  };
}

function addressFacts({ address, cidr, netmask }: os.NetworkInterfaceInfo): Facts {
  const network = parseNetwork(cidr ?? address);
  const prefix = String(network?.prefix);
  if (network?.version !== 4) {
    return {
      address,
      prefix,
      scope: address === '::1' ? 'host' : address.startsWith('fe80') ? 'link' : 'global',
    };
  }
  const broadcast = address.startsWith('127.') ? '' : network.address(network.last);
  return { address, broadcast, netmask, network: network.address(network.first), prefix };
}

function network(): Facts {
  const all = Object.entries(os.networkInterfaces()).map(([device, addresses = []]) => {
    const mtu = Number(read(`/sys/class/net/${device}/mtu`)) || undefined;
    const ofFamily = (family: string) =>
      addresses.filter((one) => one.family === family).map(addressFacts);
    const isLoopback = addresses.some(({ internal }) => internal);
    const link = {
      macaddress: isLoopback ? undefined : addresses[0]?.mac,
      mtu,
      type: isLoopback ? 'loopback' : 'ether',
    };
    return { device, link, isLoopback, ipv4: ofFamily('IPv4'), ipv6: ofFamily('IPv6') };
  });
  const outward = all.filter(({ isLoopback }) => !isLoopback);
  // The kernel writes an address in this table as hex, from its last byte.
  const [routed, , hex = ''] = rowsOf('/proc/net/route').find((row) => row[1] === '00000000') ?? [];
  const gateway = [...Buffer.from(hex, 'hex')].reverse().join('.');
  const main = all.find(({ device }) => device === routed);
  const mainSix = main?.ipv6.find(({ scope }) => scope === 'global');
  const devices = all.map(({ device, link, ipv4, ipv6 }): [string, Fact] => [
    device.replace(/[-:]/g, '_'),
    { device, active: true, ...link, ipv4: ipv4[0], ipv6: ipv6.length > 0 ? ipv6 : undefined },
  ]);
  const withoutRoute = process.platform === 'linux' ? {} : undefined;
  const nameservers = rowsOf('/etc/resolv.conf').flatMap(([word, address]) =>
    word === 'nameserver' ? [address] : [],
  );
  return {
    ...Object.fromEntries(devices),
    interfaces: all.map(({ device }) => device),
    all_ipv4_addresses: outward.flatMap(({ ipv4 }) => ipv4.map(({ address }) => address)),
    all_ipv6_addresses: outward.flatMap(({ ipv6 }) => ipv6.map(({ address }) => address)),
    default_ipv4: main
      ? { ...main.ipv4[0], ...main.link, gateway, interface: routed, alias: routed }
      : withoutRoute,
    default_ipv6: mainSix ? { ...mainSix, ...main?.link, interface: routed } : withoutRoute,
    dns: { nameservers },
  };
}

function linux(): Facts {
  if (process.platform !== 'linux') return {};
  const has = (file: string) => fs.existsSync(file);
  return {
    apparmor: { status: has('/sys/kernel/security/apparmor') ? 'enabled' : 'disabled' },
    selinux: has('/sys/fs/selinux/enforce') ? undefined : { status: 'disabled' },
    fips: read('/proc/sys/crypto/fips_enabled') === '1',
    // The files there may be programs.
    ansible_local: has('/etc/ansible/facts.d') ? undefined : {},
    kernel_version: os.version(),
    userspace_bits: process.arch.endsWith('64') ? '64' : undefined,
    userspace_architecture: process.arch === 'x64' ? 'x86_64' : undefined,
  };
}

function user(): Facts {
  try {
    const { username, uid, gid, homedir, shell } = os.userInfo();
    return {
      user_id: username,
      user_uid: uid,
      user_gid: gid,
      user_dir: homedir,
      user_shell: shell ?? undefined,
    };
  } catch {
    // A container may run under an id that has no name.
    return {};
  }
}

function clock(): Facts {
  const now = Date.now();
  function format(pattern: string): string | undefined {
    try {
      return formatTime(pattern, now);
    } catch (error) {
      if (error instanceof TemplateError) return undefined;
      throw error;
    }
  }
  const fields = Object.entries(CLOCK).map(([name, pattern]): [string, Fact] => [
    name,
    format(pattern),
  ]);
  return { ...Object.fromEntries(fields), iso8601: formatTime('%FT%TZ', now, true) };
}

function valueOf(fact: Fact): Value {
  if (Array.isArray(fact)) return fact.map(valueOf);
  if (typeof fact === 'object') return dictFrom(fact);
  return typeof fact === 'number' ? BigInt(fact) : (fact ?? null);
}

function dictFrom(facts: Facts): Dict {
  const known = Object.entries(facts).filter(([, fact]) => fact !== undefined);
  return new Dict(known.map(([name, fact]): Entry => [name, valueOf(fact)]));
}

export function machineFacts(): Dict {
  return dictFrom({
    ...names(),
    ...distribution(),
    system: os.type(),
    kernel: os.release(),
    architecture: os.machine(),
    machine: os.machine(),
    machine_id: read('/etc/machine-id') || undefined,
    ...linux(),
    ...hardware(),
    ...network(),
    ...user(),
    env: { ...process.env },
    date_time: clock(),
  });
}
