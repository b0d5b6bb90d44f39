import type { Block, Fact } from '../../../contract/small-tools/report';
import {
  coverRange,
  firstOf,
  formatAddress,
  formatNetwork,
  lastOf,
  parseAddress,
  parseNetwork,
  purposeOf,
  sizeOf,
  type Network,
} from '../networks';
import { asAligned, asLines, counted, FieldError, type Outcome, type ValuesOf } from '../tool';

const MOST_SPLIT_BITS = 16;
const SHOWN_NETWORKS = 512;
const LABELS = {
  address: 'Address',
  network: 'Network',
  netmask: 'Netmask',
  wildcard: 'Wildcard',
  broadcast: 'Broadcast',
  firstHost: 'First host',
  lastHost: 'Last host',
  hosts: 'Hosts',
  kind: 'Kind',
};

function describe(
  network: Network,
): Partial<typeof LABELS> &
  Record<'network' | 'firstHost' | 'lastHost' | 'hosts' | 'kind', string> {
  const { bits, prefix } = network;
  const written = (value: bigint) => formatAddress({ value, bits });
  const [first, last, size] = [firstOf(network), lastOf(network), sizeOf(network)];
  // IPv6 has no broadcast address, and nor has a /31 (RFC 3021).
  const reserved = bits === 32 && prefix < 31 ? 1n : 0n;
  const kinds = new Set([first, last].map((value) => purposeOf({ value, bits })));
  return {
    address: written(network.value),
    network: formatNetwork(network),
    netmask: written((1n << BigInt(bits)) - size),
    wildcard: bits === 32 ? written(size - 1n) : undefined,
    broadcast: reserved ? written(last) : undefined,
    firstHost: written(first + reserved),
    lastHost: written(last - reserved),
    hosts: String(size - 2n * reserved),
    kind: kinds.size === 1 ? [...kinds].join() : 'of several kinds',
  };
}

function bitsBlock({ value, bits, prefix }: Network): Block {
  const dotted = value
    .toString(2)
    .padStart(bits, '0')
    .replace(/.{8}(?!$)/g, '$&.');
  const edge = prefix + Math.floor(Math.max(prefix - 1, 0) / 8);
  const spans = [
    { text: dotted.slice(0, edge), style: 'match' as const },
    { text: dotted.slice(edge) },
  ];
  return { kind: 'text', title: `${prefix} bits of network, ${bits - prefix} of host`, spans };
}

function ofNetwork(network: Network): Outcome {
  const data = describe(network);
  const facts = Object.entries(LABELS).flatMap(([key, label]): Fact[] => {
    const value = data[key as keyof typeof LABELS];
    return value ? [{ label, value }] : [];
  });
  const detail = `${counted(BigInt(data.hosts), 'host')}, ${data.kind}`;
  return {
    output: asAligned(facts),
    gist: `${data.firstHost} to ${data.lastHost} · ${detail}`,
    data,
    view: () => [
      { kind: 'headline', text: data.network, detail },
      { kind: 'facts', facts },
      ...(network.bits === 32 ? [bitsBlock(network)] : []),
    ],
  };
}

function ofSeveral(networks: Network[]): Outcome {
  const names = networks.map(formatNetwork);
  const rows = networks
    .slice(0, SHOWN_NETWORKS)
    .map(describe)
    .map(({ network, firstHost, lastHost, hosts }) => [network, firstHost, lastHost, hosts]);
  const columns = [LABELS.network, LABELS.firstHost, LABELS.lastHost, LABELS.hosts];
  return {
    output: asLines(names),
    gist: names.join(', '),
    data: names,
    view: () => [
      { kind: 'headline', text: counted(names.length, 'network') },
      { kind: 'table', columns, rows, total: names.length },
    ],
  };
}

function parseRange(from: string, to: string): Network[] {
  const [first, last] = [parseAddress(from, 'network'), parseAddress(to, 'network')];
  if (first.bits === last.bits && first.value <= last.value) return coverRange(first, last.value);
  throw new FieldError('network', 'a range goes from an address up to another of its family');
}

function splitInto(network: Network, prefix: number): Network[] {
  const most = Math.min(network.prefix + MOST_SPLIT_BITS, network.bits);
  if (prefix < network.prefix || prefix > most)
    throw new FieldError('split', `give a length from ${network.prefix} to ${most}`);
  const size = sizeOf({ ...network, prefix });
  return Array.from({ length: 2 ** (prefix - network.prefix) }, (_, index) => ({
    bits: network.bits,
    prefix,
    value: firstOf(network) + BigInt(index) * size,
  }));
}

export function run({ network, mask, contains, split }: ValuesOf<'subnet'>): Outcome {
  const [, from, to = ''] = /^([^\s%-]+)\s*[-–]\s*(\S+)$/.exec(network.trim()) ?? [];
  if (from && (split ?? mask) !== undefined)
    throw new FieldError('network', 'a range has no mask, and cannot be split');
  const whole = from ? undefined : parseNetwork(`${network} ${mask ?? ''}`, 'network');
  const networks = whole
    ? split === undefined
      ? [whole]
      : splitInto(whole, split)
    : parseRange(from ?? '', to);
  const outcome = whole && split === undefined ? ofNetwork(whole) : ofSeveral(networks);
  if (contains === undefined) return outcome;
  const asked = parseNetwork(contains, 'contains');
  const outer = whole ? [whole] : networks;
  const holds = (value: bigint) =>
    outer.some((one) => one.bits === asked.bits && firstOf(one) <= value && value <= lastOf(one));
  const inside = holds(firstOf(asked)) && holds(lastOf(asked));
  const text = `${contains.trim()} is ${inside ? '' : 'not '}in ${whole ? formatNetwork(whole) : network.trim()}`;
  return {
    output: `${text}\n`,
    data: { contains: inside },
    view: async () => [
      { kind: 'headline', text, tone: inside ? 'ok' : 'danger' },
      ...((await outcome.view?.()) ?? []).slice(1),
    ],
    status: inside ? 0 : 1,
  };
}
