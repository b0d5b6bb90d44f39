import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import type { Source } from '../../contract/small-tools/declare';
import { Failure } from '../../platform/errors';
import { decodeText, encodeText, isLossless, readLimited } from '../../platform/text/decode';
import type { Edit } from './edits';

export const MIB = 2 ** 20;
/** For tools that hold their whole input in memory. */
export const MAX_TEXT_BYTES = 64 * MIB;

/** As in an XML declaration, a meta tag or a coding comment. */
const NAMES_ENCODING = /^[^]{0,1024}?(?:charset|coding)\s*[=:]\s*["']?(?!utf-?8)\w/i;

/** One file, stdin, or pasted text. */
export interface Input {
  name: string;
  /** Only a file has one. */
  path?: string;
  bytes: Buffer;
}

export function nameOf(path: string): string {
  return path === '-' ? 'stdin' : path;
}

export async function readInputs(source: Source | undefined, maxBytes: number): Promise<Input[]> {
  if (!source || 'host' in source) throw new Failure('there is nothing to read');
  if ('text' in source) return [{ name: 'the pasted text', bytes: Buffer.from(source.text) }];
  const inputs: Input[] = [];
  for (const path of source.paths) {
    const bytes = await readLimited(path, maxBytes);
    inputs.push({ name: nameOf(path), path: path === '-' ? undefined : path, bytes });
  }
  return inputs;
}

export async function readInput(source: Source | undefined, maxBytes: number): Promise<Input> {
  const [input, another] = await readInputs(source, maxBytes);
  if (!input || another) throw new Failure('give one file');
  return input;
}

export async function textOf({ bytes, name }: Input): Promise<string> {
  return (await decodeText(bytes, name)).text;
}

/** The bytes of a file, or of stdin for `-`, however many there are. */
export async function* streamBytes(path: string): AsyncGenerator<Buffer> {
  if (path !== '-' && (await fs.stat(path)).isDirectory())
    throw new Failure(`${path}: is a folder`);
  const stream = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: MIB });
  yield* stream as AsyncIterable<Buffer>;
}

export interface Transformed {
  before: string;
  after: string;
  /** The new text to print: UTF-8, unless it names its own encoding or is valid in none. */
  output: string | Buffer;
  /** Absent unless the input is a file that would change. */
  edit?: Edit;
}

/** Changes the text of an input so that its encoding and every byte not meant to change survive. */
export async function transform(
  input: Input,
  change: (text: string) => string,
): Promise<Transformed> {
  const { name, path, bytes } = input;
  const { text, encoding } = await decodeText(bytes, name);
  // Decoding loses bytes that are invalid. Latin-1 has none such, and leaves ASCII where it is.
  const exact = await isLossless({ text, encoding }, bytes);
  if (!exact && /^utf-(16|32)/.test(encoding.name))
    throw new Failure(`${name}: not valid ${encoding.name}`);
  const before = exact ? text : bytes.toString('latin1', encoding.bom);
  const after = change(before);
  const encoded = exact
    ? await encodeText({ text: after, encoding }, name)
    : Buffer.concat([bytes.subarray(0, encoding.bom), Buffer.from(after, 'latin1')]);
  return {
    before,
    after,
    output: exact && !NAMES_ENCODING.test(text) ? after : encoded,
    edit:
      path === undefined || after === before ? undefined : { path, before: bytes, after: encoded },
  };
}

export async function transformAll(
  source: Source | undefined,
  change: (text: string) => string,
): Promise<Transformed[]> {
  const inputs = await readInputs(source, MAX_TEXT_BYTES);
  return Promise.all(inputs.map((input) => transform(input, change)));
}
