import type { TokenKind } from '../../../contract/logs';
import { LF, ZERO } from '../../entries/bytes';
import { KINDS, tintOf, Tokenizer } from './tokenizer';

/** The terminal's own colours, which its theme keeps legible. A plain value gets none. */
const COLORS: Partial<Record<TokenKind, string>> = {
  url: '34',
  path: '34',
  key: '90',
  quantity: '36',
  string: '32',
  method: '35',
  frame: '90',
  warning: '33',
  error: '31',
};
/** By a status's first digit. */
const STATUS_COLORS = ['', '32', '32', '36', '33', '31'];
/** Those of the 256 that read on a light and on a dark background. */
const TINTS = [30, 32, 35, 37, 62, 64, 69, 98, 100, 128, 130, 133, 136, 162, 166, 168];

/** A code has room for this many bytes, and is copied whole whatever its length. */
const CODE_BYTES = 12;
/** So much is coloured at a time, which stays in the processor's cache. */
const SLICE_BYTES = 64 * 1024;

const CODES = [
  '39',
  ...KINDS.map((kind) => COLORS[kind] ?? ''),
  ...STATUS_COLORS,
  ...TINTS.map((tint) => `38;5;${tint}`),
].map((color) => (color ? `\x1b[${color}m` : ''));
const [RESET, FIRST_KIND] = [0, 1];
const FIRST_STATUS = FIRST_KIND + KINDS.length;
const FIRST_TINT = FIRST_STATUS + STATUS_COLORS.length;
const CODE_LENGTHS = Uint8Array.from(CODES, ({ length }) => length);
const CODE_WORDS = new DataView(
  Uint8Array.from(Buffer.from(CODES.map((code) => code.padEnd(CODE_BYTES)).join(''))).buffer,
);
const [ADDRESS, ID, STATUS] = (['address', 'id', 'status'] as const).map((kind) =>
  KINDS.indexOf(kind),
);

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Adds colour codes to lines of text, and changes nothing else. */
export class Highlighter {
  readonly #tokenizer = new Tokenizer();
  #output = Buffer.alloc(0);
  #target = viewOf(this.#output);
  #length = 0;
  #input: Uint8Array = this.#output;
  #source = this.#target;
  /** How much of the input has been copied. */
  #copied = 0;

  /** The result holds until the next call. Text after the last line feed stays as it is. */
  highlight(text: Buffer): Buffer {
    this.#length = 0;
    const end = text.lastIndexOf(LF) + 1;
    for (let from = 0, to; from < end; from = to) {
      to = text.indexOf(LF, Math.min(from + SLICE_BYTES, end - 1)) + 1;
      this.#paint(text.subarray(from, to));
    }
    this.#reserve(text.length - end);
    return this.#output.subarray(0, this.#length + text.copy(this.#output, this.#length, end));
  }

  #paint(lines: Buffer): void {
    this.#tokenizer.scan(lines);
    const { length } = this.#tokenizer;
    this.#reserve(lines.length + length * CODE_BYTES);
    [this.#input, this.#source, this.#copied] = [lines, viewOf(lines), 0];
    for (let at = 0; at < length;) at = this.#token(at, RESET);
    this.#copyTo(lines.length);
  }

  /** Writes a token and those within it, and returns the place of the next. */
  #token(at: number, outer: number): number {
    const { tokens, length } = this.#tokenizer;
    const from = tokens[at]!;
    const to = tokens[at + 1]!;
    const code = this.#codeOf(from, to, tokens[at + 2]!);
    let next = at + 3;
    if (CODE_LENGTHS[code] === 0) return next;
    this.#copyTo(from);
    this.#write(code);
    while (next < length && tokens[next]! < to) next = this.#token(next, code);
    this.#copyTo(to);
    this.#write(outer);
    return next;
  }

  #codeOf(from: number, to: number, kind: number): number {
    if (kind === ADDRESS || kind === ID)
      return FIRST_TINT + (tintOf(this.#input, from, to) % TINTS.length);
    return kind === STATUS ? FIRST_STATUS + this.#input[from]! - ZERO : FIRST_KIND + kind;
  }

  #write(code: number): void {
    const target = this.#target;
    const length = this.#length;
    for (let at = 0; at < CODE_BYTES; at += 4)
      target.setInt32(length + at, CODE_WORDS.getInt32(code * CODE_BYTES + at, true), true);
    this.#length = length + CODE_LENGTHS[code]!;
  }

  /** The runs are too short to repay a call into the native copy. */
  #copyTo(end: number): void {
    const source = this.#source;
    const target = this.#target;
    const shift = this.#length - this.#copied;
    let at = this.#copied;
    for (const last = Math.min(end, this.#input.length - 4); at < last; at += 4)
      target.setInt32(at + shift, source.getInt32(at, true), true);
    for (; at < end; at++) target.setUint8(at + shift, source.getUint8(at));
    this.#length = end + shift;
    this.#copied = end;
  }

  #reserve(bytes: number): void {
    const needed = this.#length + bytes + CODE_BYTES;
    if (needed <= this.#output.length) return;
    const larger = Buffer.allocUnsafeSlow(needed * 2);
    this.#output.copy(larger, 0, 0, this.#length);
    [this.#output, this.#target] = [larger, viewOf(larger)];
  }
}
