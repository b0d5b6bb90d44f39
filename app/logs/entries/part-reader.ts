import { chunksOfSync } from '../../platform/files/read';
import { LineDecoder, type TextFormat } from '../unwrap/line-decoder';
import type { FilePart } from '../source/file/file-part';
import { EntryReader, type Batch, type EntryOptions } from './entry-reader';
import {
  inspectFile,
  isProvisional,
  sameLayout,
  type Inspection,
  type ReadingOptions,
} from './inspect';
import type { Layout } from './layout';
import { parseZone } from './time/zones';

export interface PartOptions extends ReadingOptions, EntryOptions {
  /** The byte to start at, which must start a line. */
  from?: number;
  chunkBytes?: number;
  /** One `read` stops after about this much, and leaves the reader `behind`. */
  turnBytes?: number;
  /** The file is read once, not followed: by blocking reads, and with no watch for truncation. */
  once?: boolean;
}

/** Reads an uncompressed file as entries, and goes on where it stopped as the file grows. */
export class PartReader {
  #reading: { inspection: Inspection; size: number; entries: EntryReader } | undefined;
  #decoder: LineDecoder | undefined;
  #offset: number;
  /** Whether the last `read` stopped short of what is there. */
  behind = false;

  constructor(
    readonly part: FilePart,
    readonly options: PartOptions,
  ) {
    this.#offset = options.from ?? 0;
  }

  get layout(): Layout | undefined {
    return this.#reading?.inspection.layout;
  }

  get text(): TextFormat | undefined {
    return this.#reading?.inspection.text;
  }

  /** The byte after the last whole line that was read. */
  get position(): number {
    return this.#offset - (this.#decoder?.held ?? 0);
  }

  /** Finds the file's encoding and layout, unless they are settled. It fails on a binary file. */
  async inspect(): Promise<void> {
    const { part, options } = this;
    const old = this.#reading;
    if (part.size === 0 || part.lost) return;
    if (old && (old.size === part.size || !isProvisional(old.inspection, old.size))) return;
    const inspection = await inspectFile(part, options);
    const firstLine = old?.entries.nextLine;
    const entries =
      old && sameLayout(old.inspection, inspection)
        ? old.entries
        : new EntryReader(inspection, parseZone(options.zone), { ...options, firstLine });
    this.#reading = { inspection, size: part.size, entries };
    if (inspection.text.name !== old?.inspection.text.name) {
      this.#offset = Math.max(this.position, inspection.start);
      this.#decoder = await LineDecoder.for(inspection.text);
    }
  }

  /** The entries not read yet. Unless this is `final`, an unfinished line waits for its end. */
  async *read(final: boolean): AsyncGenerator<Batch> {
    this.behind = false;
    // Inspecting is the costly part, and a log that is followed from its end may never need it.
    if (!this.#reading && this.#offset > 0 && this.#offset >= this.part.size) return;
    await this.inspect();
    const [entries, decoder] = [this.#reading?.entries, this.#decoder];
    if (!entries || !decoder) return;
    const turnEnd = this.#offset + (this.options.turnBytes ?? Infinity);
    const { part, options } = this;
    const chunks = options.once
      ? chunksOfSync(part.fd, this.#offset, part.size, options.chunkBytes)
      : part.read(this.#offset, options.chunkBytes);
    for await (const chunk of chunks) {
      this.#offset += chunk.length;
      yield* entries.push(decoder.push(chunk));
      this.behind = this.#offset >= turnEnd && this.#offset < this.part.size;
      if (this.behind) break;
    }
    if (final && !this.behind) yield* entries.push(decoder.finish());
    yield* entries.flush();
  }
}
