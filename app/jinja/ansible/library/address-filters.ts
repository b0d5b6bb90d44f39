// The common filters and tests of the collection ansible.utils.
import { isIP } from 'node:net';
import { fail } from '../../errors';
import { expectInt, expectString, itemsOf, Undefined, type Value } from '../../values/model';
import { isTrue, toList } from '../../values/sequences';
import { lookUp, takes, type Natives } from '../../values/signature';
import { toText } from '../../values/text';
import { answer, usableAt } from './address-queries';
import { Network, parseNetwork, type Version } from './network';

function networkIn(value: Value, version?: Version): Network | undefined {
  if (value instanceof Undefined) value.raise();
  const isGiven = isTrue(value) && (typeof value === 'string' || typeof value === 'bigint');
  return isGiven ? parseNetwork(String(value), version) : undefined;
}

const expectNetwork = (value: Value) =>
  networkIn(value) ?? fail(`'${toText(value)}' is not an address`);
const integerIn = (value: Value) =>
  typeof value === 'string' && /^-?\d+$/.test(value) ? BigInt(value) : expectInt(value);

/** A list keeps the answers that are true. */
function ipaddr(value: Value, query: Value, version?: Version): Value {
  const items = itemsOf(value);
  if (items) return items.map((item) => ipaddr(item, query, version)).filter(isTrue);
  const network = networkIn(value, version);
  if (!network || (version && network.version !== version)) return false;
  return answer(
    network,
    toText(query),
    /^\d+(\/\d+)?$/.test(toText(value)) ? network.cidr() : toText(value),
  );
}

function wrap(value: Value, query: Value = ''): Value {
  const items = itemsOf(value);
  if (items)
    return items.map((item) => (isTrue(ipaddr(item, query)) ? ipaddr(item, 'wrap') : item));
  const found = ipaddr(value, query);
  return isTrue(found) ? ipaddr(found, 'wrap') : value;
}

function ipsubnet(value: Value, query: Value = '', index: Value = null): Value {
  const network = networkIn(value);
  if (!network) return false;
  const { first, version, prefix, width, size } = network;
  const subnet = (ip: bigint, length: number) => {
    const one = new Network(ip, version, length);
    return one.cidr(one.first);
  };
  if (query === '') return subnet(first, prefix);
  if (!/^\d+$/.test(toText(query))) {
    const around = expectNetwork(query);
    if (!around.contains(network)) fail(`${network.cidr()} is not in ${around.cidr()}`);
    return String((first - around.first) / size + 1n);
  }
  const length = Number(toText(query));
  if (length > width) return false;
  const at = integerIn(index ?? 0n);
  if (size === 1n) {
    // An address counts the networks around it, from the widest that was asked for.
    const chosen = Number(at) + (at < 0n ? width : length);
    return chosen >= length && chosen < width
      ? subnet(first, chosen)
      : fail('there is no such network');
  }
  if (length < prefix) fail(`a /${length} does not fit in ${network.cidr()}`);
  const count = 1n << BigInt(length - prefix);
  if (index === null) return String(count);
  return (
    at < count && -at <= count && subnet(first + ((at + count) % count) * (size / count), length)
  );
}

const MAC_SHAPES: Record<string, [digits: number, separator: string]> = {
  bare: [12, ''],
  cisco: [4, '.'],
  linux: [2, ':'],
  unix: [2, ':'],
  eui48: [2, '-'],
  win: [2, '-'],
  pgsql: [6, ':'],
  postgresql: [6, ':'],
  psql: [6, ':'],
};
const hexGroups = (count: number, digits: string, separator: string) =>
  `[\\da-f]{${digits}}(?:${separator}[\\da-f]{${digits}}){${count - 1}}`;
const MAC = new RegExp(
  `^(?:${hexGroups(6, '1,2', '[:-]')}|${hexGroups(3, '1,4', '[:.-]')}|${hexGroups(2, '5,6', '[:-]')}|[\\da-f]{11,12})$`,
  'i',
);

function hwaddr(value: Value, query: Value = ''): Value {
  const [text, name] = [expectString(value), toText(query)];
  if (!MAC.test(text)) {
    return name === '' || name === 'bool' ? null : fail(`'${text}' is not a hardware address`);
  }
  const groups = text.toLowerCase().split(/[:.-]/);
  const hex = groups.map((group) => group.padStart(12 / groups.length, '0')).join('');
  if (name === '' || name === 'bool') return name === 'bool' || text;
  if (name === 'int') return BigInt(`0x${hex}`);
  const [digits, separator] =
    lookUp(MAC_SHAPES, name) ?? fail(`the hwaddr query '${name}' is not available`);
  const written = hex.replace(new RegExp(`.{${digits}}(?!$)`, 'g'), `$&${separator}`);
  if (name === 'unix') return written.replace(/\b0(?=\w)/g, '');
  return separator === '' || separator === '-' ? written.toUpperCase() : written;
}

const usableFilter = (direction: bigint) =>
  takes('offset', (value, offset) => {
    const network = networkIn(value);
    return network ? usableAt(network, direction * integerIn(offset)) : false;
  });

/** The fewest networks that cover the same addresses. */
function merged(networks: Network[]): Network[] {
  const kept: Network[] = [];
  const inOrder = networks.sort(
    (a, b) => a.version - b.version || Number(a.first - b.first) || a.prefix - b.prefix,
  );
  for (let network of inOrder) {
    if (kept.at(-1)?.contains(network)) continue;
    for (let last = kept.at(-1); last?.prefix === network.prefix; last = kept.at(-1)) {
      const both = new Network(last.first, last.version, last.prefix - 1);
      if (last.prefix === 0 || !both.contains(network)) break;
      network = new Network(both.first, both.version, both.prefix);
      kept.pop();
    }
    kept.push(network);
  }
  return kept;
}

function cidrMerge(value: Value, action: Value = 'merge'): Value {
  const networks = toList(value).map(expectNetwork);
  if (action === 'merge') return merged(networks).map((network) => network.cidr());
  if (action !== 'span') fail("the action is 'merge' or 'span'");
  const [one] = networks;
  if (!one || networks.length === 1) return one?.cidr() ?? null;
  for (let { prefix } = one; prefix >= 0; prefix--) {
    const span = new Network(one.ip, one.version, prefix);
    if (networks.every((network) => span.contains(network))) return span.cidr(span.first);
  }
  return fail('IPv4 and IPv6 have no common span');
}

/** The address that a host makes for itself from its hardware address. */
function slaac(value: Value, mac: Value = ''): Value {
  const network = networkIn(value);
  if (network?.version !== 6 || hwaddr(mac, 'bool') === null) return false;
  const hex = toText(hwaddr(mac, 'bare'));
  return network.address(
    network.first + (BigInt(`0x${hex.slice(0, 6)}fffe${hex.slice(6)}`) ^ (2n << 56n)),
  );
}

/** These take only whole addresses, and a network only by its first one. */
const isAddress = (version?: Version, alone = false) =>
  takes('', (value) => {
    const [address = '', prefix] = toText(value).split('/');
    const network =
      isIP(address) && !(alone && prefix !== undefined) ? parseNetwork(toText(value)) : undefined;
    return (
      network !== undefined &&
      network.ip === network.first &&
      (version ?? network.version) === network.version
    );
  });

export const ADDRESS_TESTS: Natives = {
  ip: isAddress(),
  ipv4: isAddress(4),
  ipv6: isAddress(6),
  ip_address: isAddress(undefined, true),
  ipv4_address: isAddress(4, true),
  ipv6_address: isAddress(6, true),
};

export const ADDRESS_FILTERS: Natives = {
  ipaddr: takes('query?', (value, query = '') => ipaddr(value, query)),
  ipv4: takes('query?', (value, query = '') => ipaddr(value, query, 4)),
  ipv6: takes('query?', (value, query = '') => ipaddr(value, query, 6)),
  ipwrap: takes('query?', wrap),
  ipsubnet: takes('query? index?', ipsubnet),
  ipmath: takes('amount', (value, amount) => {
    const network = expectNetwork(value);
    return network.address(network.ip + integerIn(amount));
  }),
  nthhost: takes('query', (value, query) => {
    const [network, index] = [networkIn(value), integerIn(query)];
    if (!network || index >= network.size) return false;
    if (-index > network.size) fail(`${network.cidr()} has no such address`);
    return network.address(index < 0n ? network.last + 1n + index : network.first + index);
  }),
  next_nth_usable: usableFilter(1n),
  previous_nth_usable: usableFilter(-1n),
  network_in_network: takes('test', (value, other) =>
    expectNetwork(value).contains(expectNetwork(other)),
  ),
  network_in_usable: takes('test', (value, other) => {
    const [outer, inner] = [expectNetwork(value), expectNetwork(other)];
    const [first, last] = outer.usable() ?? [outer.ip, outer.ip];
    return inner.first >= first && inner.last <= last;
  }),
  reduce_on_network: takes('network', (value, network) =>
    toList(value).filter((item) => expectNetwork(network).contains(expectNetwork(item))),
  ),
  cidr_merge: takes('action?', cidrMerge),
  slaac: takes('query?', slaac),
  hwaddr: takes('query?', hwaddr),
  macaddr: takes('query?', hwaddr),
};
