import fs from 'node:fs';
import { compressionOf } from '../../../platform/files/decompress';
import { chunksOf } from '../../../platform/files/read';
import { EntryReader, type Batch } from '../../../logs/entries/entry-reader';
import { readingOf, splitLines, type Reading } from '../../../logs/entries/inspect';
import type { Layout } from '../../../logs/entries/layout';
import { LogFile } from '../../../logs/entries/log-file';
import type { PartOptions } from '../../../logs/entries/part-reader';
import { MS } from '../../../logs/entries/time/calendar';
import { parseZone } from '../../../logs/entries/time/zones';
import type { SeenFiles } from '../../../logs/source/file/seen-files';
import type { TextFormat } from '../../../logs/unwrap/line-decoder';
import { FilePart } from '../../../logs/source/file/file-part';
import { linesOf, peek, withPauses, type Chunks } from '../../../logs/unwrap/text-stream';

/** A source of the streaming merge. */
export interface Input {
  readonly path: string;
  /** Unknown while the source is empty. */
  readonly layout: Layout | undefined;
  readonly text?: TextFormat;
  /** Whether reading may have to wait for another program. */
  readonly isPipe?: boolean;
  /** The entries that are there now; with `final`, all up to the end. */
  read(final: boolean): AsyncIterable<Batch>;
  /** Looks for more. Absent where there can be no more than `read` gives. */
  poll?(): Promise<void>;
  close(): Promise<void>;
}

const SAMPLE_BYTES = 512 * 1024;
/** How long a slow pipe's first lines wait for more to be learned from. */
const PATIENCE_MS = 500;
/** While following, a pipe that never pauses still gives way to the files this often. */
const TURN_MS = 500;

/** A stream's lines, whose layout is found from their start. */
async function streamInput(
  lines: Chunks,
  reading: (head: Buffer) => Reading | Promise<Reading>,
  options: PartOptions,
  patienceMs?: number,
) {
  const { head, all } = await peek(lines, SAMPLE_BYTES, patienceMs);
  const found = await reading(head);
  const entries = new EntryReader(found, parseZone(options.zone), options);
  async function* read(final: boolean): AsyncGenerator<Batch> {
    const turnEnds = performance.now() + TURN_MS;
    try {
      for (let next = await all.next(); !next.done; next = await all.next()) {
        const quiet = next.value.length === 0;
        yield* quiet ? entries.flush() : entries.push(next.value as Buffer);
        if (!final && (quiet || performance.now() > turnEnds)) return;
      }
    } catch (error) {
      yield* entries.flush();
      throw error;
    }
    yield* entries.flush();
  }
  return { layout: head.length > 0 ? found.layout : undefined, read };
}

async function openPipe(path: string, options: PartOptions): Promise<Input> {
  const pipe = path === '-' ? process.stdin : fs.createReadStream(path);
  const reading = (head: Buffer) =>
    readingOf({ lines: splitLines(head), modified: Date.now() * MS }, options);
  const lines = linesOf(withPauses(pipe), PATIENCE_MS);
  const close = () => Promise.resolve(void pipe.destroy());
  return {
    path,
    isPipe: true,
    close,
    ...(await streamInput(lines, reading, options, PATIENCE_MS)),
  };
}

/** A line from each stretch of a stream. Damage is left for the real reading to report. */
async function skim(lines: AsyncIterable<Buffer>): Promise<Buffer[]> {
  const picked: Buffer[] = [];
  try {
    for await (const block of lines) {
      picked.push(...splitLines(Buffer.from(block.subarray(-1024))).slice(1));
      if (picked.length > 20_000)
        picked.splice(0, picked.length, ...picked.filter((_, at) => at % 2 === 1));
    }
  } catch {
    // What was picked so far still helps.
  }
  return picked;
}

async function openPacked(path: string, part: FilePart, options: PartOptions): Promise<Input> {
  const unpack = () => linesOf(chunksOf(part.fd, 0, part.size, 64 * 1024));
  async function reading(head: Buffer): Promise<Reading> {
    const sample = { lines: splitLines(head), modified: part.modified };
    const first = readingOf(sample, options);
    if (first.layout.rivals.length === 0 || head.length < SAMPLE_BYTES) return first;
    // Only a later date can tell day from month, and that is worth unpacking twice.
    return readingOf({ ...sample, lines: [...sample.lines, ...(await skim(unpack()))] }, options);
  }
  const { layout, read } = await streamInput(unpack(), reading, options);
  return { path, layout, read: () => read(true), close: () => part.close() };
}

/** Opens a source of any kind. */
export async function openInput(
  path: string,
  options: PartOptions,
  seen?: SeenFiles,
): Promise<Input> {
  if (path === '-' || !(await fs.promises.stat(path)).isFile()) return openPipe(path, options);
  const part = await FilePart.open(path);
  try {
    if (compressionOf(part.head)) return await openPacked(path, part, options);
    const file = new LogFile(path, part, options, seen);
    await file.inspect();
    return file;
  } catch (error) {
    await part.close();
    throw error;
  }
}
