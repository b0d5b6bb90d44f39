import { isIPv6 } from 'node:net';
import { fail } from '../../errors';
import { bitLength } from '../../values/numbers';

export type Version = 4 | 6;

const WIDTHS = { 4: 32, 6: 128 };
const ones = (count: number) => (1n << BigInt(count)) - 1n;
const groupsOf = (value: bigint, count: number, bits: number) =>
  Array.from({ length: count }, (_, at) => (value >> BigInt(bits * (count - 1 - at))) & ones(bits));

/** As `inet_ntop` writes it. */
export function formatAddress(value: bigint, version: Version): string {
  if (value < 0n || value > ones(WIDTHS[version])) fail('the result is not an address');
  if (version === 4) return groupsOf(value, 4, 8).join('.');
  const high = value >> 32n;
  if (high === 0xffffn || (high === 0n && value > 0xffffn)) {
    return `::${high === 0n ? '' : 'ffff:'}${formatAddress(value & ones(32), 4)}`;
  }
  const text = groupsOf(value, 8, 16)
    .map((group) => group.toString(16))
    .join(':');
  const zeros = [...text.matchAll(/(?:^|:)0(?::0)+(?::|$)/g)];
  const count = (run: string) => run.replaceAll(':', '').length;
  const [longest] = zeros.sort((a, b) => count(b[0]) - count(a[0]));
  return longest
    ? `${text.slice(0, longest.index)}::${text.slice(longest.index + longest[0].length)}`
    : text;
}

/** Python's netaddr fills up a short IPv4 address: `10.1` is 10.1.0.0. */
function parseAddress(text: string): [bigint, Version] | undefined {
  if (/^\d+(\.\d+){0,3}$/.test(text)) {
    const octets = [...text.split('.'), '0', '0', '0'].slice(0, 4).map(BigInt);
    return octets.some((octet) => octet > 255n)
      ? undefined
      : [octets.reduce((all, one) => (all << 8n) | one), 4];
  }
  if (!text.includes(':') || text.includes('%') || !isIPv6(text)) return undefined;
  const asGroups = (dotted: string) =>
    groupsOf(parseAddress(dotted)?.[0] ?? 0n, 2, 16)
      .map((group) => group.toString(16))
      .join(':');
  const [before = [], after = []] = text
    .replace(/\d+\..*/, asGroups)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [
    ...before,
    ...Array<string>(8 - before.length - after.length).fill('0'),
    ...after,
  ];
  return [BigInt(`0x${groups.map((group) => group.padStart(4, '0')).join('')}`), 6];
}

/** A prefix length, a netmask or a hostmask. */
function parsePrefix(text: string, version: Version): number | undefined {
  const width = WIDTHS[version];
  if (/^\d+$/.test(text)) return Number(text) <= width ? Number(text) : undefined;
  const [mask, ofVersion] = parseAddress(text) ?? [];
  if (mask === undefined || ofVersion !== version) return undefined;
  const hostmask = [mask ^ ones(width), mask].find((bits) => (bits & (bits + 1n)) === 0n);
  return hostmask === undefined ? undefined : width - bitLength(hostmask);
}

/** An address with the length of its network's prefix. */
export class Network {
  readonly width: number;
  readonly size: bigint;
  readonly first: bigint;
  readonly last: bigint;

  /** @param hasPrefix Whether the prefix was written. */
  constructor(
    readonly ip: bigint,
    readonly version: Version,
    readonly prefix = WIDTHS[version],
    readonly hasPrefix = false,
  ) {
    this.width = WIDTHS[version];
    this.size = 1n << BigInt(this.width - prefix);
    this.first = ip - (ip % this.size);
    this.last = this.first + this.size - 1n;
  }

  address(value = this.ip): string {
    return formatAddress(value, this.version);
  }
  cidr(value = this.ip): string {
    return `${this.address(value)}/${this.prefix}`;
  }
  netmask(): string {
    return this.address(ones(this.width) ^ (this.size - 1n));
  }
  hostmask(): string {
    return this.address(this.size - 1n);
  }
  /** The first and last address that a host may have; undefined for a single address. */
  usable(): [bigint, bigint] | undefined {
    if (this.size === 1n) return undefined;
    return this.size === 2n ? [this.first, this.last] : [this.first + 1n, this.last - 1n];
  }
  contains(other: Network): boolean {
    return other.version === this.version && other.first >= this.first && other.last <= this.last;
  }
}

/** Reads an address or a network, also one that is written as a number. */
export function parseNetwork(text: string, version?: Version): Network | undefined {
  const [address = '', prefixText, extra] = text.split('/');
  let parsed = parseAddress(address);
  if (/^\d+$/.test(address) && (prefixText === undefined || !parsed)) {
    const value = BigInt(address);
    const needsSix =
      value > ones(32) || (prefixText === undefined ? version === 6 : Number(prefixText) > 32);
    parsed = value > ones(128) ? undefined : [value, needsSix ? 6 : 4];
  }
  if (!parsed || extra !== undefined) return undefined;
  if (prefixText === undefined) return new Network(...parsed);
  const prefix = parsePrefix(prefixText, parsed[1]);
  return prefix === undefined ? undefined : new Network(...parsed, prefix, true);
}
