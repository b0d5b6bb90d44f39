import { Failure } from '../../platform/errors';
import { detectEncoding, type Encoding } from '../../platform/text/encoding';
import { whyNotText } from '../source/binary/not-text';
import { ByteQueue, LONG_BYTES, MAX_ENTRY_BYTES } from './byte-queue';
import { cleanBytes } from '../source/clean-text';

export { MAX_ENTRY_BYTES };

/** How a log's bytes are text. */
export interface TextFormat extends Encoding {
  /** Whether lines end in a bare carriage return. */
  bareReturns: boolean;
}

/** Finds a log's text format from its first bytes, and perhaps more from further on. */
export async function detectTextFormat(sample: Buffer): Promise<TextFormat> {
  const encoding = await detectEncoding(sample);
  const refusal = whyNotText(sample, encoding);
  if (refusal) throw new Failure(refusal);
  const returns = sample.indexOf(13) >= 0 && sample.indexOf(13) < sample.lastIndexOf(13);
  return { ...encoding, bareReturns: returns && !sample.includes(10) };
}

/** Whether a log can be read where it lies, without being converted first. */
export function isPlain({ name, bareReturns }: TextFormat): boolean {
  return name === 'utf-8' && !bareReturns;
}

/** What the user should know of a format: a code page can only be guessed. */
export function textNotice({ name }: TextFormat): string | undefined {
  return name.startsWith('utf-') ? undefined : `it is not Unicode, and was read as ${name}`;
}

/** The bytes of a line end, whose length is also the encoding's unit. */
export function lineEndOf({ name, bareReturns }: TextFormat): Buffer {
  const end = Buffer.alloc(name.startsWith('utf-32') ? 4 : name.startsWith('utf-16') ? 2 : 1);
  end[name.endsWith('be') ? end.length - 1 : 0] = bareReturns ? 13 : 10;
  return end;
}

/** Where a character last stands in bytes that start with a whole one, or -1. */
export function lastUnit(bytes: Buffer, unit: Uint8Array): number {
  let at = bytes.lastIndexOf(unit);
  while (at > 0 && at % unit.length !== 0) at = bytes.lastIndexOf(unit, at - 1);
  return at;
}

interface Codec {
  toUtf8(bytes: Buffer): Buffer;
  lengthOf(utf8: Buffer): number;
  /** Besides line ends, where records may end. In a code page, `}` may be half of a character. */
  cuts: string;
}
const UTF8: Codec = { toUtf8: (bytes) => bytes, lengthOf: (bytes) => bytes.length, cuts: ',>}]' };

interface Cutting {
  /** Text is also given out up to where a record of JSON or XML may end. */
  unlined?: boolean;
  /** It is not cleaned. */
  raw?: boolean;
}

/** Turns bytes in any encoding, cut anywhere, into whole lines of clean UTF-8. */
export class LineDecoder {
  readonly #queue = new ByteQueue();

  /** Whether the last line ended in CRLF. */
  #crlf = false;

  private constructor(
    private readonly lineEnd: Buffer,
    private readonly codec: Codec,
    private readonly cutting: Cutting,
  ) {}

  /** The bytes to come must start after the byte-order mark, at the start of a line. */
  static async for(format: TextFormat, cutting: Cutting = {}): Promise<LineDecoder> {
    const lineEnd = lineEndOf(format);
    if (isPlain(format) || (cutting.raw && lineEnd.length === 1))
      return new LineDecoder(lineEnd, UTF8, cutting);
    const { default: iconv } = await import('iconv-lite');
    const toUtf8 = (bytes: Buffer) => {
      const text = iconv.decode(bytes, format.name);
      return Buffer.from(format.bareReturns ? text.replaceAll('\r', '\n') : text);
    };
    const lengthOf = (utf8: Buffer) => iconv.encode(utf8.toString(), format.name).length;
    const cuts = format.name.startsWith('utf-') ? UTF8.cuts : ',>';
    return new LineDecoder(lineEnd, { toUtf8, lengthOf, cuts }, cutting);
  }

  /** How many bytes of the file some text that it gave out has come from. */
  lengthInFile(text: Buffer): number {
    let returns = 0;
    if (this.#crlf && !this.cutting.raw)
      for (let at = text.indexOf(10); at >= 0; at = text.indexOf(10, at + 1)) returns++;
    return this.codec.lengthOf(text) + returns * this.lineEnd.length;
  }

  /** How many bytes of an unfinished line are held back. */
  get held(): number {
    return this.#queue.length;
  }

  /** The lines that this chunk completes. They are valid until the next call. */
  push(chunk: Uint8Array): Buffer {
    const unit = this.lineEnd.length;
    const from = this.held - (this.held % unit);
    this.#queue.append(chunk);
    const fresh = this.#queue.bytes.subarray(from);
    let last = lastUnit(fresh, this.lineEnd);
    for (const cut of this.cutting.unlined ? this.codec.cuts : '')
      last = Math.max(
        last,
        lastUnit(
          fresh,
          this.lineEnd.map((byte) => byte && cut.charCodeAt(0)),
        ),
      );
    if (last >= 0) return this.#decode(this.#queue.take(from + last + unit));
    return this.held >= MAX_ENTRY_BYTES ? this.finish() : Buffer.alloc(0);
  }

  /** The unfinished line, with a line end, or nothing. It stays held. */
  peek(): Buffer {
    const line = this.#decode(this.#queue.bytes);
    return line.length === 0 ? line : Buffer.concat([line, Buffer.of(10)]);
  }

  /** Gives up waiting for the rest of the unfinished line. */
  finish(): Buffer {
    // A long one is ended where it lies, which spares a copy.
    if (this.held >= LONG_BYTES && this.held % this.lineEnd.length === 0) {
      this.#queue.append(this.lineEnd);
      return this.#decode(this.#queue.take());
    }
    const line = this.peek();
    this.#queue.take();
    return line;
  }

  #decode(bytes: Buffer): Buffer {
    const text = this.codec.toUtf8(bytes);
    const end = text.lastIndexOf(10);
    if (end > 0) this.#crlf = text[end - 1] === 13;
    return this.cutting.raw ? text : cleanBytes(text);
  }
}
