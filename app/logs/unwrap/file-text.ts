import { chunksOfSync, readAt } from '../../platform/files/read';
import { PAUSE, type FileAccess } from '../source/source';
import { linesOfPieces, sampleLines, sniffFile, type OpenFile, type Sniffed } from './file-sample';
import { lastUnit, lineEndOf } from './line-decoder';
import type { Block, PartText, TextSample, Until, UnwrapOptions } from './part-text';
import { isBare, encodingSteps, Unwrapper } from './unwrapper';

/** While a file is smaller than this, its growth may show it to be wrapped otherwise. */
const SETTLED_BYTES = 2048;
const LOOK_BACK_BYTES = 64 * 1024;

export interface FileTextOptions extends UnwrapOptions {
  /** Samples the file elsewhere, for a thread that must not block. */
  sniff?: (file: OpenFile, readAs?: string) => Promise<Sniffed>;
}

/** The text of an uncompressed file. It goes on where it stopped as the file grows. */
export class FileText implements PartText {
  readonly waits = false;
  readonly ready = false;
  readonly pausesWhenWhole = true;
  readonly firstLine = undefined;
  behind = false;
  done = false;
  #sniffed: (Sniffed & { size: number; pieces?: Buffer[] }) | undefined;
  #unwrapper: Unwrapper | undefined;
  #offset: number;
  #limit = Infinity;
  #midLine: boolean;
  /** What was read last, where that left the text behind. */
  #lastChunk: Buffer = PAUSE;

  constructor(
    readonly part: FileAccess,
    readonly options: FileTextOptions,
  ) {
    this.#offset = part.from;
    this.#midLine = part.midLine === true && part.from > 0;
  }

  get steps(): string[] {
    return this.#sniffed ? encodingSteps(this.#sniffed.wrapping) : [];
  }

  get format(): string | undefined {
    return this.#unwrapper?.format;
  }

  get spansLines(): boolean {
    return this.#unwrapper?.spansLines === true;
  }

  get notice(): string | undefined {
    return this.#unwrapper?.notice;
  }

  get size(): number {
    return this.part.file.size;
  }

  get modified(): number {
    return this.part.file.modified;
  }

  /** The byte after the last whole line that was read. */
  get position(): number {
    return this.#offset - (this.#unwrapper?.held ?? 0);
  }

  get inPlace(): PartText['inPlace'] {
    const { fd, size } = this.part.file;
    const whole = this.part.from === 0;
    return whole && this.#sniffed && isBare(this.#sniffed.wrapping)
      ? { fd, start: this.#sniffed.start, size }
      : undefined;
  }

  get givesRecords(): boolean {
    return this.#sniffed?.wrapping.format !== undefined;
  }

  /** The last line, if it has no end yet. A later read gives it again. */
  get unfinished(): Buffer | undefined {
    return this.#offset < this.size ? undefined : this.#unwrapper?.unfinished;
  }

  positionBefore(lines: number): number {
    if (lines === 0 || !this.#sniffed) return this.position;
    const lineEnd = lineEndOf(this.#sniffed.wrapping.text);
    const start = this.#offset - this.#lastChunk.length;
    let at = this.position - start - lineEnd.length;
    for (let left = lines; left > 0 && at >= 0; left--)
      at = lastUnit(this.#lastChunk.subarray(0, at), lineEnd);
    return at < 0 ? Math.min(start, this.position) : start + at + lineEnd.length;
  }

  confine(from: number, to: number): void {
    [this.#offset, this.#limit] = [from, to];
  }

  async prepare(): Promise<void> {
    const { file } = this.part;
    const old = this.#sniffed;
    // Sampling is the costly part, and a log that is followed from its end may never need it.
    const atEnd = !old && this.#offset > 0 && this.#offset >= file.size;
    if (atEnd && (!this.#midLine || file.tail.at(-1) === 10)) this.#midLine = false;
    if (file.size === 0 || file.lost || (atEnd && !this.#midLine)) return;
    if (old && (old.size === file.size || old.size >= SETTLED_BYTES)) return;

    const { sniff = sniffFile, readAs } = this.options;
    const { fd, size } = file;
    const { wrapping, start } = (this.#sniffed = { ...(await sniff({ fd, size }, readAs)), size });
    if (this.#midLine) this.#offset = await this.#lineStart(lineEndOf(wrapping.text));
    this.#midLine = false;
    const same =
      old?.wrapping.text.name === wrapping.text.name && old.wrapping.format === wrapping.format;
    if (same) return;
    this.#offset = Math.max(this.position, start);
    this.#unwrapper = await Unwrapper.for(wrapping, {
      ...this.options,
      resumed: this.#offset > start,
    });
  }

  async sample(wider?: 'stamps' | 'dates'): Promise<TextSample | undefined> {
    const sniffed = this.#sniffed;
    // The first sample has dates from all over the file.
    if (!sniffed || wider === 'dates' || this.givesRecords) return undefined;
    const { pieces, start, wrapping, size } = sniffed;
    sniffed.pieces = undefined;
    const lines =
      pieces && !wider && size === this.size
        ? await linesOfPieces(pieces, wrapping.text)
        : await sampleLines(this.part.file, start, wrapping.text, wider !== undefined);
    return lines && { lines, modified: this.modified };
  }

  /** An unfinished last line waits for its end, for as long as that may come. */
  async *read(until: Until): AsyncGenerator<Block> {
    const { file, live, written } = this.part;
    const { once, chunkBytes, turnBytes = Infinity } = this.options;
    this.behind = false;
    await this.prepare();
    const unwrapper = this.#unwrapper;
    if (unwrapper) {
      const turnEnd = this.#offset + (until === 'now' ? turnBytes : Infinity);
      const chunks =
        once || this.#limit < file.size
          ? chunksOfSync(file.fd, this.#offset, Math.min(this.#limit, file.size), chunkBytes)
          : file.read(this.#offset, chunkBytes);
      for await (const chunk of chunks) {
        this.#offset += chunk.length;
        const block = unwrapper.push(chunk);
        if (block.length > 0) yield block;
        this.behind = this.#offset >= turnEnd && this.#offset < file.size;
        if (!this.behind) continue;
        this.#lastChunk = chunk;
        return;
      }
      const rest = unwrapper.flush(until === 'end' || !written);
      if (rest.length > 0) yield rest;
    }
    this.done = !live;
    yield PAUSE;
  }

  close(): Promise<void> {
    return this.part.file.close();
  }

  /** The start of the line that holds the byte at the offset, or the offset if that is far back. */
  async #lineStart(lineEnd: Buffer): Promise<number> {
    const offset = this.#offset;
    const from = Math.max(offset - (offset % 4) - LOOK_BACK_BYTES, 0);
    const at = lastUnit(await readAt(this.part.file.fd, from, offset - from), lineEnd);
    if (at >= 0) return from + at + lineEnd.length;
    return from === 0 ? 0 : offset - (offset % lineEnd.length);
  }
}
