import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import { errorCode, unlessMissing } from '../../platform/errors';
import { notWritten } from '../../platform/files/atomic';
import { makeTemporary, removeTemporary } from '../../platform/files/temporary';
import type { GrowingBatch } from '../../platform/journal/growing-batch';
import { CHUNK_BYTES, decrypt, encrypt } from './format';

export interface Cipher {
  key: Uint8Array;
  decrypt: boolean;
}

export function transform(input: AsyncIterable<Uint8Array>, cipher: Cipher) {
  return (cipher.decrypt ? decrypt : encrypt)(input, cipher.key);
}

/** A file's content. `onRead` is told how many bytes have been read. */
export async function* readFile(file: string, signal: AbortSignal, onRead: (done: number) => void) {
  const stream = createReadStream(file, { highWaterMark: CHUNK_BYTES, signal });
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    onRead(stream.bytesRead);
    yield chunk;
  }
}

interface Target {
  path: string;
  source?: string;
  /** Whether a file of that name may give way. The new one then gets its mode and owner. */
  replace: boolean;
  /** Whether a new file is for its owner alone. */
  secret: boolean;
}

/** Writes under a temporary name, which becomes the target's only after the last chunk. */
export async function save(chunks: AsyncIterable<Uint8Array>, target: Target, batch: GrowingBatch) {
  const { path, source, secret } = target;
  const old = target.replace ? await unlessMissing(fs.stat(path)) : undefined;
  const temporary = await makeTemporary(path, secret || old ? 0o600 : 0o666);
  try {
    await fs.writeFile(temporary, chunks).catch((error: unknown) => {
      const { syscall } = error as NodeJS.ErrnoException;
      throw syscall === 'write' ? notWritten(path, error) : error;
    });
    if (old) {
      await fs.chown(temporary, old.uid, old.gid).catch((error: unknown) => {
        throw errorCode(error) === 'EPERM'
          ? notWritten(path, 'its owner could not be kept')
          : error;
      });
      await fs.chmod(temporary, old.mode & 0o7777);
    }
    await batch.place([{ temporary, path, source, replaces: old !== undefined }]);
  } finally {
    await removeTemporary(temporary);
  }
}
