import fs from 'node:fs';
import { errorCode } from '../../../platform/errors';
import type { Memory } from './memory';

/** Gives the next bytes of an input, and none at its end. */
export type Source = () => Uint8Array;

export interface Streams {
  stdin: Source;
  /** The bytes are valid during the call only. Throwing stops jq. */
  write: (stream: 'stdout' | 'stderr', bytes: Uint8Array) => void;
  /** Whether stdout is a terminal, where jq uses colours. */
  terminal?: boolean;
  /** Opens a file in place of the system, or declines. */
  open?: (path: string) => Source | undefined;
}

const CHUNK_BYTES = 65_536;
/** WASI's numbers, which differ from the system's. */
const ERRNO = {
  EACCES: 2,
  EBADF: 8,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  ENAMETOOLONG: 37,
  ENOENT: 44,
  ENOTDIR: 54,
  ENOTTY: 59,
  EPERM: 63,
  ESPIPE: 70,
};
const FILE_TYPE = { terminal: 2, regular: 4 };
/** The layout of `struct stat`; jq reads only the mode. */
const STAT = { bytes: 96, mode: 4 };

/** Does I/O on a descriptor that may have been left non-blocking by whoever shares it. */
export function blocking<T>(work: () => T): T {
  for (;;) {
    try {
      return work();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

export function descriptorSource(descriptor: number): Source {
  return () => {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    try {
      const size = blocking(() => fs.readSync(descriptor, chunk));
      return chunk.subarray(0, size);
    } catch (error) {
      // How Windows reports the end of a pipe.
      if (errorCode(error) === 'EOF') return Buffer.alloc(0);
      throw error;
    }
  };
}

/** Gives these bytes, and then whatever `rest` has. */
export function bytesSource(bytes: Uint8Array, rest: Source = () => new Uint8Array()): Source {
  let given = bytes.length === 0;
  return () => {
    if (given) return rest();
    given = true;
    return bytes;
  };
}

/** Runs a system call, and gives a system error as its negative number. */
function attempt(work: () => number): number {
  try {
    return work();
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    return -(code in ERRNO ? ERRNO[code as keyof typeof ERRNO] : ERRNO.EIO);
  }
}

interface OpenFile {
  source: Source;
  unread: Uint8Array;
  /** The system's descriptor, where this module opened one. */
  descriptor?: number;
}

/** jq's file system calls. It can read the user's files, and write to stdout and stderr only. */
export function openFiles(memory: Memory) {
  const open = new Map<number, OpenFile>();
  let streams: Streams;
  let nextNumber = 3;

  /** libc writes each line by itself, so this is kept cheap. */
  function buffers(vectors: number, count: number): Uint8Array[] {
    const list: Uint8Array[] = [];
    for (let at = vectors; at < vectors + count * 8; at += 8) {
      const size = memory.int(at + 4);
      if (size > 0) list.push(new Uint8Array(memory.buffer, memory.int(at), size));
    }
    return list;
  }

  function putStat(address: number, mode: number): number {
    memory.bytes.fill(0, address, address + STAT.bytes);
    memory.setInt(address + STAT.mode, mode);
    return 0;
  }

  function close(number: number): number {
    const descriptor = open.get(number)?.descriptor;
    if (descriptor !== undefined) fs.closeSync(descriptor);
    open.delete(number);
    return 0;
  }

  const stat = (path: number, address: number) =>
    attempt(() => putStat(address, fs.statSync(memory.text(path)).mode));

  const calls = {
    __syscall_openat: (_folder: number, address: number) =>
      attempt(() => {
        const path = memory.text(address);
        const unread = new Uint8Array();
        const source = streams.open?.(path);
        if (source) {
          open.set(nextNumber, { source, unread });
        } else {
          // Otherwise jq fails at its first read, without a word.
          if (fs.statSync(path).isDirectory()) return -ERRNO.EISDIR;
          const descriptor = fs.openSync(path, 'r');
          open.set(nextNumber, { source: descriptorSource(descriptor), unread, descriptor });
        }
        return nextNumber++;
      }),
    fd_read: (number: number, vectors: number, count: number, total: number) =>
      -attempt(() => {
        const file = open.get(number);
        if (!file) return -ERRNO.EBADF;
        if (file.unread.length === 0) file.unread = file.source();
        let size = 0;
        for (const buffer of buffers(vectors, count)) {
          const part = file.unread.subarray(size, size + buffer.length);
          buffer.set(part);
          size += part.length;
        }
        file.unread = file.unread.subarray(size);
        memory.setInt(total, size);
        return 0;
      }),
    fd_write(number: number, vectors: number, count: number, total: number) {
      let size = 0;
      for (const buffer of buffers(vectors, count)) {
        streams.write(number === 1 ? 'stdout' : 'stderr', buffer);
        size += buffer.length;
      }
      memory.setInt(total, size);
      return 0;
    },
    fd_close: close,
    fd_seek: () => ERRNO.ESPIPE,
    fd_fdstat_get(number: number, address: number) {
      const terminal = number === 1 && streams.terminal;
      memory.bytes[address] = terminal ? FILE_TYPE.terminal : FILE_TYPE.regular;
      return 0;
    },
    __syscall_fstat64(number: number, address: number) {
      const descriptor = open.get(number)?.descriptor;
      const mode = descriptor === undefined ? fs.constants.S_IFREG : fs.fstatSync(descriptor).mode;
      return putStat(address, mode);
    },
    __syscall_stat64: stat,
    __syscall_lstat64: stat,
    __syscall_newfstatat: (_folder: number, path: number, address: number) => stat(path, address),
    // Only `realpath` asks. "Not a link" leaves following links to the system.
    __syscall_readlinkat: () => -ERRNO.EINVAL,
    __syscall_getcwd(address: number, size: number) {
      const folder = process.cwd();
      if (Buffer.byteLength(folder) >= size) return -ERRNO.ENAMETOOLONG;
      return memory.setText(address, folder) - address;
    },
    __syscall_fcntl64: () => 0,
    __syscall_ioctl: () => -ERRNO.ENOTTY,
  };
  /** Comes before each run of jq. */
  function connect(given: Streams): void {
    streams = given;
    open.set(0, { source: given.stdin, unread: new Uint8Array() });
  }
  return { calls, connect, close: () => [...open.keys()].forEach(close) };
}
