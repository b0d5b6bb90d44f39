// What `ipaddr('QUERY')` answers. Where there is no answer, some queries give None and some False.
import { fail } from '../../errors';
import type { Value } from '../../values/model';
import { formatAddress, Network, parseNetwork } from './network';

/** `written` is the value as the template gave it. */
type Query = (network: Network, written: string) => Value;

const LINK_LOCAL = '169.254.0.0/16 fe80::/10';
const LOOPBACK = '127.0.0.0/8 ::1';
const MULTICAST = '224.0.0.0/4 ff00::/8';
const PRIVATE = `10.0.0.0/8 100.64.0.0/10 172.16.0.0/12 192.0.0.0/24 192.168.0.0/16 198.18.0.0/15 239.0.0.0/8 fc00::/7 fec0::/10 ${LINK_LOCAL}`;

const isIn = (ranges: string, network: Network) =>
  ranges.split(' ').some((range) => parseNetwork(range)?.contains(network));
const alone = ({ ip, version }: Network) => new Network(ip, version);
const isMask = ({ ip, width }: Network) =>
  [ip, ip ^ ((1n << BigInt(width)) - 1n)].some((bits) => (bits & (bits + 1n)) === 0n);
const keptIf =
  (test: (network: Network) => boolean): Query =>
  (network, written) =>
    test(network) ? written : null;

/** Whether it names a host, not just its network. */
const isHost = ({ ip, first, size, version }: Network) =>
  ip !== first || size === 1n || (version === 4 && size === 2n);
const hasOwnAddress = ({ ip, first, size }: Network) => size === 2n || (size > 1n && ip !== first);

function ofUsable(answer: (network: Network, first: bigint, last: bigint) => Value): Query {
  return (network) => {
    if (!network.hasPrefix) fail(`${network.address()} is not a network`);
    const usable = network.usable();
    return usable ? answer(network, ...usable) : null;
  };
}

export function usableAt(network: Network, offset: bigint): Value {
  const [first = 1n, last = 0n] = network.usable() ?? [];
  const wanted = network.ip + offset;
  return wanted >= first && wanted <= last ? network.address(wanted) : null;
}

function peer(network: Network): Value {
  const { ip, size, first, last } = network;
  const isLink = size === 2n || (size === 4n && ip !== first && ip !== last);
  return isLink ? network.address(ip ^ (size - 1n)) : fail(`${network.cidr()} has no peer`);
}

function reverseName({ ip, version }: Network): string {
  const parts =
    version === 4 ? formatAddress(ip, 4).split('.') : Array.from(ip.toString(16).padStart(32, '0'));
  return `${parts.reverse().join('.')}.${version === 4 ? 'in-addr' : 'ip6'}.arpa.`;
}

const asFour: Query = ({ ip, version, prefix }, written) => {
  if (version === 4) return written;
  if (ip >> 32n !== 0n && ip >> 32n !== 0xffffn) return false;
  return prefix >= 96 && new Network(ip & 0xffff_ffffn, 4, prefix - 96).cidr();
};

const asSix: Query = ({ ip, version, prefix }, written) =>
  version === 6 ? written : new Network((0xffffn << 32n) | ip, 6, prefix + 96).cidr();

/** Each under all of its names. */
const QUERIES: Record<string, Query> = {
  'address ip': (net) => (isHost(net) || net.version === 6 ? net.address() : null),
  'address/prefix host/prefix gateway gw hostnet router': (net) =>
    (net.size <= 2n || (net.ip !== net.first && net.ip !== net.last)) && net.cidr(),
  bool: () => true,
  broadcast: (net) => (net.size > 2n ? net.address(net.last) : null),
  cidr: (net) => net.cidr(),
  host: (net) => (isHost(net) ? net.cidr() : null),
  'hostmask wildcard': (net) => net.hostmask(),
  int: ({ ip, prefix, hasPrefix }) => (hasPrefix ? `${ip}/${prefix}` : ip),
  'ip/prefix': (net) => (hasOwnAddress(net) ? net.cidr() : null),
  ip_netmask: (net) => (hasOwnAddress(net) ? `${net.address()} ${net.netmask()}` : null),
  'ipv4 v4': asFour,
  'ipv6 v6': asSix,
  net: (net) => (net.size > 1n && net.ip === net.first ? net.cidr() : null),
  netmask: (net) => net.netmask(),
  'network network_id': (net) => net.address(net.first),
  'network/prefix subnet': (net) => net.cidr(net.first),
  network_netmask: (net) => `${net.address(net.first)} ${net.netmask()}`,
  network_wildcard: (net) => `${net.address(net.first)} ${net.hostmask()}`,
  prefix: ({ prefix }) => BigInt(prefix),
  size: ({ size }) => size,
  size_usable: ({ size }) => (size > 2n ? size - 2n : size === 2n ? 2n : 0n),
  first_usable: ofUsable((net, first) => net.address(first)),
  last_usable: ofUsable((net, _, last) => net.address(last)),
  range_usable: ofUsable((net, first, last) => `${net.address(first)}-${net.address(last)}`),
  next_usable: ofUsable((net) => usableAt(net, 1n)),
  previous_usable: ofUsable((net) => usableAt(net, -1n)),
  peer,
  revdns: reverseName,
  type: ({ ip, first, size }) => (size === 1n || ip !== first ? 'address' : 'network'),
  version: ({ version }) => BigInt(version),
  wrap: (net, written) =>
    net.version === 4 ? written : `[${net.address()}]${net.hasPrefix ? `/${net.prefix}` : ''}`,
  'link-local': keptIf((net) => isIn(LINK_LOCAL, alone(net))),
  'loopback lo': keptIf((net) => isIn(LOOPBACK, alone(net))),
  multicast: keptIf((net) => isIn(MULTICAST, net)),
  unicast: keptIf((net) => !isIn(MULTICAST, net)),
  private: keptIf((net) => isIn(PRIVATE, net)),
  public: keptIf((net) => !isIn(`${MULTICAST} ${PRIVATE} ${LOOPBACK}`, alone(net)) && !isMask(net)),
};

const BY_NAME = new Map(
  Object.entries(QUERIES).flatMap(([names, query]) =>
    names.split(' ').map((name) => [name, query]),
  ),
);

/** A query is a name, the index of an address, or a network to be inside. */
export function answer(network: Network, query: string, written: string): Value {
  const named = BY_NAME.get(query);
  if (named) return named(network, written);
  const isIndex = /^-?\d+$/.test(query);
  if (query === '' || (isIndex && network.size === 1n))
    return network.hasPrefix ? network.cidr() : network.address();
  if (isIndex) {
    const index = BigInt(query);
    return (
      index < network.size &&
      -index <= network.size &&
      network.cidr(index < 0n ? network.last + 1n + index : network.first + index)
    );
  }
  const around = parseNetwork(query) ?? fail(`the ipaddr query '${query}' is not available`);
  return around.contains(network) ? written : null;
}
