import { compressionOf, decompress } from '../../platform/files/decompress';
import { binaryLogOf, recordsOfStream } from '../source/binary/binary-logs';
import { PAUSE, type Chunk, type Stream } from '../source/source';
import { detectTextFormat } from './line-decoder';
import type { Block, UnwrapOptions } from './part-text';
import { encodingSteps, Unwrapper, wrappingOf } from './unwrapper';

const MAGIC_BYTES = 10;
const DETECTION_BYTES = 2 ** 20;
/** How long a slow pipe's first lines wait for more to be learned from. */
const PATIENCE_MS = 500;

/** What has been found out about a stream so far. */
export interface Unwrapped {
  steps: string[];
  unwrapper?: Unwrapper;
  /** The name of its format, if it is a binary log. */
  binary?: string;
}

/**
 * The same chunks, but the first has this many bytes, or what has come by a pause, or by
 * `patienceMs` after the first byte. A failure comes after what was read before it.
 */
async function* withLongStart(
  chunks: AsyncIterable<Chunk>,
  bytes: number,
  patienceMs: number,
): AsyncGenerator<Chunk> {
  let start: Buffer[] | undefined = [];
  let [size, deadline] = [0, Infinity];
  try {
    for await (const chunk of chunks) {
      if (!start || Array.isArray(chunk) || size + chunk.length === 0) {
        yield chunk;
        continue;
      }
      if (size === 0) deadline = performance.now() + patienceMs;
      size += chunk.length;
      start.push(Buffer.from(chunk));
      if (size < bytes && chunk.length > 0 && performance.now() < deadline) continue;
      const first = Buffer.concat(start);
      start = undefined;
      yield first;
      if (chunk.length === 0) yield chunk;
    }
  } catch (error) {
    if (start && size > 0) yield Buffer.concat(start);
    throw error;
  }
  if (start && size > 0) yield Buffer.concat(start);
}

/** Takes off each layer of compression, and reads a binary log. Their first bytes show them. */
async function* unpacked(chunks: AsyncIterable<Chunk>, found: Unwrapped): AsyncGenerator<Chunk> {
  const source = withLongStart(chunks, MAGIC_BYTES, Infinity);
  let next = await source.next();
  for (; !next.done && next.value.length === 0; next = await source.next()) yield next.value;
  if (next.done) return;
  const first = next.value;
  const compression =
    Array.isArray(first) || found.steps.length > 2 ? undefined : compressionOf(first as Buffer);
  async function* all() {
    yield first;
    yield* source;
  }
  if (!compression) {
    const log = Array.isArray(first) ? undefined : binaryLogOf(first as Buffer);
    found.binary = log?.name;
    yield* log ? recordsOfStream(log, all()) : all();
    return;
  }
  found.steps.push(compression);
  yield* unpacked(decompress(compression, all() as AsyncIterable<Uint8Array>), found);
}

/** Any stream as blocks. Compression, encoding and format are found from its content. */
export async function* blocksOf(
  stream: Stream,
  options: UnwrapOptions,
  found: Unwrapped,
): AsyncGenerator<Block> {
  const patience = stream.marksBacklog ? Infinity : PATIENCE_MS;
  function* flushed(final: boolean) {
    const rest = found.unwrapper?.flush(final);
    if (rest?.length) yield rest;
  }
  try {
    for await (const chunk of withLongStart(
      unpacked(stream.chunks, found),
      DETECTION_BYTES,
      patience,
    )) {
      if (chunk.length === 0) {
        yield* flushed(false);
        yield PAUSE;
        continue;
      }
      let block = chunk;
      if (!Array.isArray(block)) {
        if (!found.unwrapper) {
          const { head, firstLine } = stream;
          const text = await detectTextFormat(
            head ? Buffer.concat([head.subarray(0, head.length & ~3), block]) : (block as Buffer),
          );
          const start = head?.length ? head : (block as Buffer);
          const wrapping = await wrappingOf(text, start.subarray(text.bom), options.readAs);
          // After a rotation, a stream that was resumed starts at a beginning again.
          const resumed =
            start !== block &&
            !start.subarray(0, block.length).equals(block.subarray(0, start.length));
          found.unwrapper = await Unwrapper.for(wrapping, { ...options, resumed, firstLine });
          found.steps.push(...encodingSteps(wrapping));
          if (!resumed) block = block.subarray(text.bom);
        }
        block = found.unwrapper.push(block);
      }
      if (block.length > 0) yield block as Block;
    }
  } catch (error) {
    yield* flushed(true);
    throw error;
  }
  yield* flushed(true);
}
