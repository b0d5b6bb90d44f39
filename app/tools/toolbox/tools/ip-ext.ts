import { isIPv4, isIPv6 } from 'node:net';
import type { Block } from '../../../contract/small-tools/report';
import { asLines, FieldError, type Outcome, type ValuesOf } from '../tool';

/** fgtk names the conversion first. Here the address tells which one is meant. */
const ACTIONS = ['ipv6-lladdr', 'ipv6-dns'];
const NAME_ACTION = 'ipv6-name';
const DEFAULT_PREFIX = 'fd00::/64';
const MAC =
  /^(?:[\da-f]{1,2}([:-])(?:[\da-f]{1,2}\1){4}[\da-f]{1,2}|[\da-f]{4}(?:\.[\da-f]{4}){2}|[\da-f]{12})$/i;
const LABELS = {
  linkLocal: 'Link-local IPv6',
  expanded: 'In full',
  reverse: 'Reverse DNS',
  mac: 'Made from MAC',
};

type Values = ValuesOf<'ip-ext'>;
type Conversion = { address: string; reverse: string } & Partial<typeof LABELS>;

/** The shortest form, as RFC 5952 has it. */
function compress(address: string): string {
  return new URL(`http://[${address}]`).hostname.slice(1, -1);
}

function hexDigitsOf(ipv6: string): string {
  const [head = '', tail = ''] = compress(ipv6)
    .split('::')
    .map((half) =>
      half
        .split(':')
        .map((group) => group.padStart(4, '0'))
        .join(''),
    );
  return head + tail.padStart(32 - head.length, '0');
}

function grouped(digits: string, size: number): string {
  return digits.match(new RegExp(`.{${size}}`, 'g'))?.join(':') ?? '';
}

function reverseName(digits: string): string {
  return `${digits.split('').reverse().join('.')}.ip6.arpa`;
}

/** An interface identifier has the "locally administered" bit of its MAC inverted (RFC 4291). */
function flipLocalBit(digits: string): string {
  return (parseInt(digits.slice(0, 2), 16) ^ 2).toString(16).padStart(2, '0') + digits.slice(2);
}

function hexDigitsOfMac(address: string): string {
  return address
    .split(/[:.-]/)
    .map((part) => part.padStart(2, '0'))
    .join('')
    .toLowerCase();
}

function fromMac(address: string): Conversion {
  const mac = hexDigitsOfMac(address);
  const digits = `fe80${flipLocalBit(`${mac.slice(0, 6)}fffe${mac.slice(6)}`).padStart(28, '0')}`;
  return { address, linkLocal: compress(grouped(digits, 4)), reverse: reverseName(digits) };
}

function fromIpv6(address: string, bare: string): Conversion {
  const digits = hexDigitsOf(bare);
  const mac =
    digits.slice(22, 26) === 'fffe'
      ? grouped(flipLocalBit(digits.slice(16, 22) + digits.slice(26)), 2)
      : undefined;
  return { address, expanded: grouped(digits, 4), reverse: reverseName(digits), mac };
}

function convert(address: string): Conversion {
  if (MAC.test(address)) return fromMac(address);
  // `ip addr` adds a prefix length, and a URL brackets and a zone.
  const bare = address
    .replace(/\/\d+$/, '')
    .replace(/^\[(.*)\]$/, '$1')
    .replace(/%.+/, '');
  if (isIPv6(bare)) return fromIpv6(address, bare);
  if (isIPv4(bare))
    return { address, reverse: `${bare.split('.').reverse().join('.')}.in-addr.arpa` };
  throw new FieldError('addresses', `"${address}" is not a MAC, IPv4 or IPv6 address`);
}

function factsOf(conversion: Conversion): Block {
  const facts = Object.entries(LABELS).flatMap(([key, label]) => {
    const value = conversion[key as keyof typeof LABELS];
    return value ? [{ label, value }] : [];
  });
  return { kind: 'facts', title: conversion.address, facts };
}

/** The address under a prefix whose low bits are a name's bytes, or their digest. */
async function fromName(name: string, { prefix, hashed, expand, more }: Values): Promise<string> {
  const [, network = '', length] = /^(.*)\/(\d+)$/.exec(prefix ?? DEFAULT_PREFIX) ?? [];
  const freeBits = 128 - Number(length);
  if (!isIPv6(network) || network.includes('%') || freeBits < 8)
    throw new FieldError(
      'prefix',
      `give an IPv6 network of /120 or more room, as ${DEFAULT_PREFIX}`,
    );
  const room = Math.floor(freeBits / 8);
  const { blake2s } = await import('@noble/hashes/blake2.js');
  const bytes = Buffer.from(hashed ? blake2s(Buffer.from(name), { dkLen: room }) : name);
  if (bytes.length > room) {
    const problem = `"${name}" has ${bytes.length} bytes, and a /${length} has room for ${room}`;
    throw new FieldError('addresses', `${problem}; -b takes a digest instead`, 1);
  }
  const base = (BigInt(`0x${hexDigitsOf(network)}`) >> BigInt(freeBits)) << BigInt(freeBits);
  const digits = (base | BigInt(`0x0${bytes.toString('hex')}`)).toString(16).padStart(32, '0');
  const full = grouped(digits, 4);
  return (expand ? full : compress(full)) + (more ? `/${length}` : '');
}

function lineOf(conversion: Conversion, { djbdns, expand, more }: Values): string {
  const { address, linkLocal, expanded, reverse } = conversion;
  if (linkLocal) {
    const written = expand ? grouped(hexDigitsOf(linkLocal), 4) : linkLocal;
    return more ? `mac: ${grouped(hexDigitsOfMac(address), 2)}\nlladdr: ${written}` : written;
  }
  if (djbdns && expanded) return expanded.replaceAll(':', '');
  return expand && expanded ? expanded : reverse;
}

export async function run(values: Values): Promise<Outcome> {
  const { addresses } = values;
  if (addresses[0] === NAME_ACTION) {
    if (!addresses[1]) throw new FieldError('addresses', `give a name after ${NAME_ACTION}`);
    const made = await Promise.all(addresses.slice(1).map((name) => fromName(name, values)));
    return { output: asLines(made), data: made };
  }
  if (values.hashed || values.prefix !== undefined)
    throw new FieldError(values.hashed ? 'hashed' : 'prefix', `is for ${NAME_ACTION}`);
  const typed = addresses
    .map((word) => word.trim())
    .filter((word) => word && !ACTIONS.includes(word));
  if (typed.length === 0) throw new FieldError('addresses', 'is missing');
  const conversions = typed.map(convert);
  const lines = conversions.map((conversion) => lineOf(conversion, values));
  return { output: asLines(lines), data: conversions, view: () => conversions.map(factsOf) };
}
