import { decodedOutcome, dumpLines } from '../bytes';
import { MAX_TEXT_BYTES, readInput, textOf } from '../sources';
import { FieldError, visible, type Outcome, type ValuesOf } from '../tool';

const SEPARATORS = { plain: '', spaces: ' ', colons: ':' };
const PIECE_BYTES = 1 << 16;
/** A line of xxd, or of `hexdump -C`: an offset, the bytes, and their characters. */
const DUMP_LINE = /^([\da-f]{7,})(?:: ((?:[\da-f]+ )+) | {2}([\da-f ]+) {2}\|)/i;

function refuse(problem: string): never {
  throw new FieldError('source', problem, 1);
}

/** The digits of a dump. Its offsets tell whether a line is missing, as `*` leaves repeats out. */
function digitsOfDump(lines: string[]): string {
  let digits = '';
  let start: number | undefined;
  for (const [index, line] of lines.entries()) {
    const isLength = index === lines.length - 1 && /^[\da-f]+$/i.test(line);
    const [, offset = line, xxd, canonical] = DUMP_LINE.exec(line) ?? [];
    const bytes = xxd ?? canonical ?? (isLength ? '' : undefined);
    start ??= parseInt(offset, 16);
    if (bytes === undefined || parseInt(offset, 16) !== start + digits.length / 2)
      refuse(`the dump has a gap at line ${index + 1}; "hexdump -Cv" leaves none`);
    digits += bytes.replaceAll(' ', '');
  }
  return digits;
}

function digitsOf(text: string): string {
  if (DUMP_LINE.test(text)) return digitsOfDump(text.split(/\r?\n/));
  // A byte that stands alone may lack its leading zero: 0xa, or 0:1b:2c.
  return text
    .replace(/(?<=0x|\\x|:)([\da-f])(?![\da-fx])|(?<![\da-f])([\da-f])(?=:)/gi, '0$1$2')
    .replace(/\b0x|\\x|[\s,:;%{}[\]"'-]/gi, '');
}

function decodeHex(text: string): Buffer {
  const digits = digitsOf(text.replace(/^\s+|[\r\n]+$/g, ''));
  const stray = /[^\da-f]/iu.exec(digits)?.[0];
  if (stray) refuse(`"${visible(stray)}" is not a hex digit`);
  if (digits.length % 2 === 1) refuse('a byte takes two digits, and one digit is left over');
  return Buffer.from(digits, 'hex');
}

function* encodeHex(bytes: Buffer, separator: string, upper: boolean): Generator<string> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const digits = bytes.toString('hex', at, at + PIECE_BYTES);
    const parted = separator ? digits.replace(/../g, `${separator}$&`) : digits;
    const piece = at === 0 ? parted.slice(separator.length) : parted;
    yield upper ? piece.toUpperCase() : piece;
  }
  yield '\n';
}

/** One write for each line would cost more than making the line. */
function* inBatches(lines: Iterable<string>): Generator<string> {
  let batch = '';
  for (const line of lines) {
    batch += line;
    if (batch.length < PIECE_BYTES) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

export async function run({ direction, source, layout, upper }: ValuesOf<'hex'>): Promise<Outcome> {
  const input = await readInput(source, MAX_TEXT_BYTES);
  if (direction === 'decode') return decodedOutcome(decodeHex(await textOf(input)));
  const output =
    layout === 'dump'
      ? inBatches(dumpLines(input.bytes, upper))
      : encodeHex(input.bytes, SEPARATORS[layout], upper);
  return { output, file: { name: 'encoded.hex' } };
}
