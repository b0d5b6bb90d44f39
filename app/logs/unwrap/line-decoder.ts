import { Failure } from '../../platform/errors';
import { detectEncoding, looksBinary, type Encoding } from '../../platform/text/encoding';
import { ByteQueue } from './byte-queue';
import { cleanBytes } from './clean-text';

/** A longer line is broken here, and a longer entry is split, so that memory stays bounded. */
export const MAX_ENTRY_BYTES = 256 * 2 ** 20;

/** How a log's bytes are text. */
export interface TextFormat extends Encoding {
  /** Whether lines end in a bare carriage return. */
  bareReturns: boolean;
}

/** Finds a log's text format from its first bytes, and perhaps more from further on. */
export async function detectTextFormat(sample: Buffer): Promise<TextFormat> {
  const encoding = await detectEncoding(sample);
  if (looksBinary(sample, encoding)) throw new Failure('not a text file');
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

/** Turns bytes in any encoding, cut anywhere, into whole lines of clean UTF-8. */
export class LineDecoder {
  readonly #queue = new ByteQueue();

  private constructor(
    private readonly lineEnd: Buffer,
    private readonly toUtf8: (bytes: Buffer) => Buffer,
    private readonly unlined: boolean,
  ) {}

  /**
   * The bytes to come must start after the byte-order mark, at the start of a line. With `unlined`,
   * text is also given out up to a comma or the end of an XML tag.
   */
  static async for(format: TextFormat, unlined = false): Promise<LineDecoder> {
    if (isPlain(format)) return new LineDecoder(lineEndOf(format), (bytes) => bytes, unlined);
    const { default: iconv } = await import('iconv-lite');
    const toUtf8 = (bytes: Buffer) => {
      const text = iconv.decode(bytes, format.name);
      return Buffer.from(format.bareReturns ? text.replaceAll('\r', '\n') : text);
    };
    return new LineDecoder(lineEndOf(format), toUtf8, unlined);
  }

  /** How many bytes an ASCII character takes. */
  get unitBytes(): number {
    return this.lineEnd.length;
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
    // Neither byte is ever the second of a character in a code page.
    for (const cut of this.unlined ? ',>' : '')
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
    const line = this.peek();
    this.#queue.take();
    return line;
  }

  #decode(bytes: Buffer): Buffer {
    return cleanBytes(this.toUtf8(bytes));
  }
}
