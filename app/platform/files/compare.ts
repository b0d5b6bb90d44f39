import fs from 'node:fs';
import { native } from './name-bytes';

const CHUNK_BYTES = 256 * 1024;
const left = Buffer.allocUnsafeSlow(CHUNK_BYTES);
const right = Buffer.allocUnsafeSlow(CHUNK_BYTES);

export function withOpen<T>(file: string, flags: fs.OpenMode, use: (fd: number) => T): T {
  const fd = fs.openSync(native(file), flags);
  try {
    return use(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** A network file system may give less than was asked for before the end. */
function fill(fd: number, buffer: Buffer): Buffer {
  let size = 0;
  while (size < buffer.length) {
    const count = fs.readSync(fd, buffer, size, buffer.length - size, null);
    if (count === 0) break;
    size += count;
  }
  return buffer.subarray(0, size);
}

/** Compares two regular files byte for byte. */
export function haveSameBytes(one: string, other: string): boolean {
  return withOpen(one, 'r', (first) =>
    withOpen(other, 'r', (second) => {
      for (;;) {
        const bytes = fill(first, left);
        if (!bytes.equals(fill(second, right))) return false;
        if (bytes.length < CHUNK_BYTES) return true;
      }
    }),
  );
}
