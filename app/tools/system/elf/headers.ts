// Reads what the loader reads: the program headers, which a stripped file has too.
import fs from 'node:fs';
import { Failure } from '../../../platform/errors';
import { fromBytes, native } from '../../../platform/files/name-bytes';
import { readIntoSync } from '../../../platform/files/read';

export interface Elf {
  /** Word size, byte order and machine. A library fits only a program that has the same. */
  target: string;
  /** The loader that a program names. */
  interpreter?: string;
  soname?: string;
  needed: string[];
  rpath?: string;
  runpath?: string;
  /** It forbids the loader's cache and default folders. */
  noDefaults: boolean;
}

const SEGMENT = { load: 1, dynamic: 2, interpreter: 3 };
const TAG = {
  end: 0,
  needed: 1,
  strings: 5,
  soname: 14,
  rpath: 15,
  runpath: 29,
  flags: 0x6ffffffb,
};
const NO_DEFAULTS_FLAG = 0x800;
const MAX_TABLE_BYTES = 2 ** 20;
const MAX_STRING_BYTES = 2 ** 16;

/** Where the fields lie, in bytes, for each size of word. */
const LAYOUTS = {
  4: { table: 28, entrySize: 42, offset: 4, address: 8, size: 16 },
  8: { table: 32, entrySize: 54, offset: 8, address: 16, size: 32 },
};

/** Reads a file's numbers and strings, and throws a RangeError for any that lies outside it. */
class Reader {
  readonly word: 4 | 8;
  readonly little: boolean;

  constructor(
    readonly fd: number,
    readonly fileSize: number,
    header: Buffer,
  ) {
    const [wordSize = 0, order = 0] = header.subarray(4);
    if (![wordSize, order].every((code) => code === 1 || code === 2)) throw new RangeError();
    this.word = wordSize === 1 ? 4 : 8;
    this.little = order === 1;
  }

  number(bytes: Buffer, at: number, size: number = this.word): number {
    if (size === 8)
      return Number(this.little ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at));
    return this.little ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  }

  /** The whole entries of a table. */
  table(offset: number, size: number, entrySize: number): Buffer[] {
    if (size === 0) return [];
    if (size > MAX_TABLE_BYTES || offset + size > this.fileSize) throw new RangeError();
    const bytes = readIntoSync(this.fd, offset, Buffer.alloc(size));
    const length = Math.floor(size / entrySize);
    return Array.from({ length }, (_, index) => bytes.subarray(index * entrySize));
  }

  string(offset: number): string {
    if (!(offset < this.fileSize)) throw new RangeError();
    const bytes = readIntoSync(this.fd, offset, Buffer.allocUnsafe(MAX_STRING_BYTES));
    if (!bytes.includes(0)) throw new RangeError();
    return fromBytes(bytes.subarray(0, bytes.indexOf(0)));
  }
}

function readSegments(reader: Reader, header: Buffer) {
  const at = LAYOUTS[reader.word];
  const [entrySize, count] = [at.entrySize, at.entrySize + 2].map((field) =>
    reader.number(header, field, 2),
  ) as [number, number];
  return reader
    .table(reader.number(header, at.table), entrySize * count, entrySize)
    .map((entry) => ({
      type: reader.number(entry, 0, 4),
      offset: reader.number(entry, at.offset),
      address: reader.number(entry, at.address),
      size: reader.number(entry, at.size),
    }));
}

function parse(reader: Reader, header: Buffer): Elf {
  const segments = readSegments(reader, header);
  // A file of debugging symbols keeps the headers, but with nothing in their segments.
  const segment = (wanted: number) =>
    segments.find(({ type, size }) => type === wanted && size > 0);
  const [dynamic, interpreter] = [segment(SEGMENT.dynamic), segment(SEGMENT.interpreter)];
  const entries = reader
    .table(dynamic?.offset ?? 0, dynamic?.size ?? 0, 2 * reader.word)
    .map((entry) => ({ tag: reader.number(entry, 0), value: reader.number(entry, reader.word) }));
  const end = entries.findIndex(({ tag }) => tag === TAG.end);
  const used = end < 0 ? entries : entries.slice(0, end);
  const valuesOf = (wanted: number) =>
    used.filter(({ tag }) => tag === wanted).map(({ value }) => value);

  // The strings are given by their address in memory.
  const [strings = NaN] = valuesOf(TAG.strings);
  const holder = segments.find(({ type, address, size }) => {
    return type === SEGMENT.load && strings >= address && strings < address + size;
  });
  const start = holder ? strings - holder.address + holder.offset : NaN;
  const stringsOf = (tag: number) => valuesOf(tag).map((offset) => reader.string(start + offset));
  return {
    target: [reader.word, reader.little, reader.number(header, 18, 2)].join(),
    interpreter: interpreter && reader.string(interpreter.offset),
    soname: stringsOf(TAG.soname)[0],
    needed: stringsOf(TAG.needed),
    rpath: stringsOf(TAG.rpath)[0],
    runpath: stringsOf(TAG.runpath)[0],
    noDefaults: valuesOf(TAG.flags).some((flags) => (flags & NO_DEFAULTS_FLAG) !== 0),
  };
}

export function readElf(file: string): Elf {
  // A FIFO must not hold up the open.
  const fd = fs.openSync(native(file), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    const stats = fs.fstatSync(fd);
    if (!stats.isFile()) throw new Failure(`${file}: not a regular file`);
    const header = readIntoSync(fd, 0, Buffer.alloc(64));
    const start = header.toString('latin1');
    if (start.startsWith('\x7fELF')) return parse(new Reader(fd, stats.size, header), header);
    throw new Failure(`${file}: ${start.startsWith('#!') ? 'a script, and ' : ''}not an ELF file`);
  } catch (error) {
    throw error instanceof RangeError
      ? new Failure(`${file}: its ELF headers are damaged or cut short`)
      : error;
  } finally {
    fs.closeSync(fd);
  }
}
