// fgtk's hash: BLAKE2b with an 8-byte digest and a personalisation, which Node's own lacks.
// The native library uses AVX2, which is much the faster on some processors and takes twice as long
// as plain 64-bit code on others (AMD Zen 5). So there are two, and a race picks one.
import { instantiate } from '../wasm';
import { nativeBlake } from './native-blake';

const DIGEST_BYTES = 8;
const PERSONAL = Buffer.from('hashname.1'.padEnd(16, '\0'));
const PARAMETERS = Buffer.concat([Buffer.of(DIGEST_BYTES, 0, 1, 1), Buffer.alloc(44), PERSONAL]);
const BLOCK_BYTES = 128;
/** After the state, and room for one block that is held back. */
const CHUNK_AT = 256;
/** A smaller file is not worth the making of a native hasher. */
const LARGE_BYTES = 2 ** 20;
/** A race takes up to a tenth of a second, so it waits until a thread has been given this much. */
const RACE_FROM_BYTES = 768 * 2 ** 20;
/** Enough for the optimising compiler to have replaced WebAssembly's first code. */
const MAX_LAPS = 400;

export interface Hasher {
  update(data: Buffer): unknown;
  digest(format: 'hex'): string;
}

/** From scripts/blake2b-wat.js. */
const kernel = instantiate('blake2b') as {
  memory: WebAssembly.Memory;
  start: () => void;
  compress: (at: number, end: number, counted: number, last: number) => void;
};
const memory = Buffer.from(kernel.memory.buffer);

/**
 * The place to read files into: it is hashed without a copy, and is small enough to stay in the
 * processor's cache in between.
 */
export const chunk = memory.subarray(CHUNK_AT, CHUNK_AT + 256 * 1024);

/** A thread has one state, so each of these is finished before the next is made. */
export function plainHasher(): Hasher {
  memory.set(PARAMETERS);
  kernel.start();
  /** The last block is hashed differently, so one always waits right before the chunk. */
  let held = 0;
  function hashChunk(length: number): void {
    const [from, end] = [CHUNK_AT - held, CHUNK_AT + length];
    held = ((end - from - 1) % BLOCK_BYTES) + 1;
    if (end - held > from) kernel.compress(from, end - held, BLOCK_BYTES, 0);
    memory.copyWithin(CHUNK_AT - held, end - held, end);
  }
  return {
    update(data) {
      const inPlace = data.buffer === chunk.buffer && data.byteOffset === CHUNK_AT;
      for (let taken = 0; taken < data.length; taken += chunk.length)
        hashChunk(inPlace ? data.length : data.copy(chunk, 0, taken));
    },
    digest(format) {
      // Buffer's own fill checks so much that it shows on small files.
      Uint8Array.prototype.fill.call(chunk, 0, 0, BLOCK_BYTES);
      kernel.compress(CHUNK_AT - held, CHUNK_AT - held + BLOCK_BYTES, held, -1);
      return memory.toString(format, 0, DIGEST_BYTES);
    },
  };
}

export function nativeHasher(): Hasher {
  const { Blake2BHasher, Blake2BParam } = nativeBlake();
  const parameters = new Blake2BParam();
  parameters.hashLength(DIGEST_BYTES);
  parameters.personal(PERSONAL);
  return Blake2BHasher.withParams(parameters);
}

function race(): () => Hasher {
  const lap = (hasher: Hasher) => {
    const start = performance.now();
    hasher.update(chunk);
    return performance.now() - start;
  };
  const toBeat = Math.min(...[1, 2, 3].map(() => lap(nativeHasher())));
  for (let laps = 0; laps < MAX_LAPS; laps++) if (lap(plainHasher()) < toBeat) return plainHasher;
  return nativeHasher;
}

let largeBytes = 0;
let winner: (() => Hasher) | undefined;

export function fgtkHasher(size: number): Hasher {
  if (size < LARGE_BYTES || (largeBytes += size) < RACE_FROM_BYTES) return plainHasher();
  return (winner ??= race())();
}
