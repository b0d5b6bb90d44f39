import fs from 'node:fs';
import iconv from 'iconv-lite';
import { Failure } from '../../../platform/errors';
import { detectEncoding } from '../../../platform/text/encoding';
import { fromBytes, hasStrayBytes, native } from '../../../platform/files/name-bytes';
import { printLines, remark } from '../../../platform/terminal/file-report';
import { isUnicode } from './codec';
import { escapeLine } from './escape';
import { MAX_TEXT_BYTES } from './read';

const CHUNK_BYTES = 1 << 20;

export interface ShowOptions {
  ascii?: boolean;
  binary?: boolean;
  hideNewlines?: boolean;
  errorReplace?: boolean;
}

/** UTF-8 and binary input pass as one character a byte, and are decoded a line at a time. */
async function encodingOf(file: string, sample: Buffer, options: ShowOptions): Promise<string> {
  if (options.binary) return 'utf-8';
  const { name } = await detectEncoding(sample);
  if (!isUnicode(name) && options.errorReplace) return 'utf-8';
  if (name !== 'utf-8')
    remark(file, `read as ${name}${isUnicode(name) ? '' : ', which is a guess'}`);
  return name;
}

function decodeUtf8(line: string, number: number, options: ShowOptions): string {
  const bytes = Buffer.from(line, 'latin1');
  if (options.errorReplace || !hasStrayBytes(fromBytes(bytes))) return bytes.toString();
  throw new Failure(`line ${number} is not UTF-8; -b shows its bytes, and -x replaces them`);
}

/** Prints each line with what is invisible spelled out, as the lines arrive. */
export async function showLines(file: string, options: ShowOptions): Promise<void> {
  const stream =
    file === '-'
      ? process.stdin
      : fs.createReadStream(native(file), { highWaterMark: CHUNK_BYTES });
  let encoding: string | undefined;
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  let [pending, number] = ['', 0];

  async function show(lines: string[]) {
    const shown: string[] = [];
    try {
      for (const raw of lines) {
        number++;
        const line =
          encoding !== 'utf-8' || options.binary ? raw : decodeUtf8(raw, number, options);
        const bare = options.hideNewlines ? line.replace(/\r?\n$|\r$/, '') : line;
        shown.push(escapeLine(bare, Boolean(options.ascii ?? options.binary)));
      }
    } finally {
      await printLines(shown, (line) => line);
    }
  }

  for await (const chunk of stream as AsyncIterable<Buffer>) {
    encoding ??= await encodingOf(file, chunk, options);
    decoder ??= iconv.getDecoder(encoding === 'utf-8' ? 'latin1' : encoding, { stripBOM: false });
    const lines = decoder.write(chunk).split('\n');
    lines[0] = pending + (lines[0] ?? '');
    pending = lines.pop() ?? '';
    await show(lines.map((line) => `${line}\n`));
    if (pending.length > MAX_TEXT_BYTES) throw new Failure('a line is over the limit of 64 MiB');
  }
  pending += decoder?.end() ?? '';
  if (pending) await show([pending]);
}
