// The common filters of the collection ansible.utils.
import { fail } from '../../errors';
import { expectInt, expectString, itemsOf, Undefined, type Value } from '../../values/model';
import { isTrue } from '../../values/sequences';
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
  hwaddr: takes('query?', hwaddr),
  macaddr: takes('query?', hwaddr),
};
