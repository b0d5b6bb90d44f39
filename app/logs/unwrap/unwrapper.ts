import { isAscii } from 'node:buffer';
import type { RecordParser } from './formats/format';
import { formatNamed, recognise } from './formats/formats';
import { isPlain, LineDecoder, textNotice, type TextFormat } from './line-decoder';
import type { Block, UnwrapOptions } from './part-text';

/** Formats are recognised by this much of a text. */
const HEAD_BYTES = 32 * 1024;

/** How a text is wrapped. It is plain data, so a worker can find it. */
export interface Wrapping {
  text: TextFormat;
  /** The id of its format, if its lines are not its entries. */
  format?: string;
  /** Its start, for the format's parser. */
  head: string;
}

/** @param start The first bytes after the byte-order mark. */
export async function wrappingOf(
  text: TextFormat,
  start: Buffer,
  readAs?: string,
): Promise<Wrapping> {
  const decoder = await LineDecoder.for(text);
  const lines = decoder.push(start.subarray(0, HEAD_BYTES)).toString();
  const head = lines + decoder.finish().toString();
  const format =
    readAs === undefined
      ? recognise(head.slice(0, -1), start.length <= HEAD_BYTES, () =>
          isPlain(text) ? start.toString('latin1') : head,
        )
      : formatNamed(readAs);
  return { text, format: format?.id, head: format ? head : '' };
}

/** Whether a file's own bytes are its lines, so that it can be read where it lies. */
export function isBare({ text, format }: Wrapping): boolean {
  return isPlain(text) && format === undefined;
}

/** The name of its encoding, unless that is UTF-8. */
export function encodingSteps({ text }: Wrapping): string[] {
  return text.name === 'utf-8' ? [] : [text.name.toUpperCase().replace(/(?<=\d)[LB]E$/, '')];
}

/** Turns bytes, cut anywhere, into lines or records. */
export class Unwrapper {
  private constructor(
    readonly wrapping: Wrapping,
    private readonly decoder: LineDecoder,
    private readonly parser: RecordParser | undefined,
    private readonly parsed: 'latin1' | 'utf8',
  ) {}

  /** The bytes to come must start after the byte-order mark, at the start of a line. */
  static async for(
    wrapping: Wrapping,
    options: UnwrapOptions & { resumed: boolean; firstLine?: number },
  ): Promise<Unwrapper> {
    const { resumed, firstLine = 1, keepsOriginals = false } = options;
    const format = wrapping.format === undefined ? undefined : formatNamed(wrapping.format);
    const parser = await format?.parser({
      head: wrapping.head,
      resumed,
      firstLine,
      keepsOriginals,
    });
    const decoder = await LineDecoder.for(wrapping.text, format);
    return new Unwrapper(wrapping, decoder, parser, format?.raw ? 'latin1' : 'utf8');
  }

  get format(): string | undefined {
    const { format } = this.wrapping;
    return format === undefined ? undefined : formatNamed(format)?.name;
  }

  /** Whether its entries can be read only from its start. */
  get spansLines(): boolean {
    const { format } = this.wrapping;
    return format !== undefined && formatNamed(format)?.spansLines === true;
  }

  get notice(): string | undefined {
    const guessed = this.parsed === 'utf8' ? textNotice(this.wrapping.text) : undefined;
    return this.parser?.notice ?? guessed;
  }

  /** How many bytes are held back. */
  get held(): number {
    const held = this.parser?.held;
    return (
      this.decoder.held + (held ? this.decoder.lengthInFile(Buffer.from(held, this.parsed)) : 0)
    );
  }

  /** The unfinished last line, which stays held. */
  get unfinished(): Buffer | undefined {
    return this.parser ? undefined : this.decoder.peek().subarray(0, -1);
  }

  push(chunk: Uint8Array): Block {
    const lines = this.decoder.push(chunk);
    return this.parser
      ? this.parser.push(lines.toString(isAscii(lines) ? 'latin1' : this.parsed))
      : lines;
  }

  /** What is complete if no more comes for now. With `final`, an unfinished line is too. */
  flush(final: boolean): Block {
    const rest = final ? this.decoder.finish() : Buffer.alloc(0);
    const { parser } = this;
    return parser
      ? [...parser.push(rest.toString(this.parsed)), ...(parser.flush?.(final) ?? [])]
      : rest;
  }
}
