// fgtk's format: a libsodium secretstream whose first message is the size of the chunks that follow.
import { scrypt, webcrypto } from 'node:crypto';
import { Failure } from '../../platform/errors';

type Chunks = AsyncIterable<Uint8Array>;

const SALT = 'crypt.rFnuzEwQBUXITkIs';
/** scrypt needs 128 × N × r bytes, which is 256 MiB, and a little more. */
const SCRYPT = { N: 2 ** 18, r: 8, p: 1, maxmem: 2 ** 29 };
const KEY_BYTES = 32;
const HEADER_BYTES = 24;
const SIZE_BYTES = 8;
/** What sealing adds to each message. */
const SEAL_BYTES = 17;
const MAX_CHUNK_BYTES = 64 * 2 ** 20;
export const CHUNK_BYTES = 256 * 1024;

export function deriveKey(passphrase: Uint8Array): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(passphrase, SALT, KEY_BYTES, SCRYPT, (error, key) => {
      if (error) reject(error);
      else resolve(key);
    });
  });
}

async function loadSodium() {
  // The library takes its randomness from this global, which Node 18 lacks.
  if (!('crypto' in globalThis)) Object.assign(globalThis, { crypto: webcrypto });
  const { default: sodium } = await import('libsodium-wrappers');
  await sodium.ready;
  return sodium;
}

/** Reads a stream in pieces of exact sizes. */
function pieceReader(input: Chunks) {
  const source = input[Symbol.asyncIterator]();
  let held: Uint8Array = Buffer.alloc(0);
  async function atEnd(): Promise<boolean> {
    while (held.length === 0) {
      const next = await source.next();
      if (next.done) return true;
      held = next.value;
    }
    return false;
  }
  /** Shorter than `size` only at the end. */
  async function take(size: number): Promise<Buffer> {
    const parts: Uint8Array[] = [];
    for (let missing = size; missing > 0 && !(await atEnd());) {
      const part = held.subarray(0, missing);
      held = held.subarray(part.length);
      missing -= part.length;
      parts.push(part);
    }
    return Buffer.concat(parts);
  }
  return { take, atEnd, close: () => source.return?.() };
}

export async function* encrypt(input: Chunks, key: Uint8Array): AsyncGenerator<Uint8Array> {
  const sodium = await loadSodium();
  const reader = pieceReader(input);
  try {
    if (await reader.atEnd()) return;
    const { state, header } = sodium.crypto_secretstream_xchacha20poly1305_init_push(key);
    const seal = (message: Uint8Array, isLast: boolean) => {
      const tag = isLast
        ? sodium.crypto_secretstream_xchacha20poly1305_TAG_FINAL
        : sodium.crypto_secretstream_xchacha20poly1305_TAG_MESSAGE;
      return sodium.crypto_secretstream_xchacha20poly1305_push(state, message, null, tag);
    };
    const size = Buffer.alloc(SIZE_BYTES);
    size.writeBigUInt64BE(BigInt(CHUNK_BYTES));
    yield Buffer.concat([header, seal(size, false)]);
    for (let isLast = false; !isLast;) {
      const chunk = await reader.take(CHUNK_BYTES);
      isLast = await reader.atEnd();
      yield seal(chunk, isLast);
    }
  } finally {
    await reader.close();
  }
}

/** Each chunk is checked before it is given, but only the end shows that none is missing. */
export async function* decrypt(input: Chunks, key: Uint8Array): AsyncGenerator<Uint8Array> {
  const sodium = await loadSodium();
  const reader = pieceReader(input);
  try {
    if (await reader.atEnd()) return;
    const header = await reader.take(HEADER_BYTES);
    const first = await reader.take(SIZE_BYTES + SEAL_BYTES);
    if (first.length < SIZE_BYTES + SEAL_BYTES) throw new Failure('too short to be encrypted');
    const state = sodium.crypto_secretstream_xchacha20poly1305_init_pull(header, key);
    const open = (sealed: Buffer) =>
      sealed.length >= SEAL_BYTES &&
      sodium.crypto_secretstream_xchacha20poly1305_pull(state, sealed, null);
    const opening = open(first);
    if (!opening) throw new Failure('wrong passphrase, or not a file that crypt encrypted');
    const size = Number(Buffer.from(opening.message).readBigUInt64BE());
    if (size === 0 || size > MAX_CHUNK_BYTES) {
      throw new Failure(`its chunks of ${size} bytes are outside the limit of 64 MiB`);
    }
    for (let done = 0; ; done += size) {
      const opened = open(await reader.take(size + SEAL_BYTES));
      if (!opened) throw new Failure(`damaged or cut off, after ${done} bytes of its content`);
      const isLast = opened.tag === sodium.crypto_secretstream_xchacha20poly1305_TAG_FINAL;
      if (isLast && !(await reader.atEnd())) throw new Failure('damaged: data follows its end');
      yield opened.message;
      if (isLast) return;
    }
  } finally {
    await reader.close();
  }
}
