import { once } from 'node:events';
import { Failure } from '../errors';
import { chunksOf, writeAt } from './read';
import { openSpool } from './spool';

export type Compression = 'gzip' | 'xz' | 'zstd' | 'bzip2';
type Chunks = AsyncIterable<Uint8Array>;
type Keep = (chunk: Uint8Array) => Promise<void>;

/** The xz library knows every check but this one. */
const [XZ_CHECK_AT, XZ_SHA256] = [7, 0x0a];

const MAGIC: Record<Compression, RegExp> = {
  gzip: /^1f8b08/,
  xz: /^fd377a585a00/,
  // A frame, or a skippable frame as pzstd writes first.
  zstd: /^(28b52ffd|5.2a4d18)/,
  bzip2: /^425a683[1-9](314159265359|177245385090)/,
};

/** Tells compression by content; names lie. */
export function compressionOf(head: Buffer): Compression | undefined {
  const hex = head.toString('hex', 0, 10);
  return (Object.keys(MAGIC) as Compression[]).find((kind) => MAGIC[kind].test(hex));
}

/** Input is fed in slices, so that a file that expands a thousandfold still takes little memory. */
async function* slices(input: Chunks, size: number): AsyncGenerator<Buffer> {
  for await (const chunk of input) {
    for (let at = 0; at < chunk.length; at += size)
      yield Buffer.from(chunk.subarray(at, at + size));
  }
}

/** Runs input through a stream. Unlike a pipeline, it gives all output from before an error. */
async function* through(
  input: Chunks,
  stream: NodeJS.ReadWriteStream,
  write: (slice: Buffer) => unknown,
): AsyncGenerator<Uint8Array> {
  const output: Buffer[] = [];
  let failure: unknown;
  let interrupt: () => void = () => undefined;
  stream.on('data', (chunk: Buffer) => output.push(chunk));
  const ended = once(stream, 'end').catch((error: unknown) => {
    failure = error;
    interrupt();
  });
  stream.on('error', () => undefined);
  for await (const slice of slices(input, 16_384)) {
    await new Promise<unknown>((resolve, reject) => {
      interrupt = () => resolve(undefined);
      Promise.resolve(write(slice)).then(resolve, reject);
    });
    yield* output.splice(0);
    if (failure) break;
  }
  if (!failure) stream.end();
  await ended;
  yield* output;
  if (failure) throw failure as Error;
}

async function* gunzip(input: Chunks): AsyncGenerator<Uint8Array> {
  const stream = (await import('node:zlib')).createGunzip({ chunkSize: 128 * 1024 });
  yield* through(input, stream, (slice) => new Promise((resolve) => stream.write(slice, resolve)));
}

async function* bunzip2(input: Chunks): AsyncGenerator<Uint8Array> {
  const stream = (await import('unbzip2-stream')).default();
  yield* through(input, stream, (slice) => stream.write(slice));
}

async function* unzstd(input: Chunks): AsyncGenerator<Uint8Array> {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  // The decoder pulls its input synchronously, at most once a step, so one slice waits for it.
  const source = slices(input, 65_536);
  let waiting: IteratorResult<Buffer> | undefined;
  function* pull() {
    for (let next = waiting; next && !next.done; next = waiting) {
      waiting = undefined;
      yield next.value;
    }
  }
  waiting = await source.next();
  let idleSteps = 0;
  for (const chunk of decoder.decodeStreaming(pull())) {
    const pulled = (waiting as typeof waiting | undefined) === undefined;
    // On damaged input it gives empty chunks for ever.
    idleSteps = pulled || chunk.length > 0 ? 0 : idleSteps + 1;
    if (idleSteps > 10_000) throw new Error('no progress');
    if (chunk.length > 0) yield chunk;
    if (pulled) waiting = await source.next();
  }
}

async function unxzByLibrary(source: AsyncIterator<Buffer>, keep: Keep): Promise<void> {
  const { XzReadableStream } = await import('xz-decompress');
  const compressed = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = await source.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  const reader = new XzReadableStream(compressed).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read())
      await keep(next.value);
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

async function unxzByProgram(input: Chunks, keep: Keep): Promise<void> {
  const { runProgram } = await import('../run-program');
  async function read(output: Chunks) {
    for await (const chunk of output) await keep(chunk);
  }
  const { status } = await runProgram(['xz', '--decompress'], { input, read, from: 'xz-utils' });
  if (status !== 0) throw new Error(`status ${status}`);
}

/** The library runs one stream at a time, so each is drained to disk before it is read. */
async function* unxz(input: Chunks): AsyncGenerator<Uint8Array> {
  const source = slices(input, 65_536);
  const first = await source.next();
  if (first.done) return;
  async function* all(start: Buffer) {
    yield start;
    yield* source;
  }
  const spool = await openSpool();
  let size = 0;
  async function keep(chunk: Uint8Array) {
    await writeAt(spool.fd, size, chunk);
    size += chunk.length;
  }
  try {
    try {
      const unpack = first.value[XZ_CHECK_AT] === XZ_SHA256 ? unxzByProgram : unxzByLibrary;
      await unpack(all(first.value), keep);
    } finally {
      yield* chunksOf(spool.fd, 0, size);
    }
  } finally {
    await spool.close();
  }
}

const DECODERS = { gzip: gunzip, xz: unxz, zstd: unzstd, bzip2: bunzip2 };

/** Unpacks a stream. Damage ends it with a failure, after all that could be read. */
export async function* decompress(kind: Compression, input: Chunks): AsyncGenerator<Uint8Array> {
  try {
    yield* DECODERS[kind](input);
  } catch (error) {
    if (error instanceof Failure || (error instanceof Error && 'syscall' in error)) throw error;
    throw new Failure(`truncated or damaged ${kind} data; it was read up to that point`);
  }
}
