import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { ReadStream } from 'node:tty';
import { Failure, reasonOf, UsageError } from '../../platform/errors';
import { fromBytes, native, toBytes } from '../../platform/files/name-bytes';
import { exactArguments } from '../../platform/terminal/exact-arguments';
import { decodeText } from '../../platform/text/decode';

const MAX_LINE_BYTES = 64 * 1024;
const BYTE_ORDER_MARK = /^(efbbbf|fffe|feff)/;
const NEWLINE = 0x0a;

/** Reads byte by byte, because the data may follow the passphrase on one descriptor. */
function readLine(fd: number): Buffer {
  const line = Buffer.alloc(MAX_LINE_BYTES);
  for (let length = 0; length < MAX_LINE_BYTES; length++) {
    const ended = fs.readSync(fd, line, length, 1, null) === 0 || line[length] === NEWLINE;
    if (ended) return line.subarray(0, length);
  }
  throw new Failure('its first line is longer than 64 KiB');
}

async function firstLine(place: string): Promise<string> {
  try {
    const isDescriptor = /^\d+$/.test(place);
    const fd = isDescriptor ? Number(place) : fs.openSync(native(place), 'r');
    let line = readLine(fd);
    if (!isDescriptor) fs.closeSync(fd);
    if (!BYTE_ORDER_MARK.test(line.toString('hex', 0, 3))) return fromBytes(line).trim();
    // In UTF-16 the byte of a newline can be half of another character.
    if (!isDescriptor && fs.statSync(native(place)).isFile()) line = fs.readFileSync(native(place));
    return (await decodeText(line, place)).text.replace(/\n.*/s, '').trim();
  } catch (error) {
    throw new Failure(`cannot read the passphrase from @${place}: ${reasonOf(error)}`);
  }
}

function openTerminal(): ReadStream {
  try {
    return new ReadStream(fs.openSync(process.platform === 'win32' ? 'CONIN$' : '/dev/tty', 'r+'));
  } catch {
    throw new UsageError('there is no terminal to ask for a passphrase; give -k @FILE');
  }
}

/** Asks on the terminal itself, since stdin and stdout may carry the data. Nothing is echoed. */
async function ask(prompts: string[]): Promise<string[]> {
  const input = openTerminal();
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input, output, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const answers: string[] = [];
  try {
    for (const prompt of prompts) {
      process.stderr.write(prompt);
      const answer = await lines.next();
      process.stderr.write('\n');
      if (answer.done) throw new DOMException('no passphrase was given', 'AbortError');
      answers.push(answer.value);
    }
    return answers;
  } finally {
    terminal.close();
    input.destroy();
  }
}

async function readTyped(key: string | undefined, isNew: boolean): Promise<string> {
  if (key === undefined) {
    const [first = '', again = first] = await ask(['Passphrase: ', ...(isNew ? ['Again: '] : [])]);
    if (again !== first) throw new Failure('the passphrases differ');
    return first;
  }
  const [exact = key] = exactArguments([key]);
  if (!exact.startsWith('@')) return exact;
  return exact.startsWith('@@') ? exact.slice(1) : firstLine(exact.slice(1));
}

/** The passphrase that `-k` stands for: itself, `@FILE`, `@DESCRIPTOR` or `@@text`. */
export async function readPassphrase(key: string | undefined, isNew: boolean): Promise<Buffer> {
  const passphrase = await readTyped(key, isNew);
  if (isNew && passphrase === '') throw new UsageError('the passphrase is empty');
  return toBytes(passphrase);
}
