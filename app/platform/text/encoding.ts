import { isUtf8 } from 'node:buffer';

export interface Encoding {
  /** A lower-case name that iconv-lite knows: `utf-8`, `utf-16le`, `windows-1252`… */
  name: string;
  /** The length of the byte-order mark in bytes, or 0. */
  bom: number;
}

const MARKS: [name: string, bytes: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** In UTF-16, every ASCII character leaves a NUL on one side of its pair and none on the other. */
function unmarkedUtf16(sample: Uint8Array): string | undefined {
  if (!sample.includes(0)) return undefined;
  let little = 0;
  let big = 0;
  let pairs = 0;
  const isText = (byte = 0) =>
    byte >= 0x20 ? byte < 0x7f : byte === 9 || byte === 10 || byte === 13;
  for (let at = 0; at + 1 < Math.min(sample.length, 8192); at += 2) {
    const [first, second] = [sample[at], sample[at + 1]];
    if (first || second) pairs++;
    if (second === 0 && isText(first)) little++;
    if (first === 0 && isText(second)) big++;
  }
  if (Math.max(little, big) < Math.max(2, pairs / 4)) return undefined;
  if (little > big * 8) return 'utf-16le';
  return big > little * 8 ? 'utf-16be' : undefined;
}

/** UTF-8 with a few broken bytes is still UTF-8; in a legacy code page nearly all are broken. */
function mostlyUtf8(sample: Uint8Array): boolean {
  if (isUtf8(sample)) return true;
  // `stream` holds back a character that the sample's end cuts in two.
  const text = new TextDecoder().decode(sample, { stream: sample.length >= 4096 });
  const broken = text.match(/\uFFFD/g)?.length ?? 0;
  const whole = text.match(/[\u0080-\uFFFC]/g)?.length ?? 0;
  return whole >= broken;
}

/** Finds the encoding of a file from its first bytes; 64 KiB are plenty. */
export async function detectEncoding(sample: Uint8Array): Promise<Encoding> {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => sample[at] === byte));
  if (marked) return { name: marked[0], bom: marked[1].length };
  const name = unmarkedUtf16(sample) ?? (mostlyUtf8(sample) ? 'utf-8' : undefined);
  return { name: name ?? (await (await import('./code-page')).guessCodePage(sample)), bom: 0 };
}

/** Whether the bytes are not text at all. Runs of NULs, as a crash leaves in a log, do not count. */
export function looksBinary(sample: Uint8Array, encoding: Encoding): boolean {
  if (encoding.name.startsWith('utf-32')) return false;
  const bytes = Buffer.from(sample.buffer, sample.byteOffset, Math.min(sample.length, 8192));
  const wide =
    encoding.name.startsWith('utf-16') && Buffer.from(bytes.subarray(0, bytes.length & ~1));
  // Half of a surrogate pair, or a private character, is as odd as a control code.
  const decoded = wide
    ? (encoding.name.endsWith('be') ? wide.swap16() : wide)
        .toString('utf16le')
        .replace(/[\p{Cs}\p{Co}\p{Cn}]/gu, '\x01')
    : bytes.toString('latin1');
  const text = decoded.replace(/\0+/g, '\0');
  // eslint-disable-next-line no-control-regex -- control codes that text has no use for
  const odd = text.match(/[\0-\x06\x0e-\x1a\x1c-\x1f]/g)?.length ?? 0;
  return odd > 3 && odd > text.length / 16;
}
