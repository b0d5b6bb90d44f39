// What was worked out about a log, kept for the next time: a header, then frames in the log's order.
// It is a cache. Whatever goes wrong with it, the log is simply read again.
import { fstat, type BigIntStats } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { readAt } from '../../../platform/files/read';
import type { FileInPlace } from '../in-place/file-entries';
import { checksum } from './checksum';
import { keptFolder, trimFolder } from './folder';

const VERSION = 1;
/** A frame opens with two doubles: its length, and the checksum of the rest. */
const FRAME_HEAD = 16;
const HEADER_BYTES = 256;
const MAX_BYTES = 2 ** 30;
const READ_BYTES = 2 ** 22;
/** A log that has grown is known again by so many pieces from all over what it was. */
const PROBES = { count: 32, bytes: 2048 };

/** The log as it was when the frames were made, and where they end. */
interface Header {
  size: number;
  changed: string;
  sample: number;
  /** Goes into each frame's checksum, so that a frame of an index before this one is not taken. */
  salt: number;
  end: number;
}

/** The time of a change of content can be set at will, but not that of a change of status. */
const changeOf = ({ size, mtimeNs, ctimeNs }: BigIntStats) => `${size} ${mtimeNs} ${ctimeNs}`;

async function sampleOf(fd: number, size: number): Promise<number> {
  const step = Math.max(size - PROBES.bytes, 0) / (PROBES.count - 1);
  const pieces = Array.from({ length: PROBES.count }, (_, at) =>
    readAt(fd, Math.floor(at * step), Math.min(PROBES.bytes, size)),
  );
  return checksum(Buffer.concat(await Promise.all(pieces)));
}

/** Each part starts at a multiple of eight, so that it can be viewed where it is read. */
export const padded = (bytes: number) => Math.ceil(bytes / 8) * 8;

function frameOf(parts: ArrayBufferView[], salt = 0): Buffer {
  const length = parts.reduce((sum, part) => sum + padded(part.byteLength), FRAME_HEAD);
  const frame = Buffer.alloc(length);
  let at = FRAME_HEAD;
  for (const { buffer, byteOffset, byteLength } of parts) {
    frame.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += padded(byteLength);
  }
  frame.writeDoubleLE(length, 0);
  frame.writeDoubleLE(checksum(frame.subarray(FRAME_HEAD)) - salt, 8);
  return frame;
}

/** The content of the frame that these bytes start with, if it is whole and sound. */
function contentOf(bytes: Buffer, salt = 0): Buffer | undefined {
  const length = bytes.length < FRAME_HEAD ? NaN : bytes.readDoubleLE(0);
  if (!(length >= FRAME_HEAD && length <= bytes.length && length % 8 === 0)) return undefined;
  const content = bytes.subarray(FRAME_HEAD, length);
  return checksum(content) - salt === bytes.readDoubleLE(8) ? content : undefined;
}

/** It gives less where the file is gone or cannot be read. */
async function readKept(file: string, at: number, length: number): Promise<Buffer> {
  const handle = await fs.open(file).catch(() => undefined);
  const bytes = Buffer.allocUnsafeSlow(length);
  const read = await handle?.read(bytes, 0, length, at).catch(() => undefined);
  await handle?.close();
  return bytes.subarray(0, read?.bytesRead ?? 0);
}

/** Holds no file open between calls, so it needs no closing. */
export class KeptIndex {
  /** Where the frames end that were read or added. */
  #end = HEADER_BYTES;
  #unsaved: Buffer[] = [];
  #saving = Promise.resolve();

  private constructor(
    private readonly file: string,
    /** The log as it is now. */
    private readonly log: Omit<Header, 'end'>,
    /** Where the frames end that still hold of it. */
    private storedEnd: number,
  ) {}

  /** @param reading All else that the frames depend on. */
  static async open({ fd, start, size }: FileInPlace, reading: unknown): Promise<KeptIndex> {
    const stats = await promisify(fstat)(fd, { bigint: true });
    const key = [VERSION, APP_VERSION, `${stats.dev} ${stats.ino} ${stats.birthtimeNs}`, start];
    const name = checksum(Buffer.from(JSON.stringify([key, reading]))).toString(36);
    const file = path.join(keptFolder(), name);
    const header = contentOf(await readKept(file, 0, HEADER_BYTES));
    const old = header?.length ? (JSON.parse(header.toString()) as Header) : undefined;

    const changed = changeOf(stats);
    if (old?.changed === changed && old.size === size) return new KeptIndex(file, old, old.end);
    const grown = old && size > old.size && (await sampleOf(fd, old.size)) === old.sample;
    const salt = grown ? old.salt : Math.floor(Math.random() * 2 ** 52);
    const log = { size, changed, salt, sample: await sampleOf(fd, size) };
    return new KeptIndex(file, log, grown ? old.end : 0);
  }

  /** The stored frames, up to the first that is damaged. Each starts at a multiple of eight. */
  async *frames(): AsyncGenerator<Buffer, void> {
    for (let from = 0; from < this.#end && this.#end < this.storedEnd;) {
      from = this.#end;
      const readOn = (bytes: number) =>
        readKept(this.file, from, Math.min(this.storedEnd - from, bytes));
      let rest = await readOn(READ_BYTES);
      const first = rest.length < FRAME_HEAD ? 0 : Math.floor(rest.readDoubleLE(0));
      if (first > rest.length) rest = await readOn(first);
      for (let content; (content = contentOf(rest, this.log.salt));) {
        rest = rest.subarray(FRAME_HEAD + content.length);
        this.#end += FRAME_HEAD + content.length;
        yield content;
      }
    }
  }

  /** Adds a frame after those that were read. It must be of the log as it was at the opening. */
  add(parts: ArrayBufferView[]): void {
    if (this.#end < MAX_BYTES) this.#unsaved.push(frameOf(parts, this.log.salt));
  }

  /** Stores the frames that were added. It does not fail. */
  save(): Promise<void> {
    const frames = this.#unsaved.splice(0);
    const at = this.#end;
    const end = (this.#end += frames.reduce((sum, { length }) => sum + length, 0));
    if (end === at) return this.#saving;
    return (this.#saving = this.#saving.then(() =>
      this.#write(frames, at, end).catch(() => void (this.#end = Infinity)),
    ));
  }

  /** Notes that it was used, and makes room for it if it has grown. It does not fail. */
  async finish(): Promise<void> {
    await this.save();
    const now = new Date();
    await fs.utimes(this.file, now, now).catch(() => undefined);
    if (this.#end > Math.max(this.storedEnd, HEADER_BYTES))
      await trimFolder().catch(() => undefined);
  }

  async #write(frames: Buffer[], at: number, end: number): Promise<void> {
    const fresh = at === HEADER_BYTES;
    if (fresh) await fs.mkdir(keptFolder(), { recursive: true, mode: 0o700 });
    const handle = await fs.open(this.file, fresh ? 'w' : 'r+', 0o600);
    try {
      await handle.writev(frames, at);
      const header = JSON.stringify({ ...this.log, end });
      await handle.writev([frameOf([Buffer.from(header.padEnd(HEADER_BYTES - FRAME_HEAD))])], 0);
    } finally {
      await handle.close();
    }
  }
}
