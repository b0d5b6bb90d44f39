import { setTimeout as sleep } from 'node:timers/promises';
import { compressionOf, decompress } from '../../platform/files/decompress';
import { detectTextFormat, LineDecoder } from './line-decoder';

/** Chunks of bytes. An empty one says that the source has gone quiet for now. */
export type Chunks = AsyncIterable<Uint8Array>;

const QUIET_MS = 200;
const DETECTION_BYTES = 2 ** 20;
const QUIET = Buffer.alloc(0);

/** A pipe's chunks, with an empty one for every fifth of a second in which nothing came. */
export async function* withPauses(pipe: Chunks): AsyncGenerator<Uint8Array> {
  const source = pipe[Symbol.asyncIterator]();
  for (;;) {
    const arrival: { result?: IteratorResult<Uint8Array>; error?: Error } = {};
    let timer = new AbortController();
    void source
      .next()
      .then(
        (result) => (arrival.result = result),
        (error: unknown) => (arrival.error = error as Error),
      )
      .then(() => timer.abort(QUIET));
    while (!arrival.result && !arrival.error) {
      timer = new AbortController();
      if (await sleep(QUIET_MS, true, { signal: timer.signal }).catch(() => false)) yield QUIET;
    }
    if (arrival.error) throw arrival.error;
    if (!arrival.result || arrival.result.done) return;
    yield arrival.result.value;
  }
}

/**
 * Looks at a stream's start: `bytes` of it, or what has come by a pause, or by `patienceMs` after
 * its first bytes. `all` is then the whole stream again, and it alone meets a failure.
 */
export async function peek(chunks: Chunks, bytes: number, patienceMs = Infinity) {
  const source = chunks[Symbol.asyncIterator]();
  const seen: Buffer[] = [];
  let size = 0;
  let deadline = Infinity;
  let paused = false;
  let failure: Error | undefined;
  try {
    while (size < bytes && !paused && performance.now() < deadline) {
      const next = await source.next();
      if (next.done) break;
      paused = next.value.length === 0 && size > 0;
      if (next.value.length > 0) seen.push(Buffer.from(next.value));
      if (size === 0 && next.value.length > 0) deadline = performance.now() + patienceMs;
      size += next.value.length;
    }
  } catch (error) {
    failure = error as Error;
  }
  async function* all(): AsyncGenerator<Uint8Array> {
    for (let chunk; (chunk = seen.shift());) yield chunk;
    if (failure) throw failure;
    if (paused) yield QUIET;
    yield* { [Symbol.asyncIterator]: () => source };
  }
  return { head: Buffer.concat(seen), all: all() };
}

/**
 * Any stream as blocks of whole lines of clean UTF-8, each valid until the next. Compression and
 * encoding are found from its content.
 */
export async function* linesOf(raw: Chunks, patienceMs = Infinity): AsyncGenerator<Buffer> {
  const packed = await peek(raw, 10, patienceMs);
  const compression = compressionOf(packed.head);
  const bytes = compression ? decompress(compression, packed.all) : packed.all;
  const { head, all } = await peek(bytes, DETECTION_BYTES, patienceMs);
  const format = await detectTextFormat(head);
  const decoder = await LineDecoder.for(format);
  let skip = format.bom;
  try {
    for await (const chunk of all) {
      const lines = decoder.push(chunk.subarray(skip));
      skip = Math.max(skip - chunk.length, 0);
      if (lines.length > 0 || chunk.length === 0) yield lines;
    }
  } finally {
    if (decoder.held > 0) yield decoder.finish();
  }
}
