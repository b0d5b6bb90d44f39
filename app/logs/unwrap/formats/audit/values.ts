import { isUtf8 } from 'node:buffer';

/** The kernel quotes these, or writes them as hex if they have a space, a quote or odd bytes. */
const TEXT_KEYS = new Set(
  `acct cgroup cmd comm cwd data device dir exe file grp invalid_context key name new_group ocomm
  path proctitle profile root_dir srcname sw target vm watch`.split(/\s+/),
);
/** Elsewhere than in EXECVE, these are a call's numbers. */
const ARGUMENT = /^a\d+(?:\[\d+\])?$/;
const HEX = /^(?:[0-9A-F]{2})+$/;
const [AF_UNIX, AF_INET, AF_INET6] = [1, 2, 10];

const pairsWith = (...keys: string[]) =>
  new RegExp(`(?<=^| )(${[...TEXT_KEYS, ...keys].join('|')})=([0-9A-F]+)(?= |$)`, 'g');
const [CODED, CODED_IN_EXECVE] = [pairsWith('saddr'), pairsWith(ARGUMENT.source.slice(1, -1))];

/** Finds the pairs that `decodeValue` may change, as key and value. */
export const codedPairs = (type: string) => (type === 'EXECVE' ? CODED_IN_EXECVE : CODED);

function textOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const spell = (char: string) => `\\x${char.charCodeAt(0).toString(16)}`;
  return bytes.toString('latin1').replace(/[\x80-\xff]/g, spell);
}

/** A `struct sockaddr` of a little-endian machine. */
function addressOf(bytes: Buffer): string | undefined {
  const family = bytes.length > 2 ? bytes.readUInt16LE() : 0;
  if (family === AF_UNIX) return textOf(bytes.subarray(2)).replace(/^\0/, '@').split('\0')[0];
  if (family === AF_INET && bytes.length >= 8)
    return `${bytes.subarray(4, 8).join('.')}:${bytes.readUInt16BE(2)}`;
  if (family !== AF_INET6 || bytes.length < 24) return undefined;
  const groups = bytes.toString('hex', 8, 24).replace(/.{4}(?!$)/g, '$&:');
  return `${new URL(`http://[${groups}]`).host}:${bytes.readUInt16BE(2)}`;
}

/** A value that was written without quotes, as text if it is hex that stands for some. */
export function decodeValue(type: string, key: string, value: string): string {
  const coded = TEXT_KEYS.has(key) || key === 'saddr' || (type === 'EXECVE' && ARGUMENT.test(key));
  if (!coded || !HEX.test(value)) return value;
  const bytes = Buffer.from(value, 'hex');
  if (key === 'saddr') return addressOf(bytes) ?? value;
  const text = textOf(bytes);
  if (key === 'proctitle') return text.replaceAll('\0', ' ').trimEnd();
  return key === 'key' ? text.replaceAll('\x01', ',') : text;
}
