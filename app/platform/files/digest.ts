import { createHash } from 'node:crypto';
import fs from 'node:fs';
import type { Blake3Hasher } from '@napi-rs/blake-hash';
import type { Algorithm, SumAlgorithm } from '../../contract/files';
import { Failure } from '../errors';
import { native } from './name-bytes';
import { withOpen } from './compare';
import { chunk, fgtkHasher, type Hasher } from './fgtk-hash';
import { nativeBlake } from './native-blake';
import { hasStamp, whyNotPlain, type Stamp } from './stamp';

/** The length of each digest in hex digits. Of two with one length, the more common is first. */
export const HEX_LENGTHS: Record<SumAlgorithm, number> = {
  sha256: 64,
  sha512: 128,
  blake3: 64,
  blake2b: 128,
  sha384: 96,
  sha224: 56,
  sha1: 40,
  md5: 32,
};
export const SUM_ALGORITHMS = Object.keys(HEX_LENGTHS) as SumAlgorithm[];

/** A FIFO that took a file's place must not hold up the open. */
const READ_WITHOUT_WAITING = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

/** Making one takes longer than hashing a small file. */
let blake3: Blake3Hasher | undefined;

/** Each hasher must be finished before the next is made. */
function createHasher(algorithm: Algorithm, size: number): Hasher {
  if (algorithm === 'fgtk') return fgtkHasher(size);
  if (algorithm === 'blake2b') return new (nativeBlake().Blake2BHasher)();
  if (algorithm !== 'blake3') return createHash(algorithm);
  (blake3 ??= new (nativeBlake().Blake3Hasher)()).reset();
  return blake3;
}

export function digestBytes(bytes: Buffer, algorithm: Algorithm): string {
  const hasher = createHasher(algorithm, bytes.length);
  hasher.update(bytes);
  return hasher.digest('hex');
}

export interface Digest extends Stamp {
  hex: string;
}

export type Tick = (share: number) => void;

function hashOpen(fd: number, hasher: Hasher, length: number, tick?: Tick): string {
  for (let done = 0; done < length;) {
    if (done > 0) tick?.(done / length);
    const count = fs.readSync(fd, chunk, 0, Math.min(chunk.length, length - done), null);
    if (count === 0) break;
    hasher.update(chunk.subarray(0, count));
    done += count;
  }
  return hasher.digest('hex');
}

/** Hashes a regular file, and fails if it changes meanwhile. `tick` gets the share that is done. */
export function digestFile(
  file: string,
  { algorithm, followLinks }: { algorithm: Algorithm; followLinks?: boolean },
  tick?: Tick,
): Digest {
  const before = followLinks ? fs.statSync(native(file)) : fs.lstatSync(native(file));
  const refusal = whyNotPlain(before);
  if (refusal) throw new Failure(refusal);
  return withOpen(file, READ_WITHOUT_WAITING, (fd) => {
    // The files of /proc claim to be empty, and are read to their end.
    const hex = hashOpen(fd, createHasher(algorithm, before.size), before.size || Infinity, tick);
    const after = fs.fstatSync(fd);
    if (!hasStamp(after, before) || after.ctimeMs !== before.ctimeMs) {
      throw new Failure('it changed while it was read');
    }
    return { ino: before.ino, size: before.size, mtimeMs: before.mtimeMs, hex };
  });
}

/** The BLAKE3 of a file's first bytes. It is for sorting files; whoever acts on it checks again. */
export function digestStart(file: string, length: number, tick: Tick): string {
  return withOpen(file, READ_WITHOUT_WAITING, (fd) =>
    hashOpen(fd, createHasher('blake3', length), length, tick),
  );
}
