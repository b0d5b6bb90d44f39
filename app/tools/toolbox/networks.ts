import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { FieldError, visible } from './tool';

/** An address as a number of 32 or 128 bits. */
export interface Address {
  value: bigint;
  bits: number;
}

/** A network, with the address in it that was given. */
export interface Network extends Address {
  prefix: number;
}

/** Node judges what is an address: the library would take 010.1 for one, in octal. */
export function parseAddress(typed: string, field: string): Address {
  const text = typed.trim().replace(/^\[|%.*|\]$/g, '');
  if (!isIP(text))
    throw new FieldError(field, `"${visible(typed)}" is not an IPv4 or IPv6 address`);
  const bytes = Buffer.from(ipaddr.parse(text).toByteArray());
  return { value: BigInt(`0x${bytes.toString('hex')}`), bits: bytes.length * 8 };
}

function libraryAddress({ value, bits }: Address) {
  return ipaddr.fromByteArray([...Buffer.from(value.toString(16).padStart(bits / 4, '0'), 'hex')]);
}

export function formatAddress(address: Address): string {
  const parsed = libraryAddress(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.toRFC5952String() : parsed.toString();
}

/** What the address is set aside for: "private", "link local". */
export function purposeOf(address: Address): string {
  const range = libraryAddress(address).range();
  return range === 'unicast' ? 'public' : range.replace(/(?<=[a-z])[A-Z]/g, ' $&').toLowerCase();
}

export const sizeOf = ({ bits, prefix }: Network): bigint => 1n << BigInt(bits - prefix);
export const firstOf = (network: Network): bigint =>
  network.value - (network.value % sizeOf(network));
export const lastOf = (network: Network): bigint => firstOf(network) + sizeOf(network) - 1n;

export function formatNetwork(network: Network): string {
  return `${formatAddress({ ...network, value: firstOf(network) })}/${network.prefix}`;
}

/** From a length, a mask, a mask in hex as ifconfig prints it, or a router's wildcard mask. */
function parsePrefix(text: string, bits: number, field: string): number {
  if (/^\d+$/.test(text)) {
    if (Number(text) <= bits) return Number(text);
    throw new FieldError(field, `a prefix is from 0 to ${bits} bits long`);
  }
  const mask = /^0x[\da-f]{8}$/i.test(text)
    ? { value: BigInt(text), bits: 32 }
    : parseAddress(text, field);
  const [, ones, zeros] =
    /^(?:(1*)0*|(0+)1+)$/.exec(mask.value.toString(2).padStart(bits, '0')) ?? [];
  const leading = ones ?? zeros;
  if (leading !== undefined && mask.bits === bits) return leading.length;
  throw new FieldError(field, `${text} is not a mask: its ones must stand together`);
}

export function parseNetwork(typed: string, field: string): Network {
  const words = typed
    .trim()
    .replace(/^inet6? /, '')
    .split(/\s*\/\s*|\s+(?:(?:net)?mask\s+)?/);
  const [written = '', mask, extra] = words;
  if (extra !== undefined || mask === '')
    throw new FieldError(field, 'give one network, as in 10.0.0.0/24');
  const address = parseAddress(written, field);
  return {
    ...address,
    prefix: mask === undefined ? address.bits : parsePrefix(mask, address.bits, field),
  };
}

/** The fewest networks that hold exactly the addresses from `first` to `last`. */
export function coverRange(first: Address, last: bigint): Network[] {
  const networks: Network[] = [];
  for (let { value } = first; value <= last;) {
    const network = { value, bits: first.bits, prefix: 0 };
    while (firstOf(network) !== value || lastOf(network) > last) network.prefix++;
    networks.push(network);
    value += sizeOf(network);
  }
  return networks;
}
