// The platform's decoder is for reading, and forgives broken bytes. Text that will be written back
// must give the same bytes again, so this one keeps them or says that it cannot.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { Failure, UsageError } from '../../../platform/errors';
import { detectEncoding, looksBinary } from '../../../platform/text/encoding';
import { fromBytes, toBytes } from '../../../platform/files/name-bytes';
import { NotText } from './read';

const BOM = '\uFEFF';
const SAMPLE_BYTES = 1 << 20;

export interface Codec {
  name: string;
  bom: boolean;
}

export interface Decoded extends Codec {
  /** Without the BOM. In UTF-8, a broken byte is a lone surrogate. */
  text: string;
  guessed: boolean;
  /** Whether encoding the text gives the file's bytes again. */
  exact: boolean;
}

export const isUnicode = (name: string) => name.startsWith('utf-');

/** Reads a name as Python spells it: `utf-8-sig` and plain `utf-16` have a BOM. */
export function parseCodec(typed: string): Codec {
  const [, bits, order, sig] =
    /^utf(8|16|32)([lb]e)?(sig)?$/.exec(typed.toLowerCase().replace(/[-_]/g, '')) ?? [];
  if (bits === '8') return { name: 'utf-8', bom: Boolean(sig) };
  if (bits) return { name: `utf-${bits}${order ?? 'le'}`, bom: Boolean(sig) || !order };
  const name = typed.toLowerCase();
  const isKnown: boolean = iconv.encodingExists(name);
  if (!isKnown || /^(base64|hex|utf)/.test(name))
    throw new UsageError(`unknown encoding "${typed}"`);
  return { name, bom: false };
}

export function describeCodec({ name, bom }: Codec): string {
  return bom ? `${name} with BOM` : name;
}

function decodeAs(bytes: Buffer, name: string): string {
  return name === 'utf-8' ? fromBytes(bytes) : iconv.decode(bytes, name, { stripBOM: false });
}

function encodeAs(text: string, name: string): Buffer {
  return name === 'utf-8' ? toBytes(text) : iconv.encode(text, name);
}

/** In a code page U+FFFD stands for a byte without a meaning, even if it happens to map back. */
function hasMeaninglessByte(text: string, name: string): boolean {
  return !isUnicode(name) && text.includes('\uFFFD');
}

async function detect(bytes: Buffer): Promise<string> {
  // Plain ASCII says nothing about the encoding, so the sample starts near the first other byte.
  const plain = bytes.includes(0) || isUtf8(bytes);
  const firstHigh = plain ? 0 : bytes.findIndex((byte) => byte > 0x7f);
  const start = firstHigh < SAMPLE_BYTES / 2 ? 0 : firstHigh - 1;
  const encoding = await detectEncoding(bytes.subarray(start, start + SAMPLE_BYTES));
  const hasNul = !/^utf-(16|32)/.test(encoding.name) && bytes.includes(0);
  if (hasNul || looksBinary(bytes, encoding)) throw new NotText('is not a text file');
  return encoding.name;
}

function nameFor(bytes: Buffer, typed: string): string {
  const { name, bom } = parseCodec(typed);
  const bigEndian = bytes[0] === 0xfe || (bytes[0] === 0 && bytes[2] === 0xfe);
  return bom && bigEndian ? name.replace(/le$/, 'be') : name;
}

/** Decodes a whole file, as `from` or as what it is found to be. */
export async function decode(bytes: Buffer, from?: string): Promise<Decoded> {
  const name = from ? nameFor(bytes, from) : await detect(bytes);
  const marked = decodeAs(bytes, name);
  const bom = marked.startsWith(BOM);
  const exact =
    name === 'utf-8' || (encodeAs(marked, name).equals(bytes) && !hasMeaninglessByte(marked, name));
  return { name, bom, text: marked.slice(bom ? 1 : 0), guessed: !from && !isUnicode(name), exact };
}

function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** The refusal of a file that does not decode cleanly. */
export function brokenBytes({ text, name, exact, guessed }: Decoded): Failure {
  const at = text.search(exact ? /\p{Cs}/u : /\uFFFD/);
  const where = at < 0 ? 'it' : `line ${lineAt(text, at)}`;
  const advice = guessed ? 'that was a guess, so name its encoding' : 'they would be lost';
  return new Failure(`${where} has bytes that are not ${name}; ${advice}`);
}

export function codePointOf(char: string): string {
  return `U+${(char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Encodes text, and refuses if a character would be lost. */
export function encode(text: string, { name, bom }: Codec): Buffer {
  const marked = bom ? BOM + text : text;
  const bytes = encodeAs(marked, name);
  const survives = (part: string, encoded: Buffer) =>
    decodeAs(encoded, name) === part && !hasMeaninglessByte(part, name);
  if (survives(marked, bytes)) return bytes;
  const lost = [...new Set(text)].find((char) => !survives(char, encodeAs(char, name))) ?? '';
  const where = `line ${lineAt(text, text.indexOf(lost))}`;
  throw new Failure(`${where} has "${lost}" (${codePointOf(lost)}), which ${name} cannot hold`);
}
