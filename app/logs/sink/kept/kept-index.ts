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
/** A frame opens with two doubles: the length and the checksum of its content. */
const FRAME_HEAD = 16;
const HEADER_BYTES = 256;
const MAX_BYTES = 2 ** 30;
const READ_BYTES = 2 ** 20;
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

/** The bytes that a frame takes. Each starts at a multiple of eight, for its content's numbers. */
const sizeOfFrame = (content: number) => FRAME_HEAD + Math.ceil(content / 8) * 8;

/** A frame, in parts. */
function frameOf(content: Uint8Array, salt = 0): Uint8Array[] {
  const head = Buffer.alloc(FRAME_HEAD);
  head.writeDoubleLE(content.length, 0);
  head.writeDoubleLE(checksum(content) - salt, 8);
  return [head, content, Buffer.alloc(-content.length & 7)];
}

/** The content of the frame that these bytes start with, if it is whole and sound. */
function contentOf(bytes: Buffer, salt = 0): Buffer | undefined {
  const length = bytes.length < FRAME_HEAD ? NaN : bytes.readDoubleLE(0);
  if (!(Number.isInteger(length) && length > 0 && sizeOfFrame(length) <= bytes.length))
    return undefined;
  const content = bytes.subarray(FRAME_HEAD, FRAME_HEAD + length);
  return checksum(content) - salt === bytes.readDoubleLE(8) ? content : undefined;
}

/** It gives less where the file is gone or cannot be read. */
async function readKept(file: string, at: number, bytes: Buffer): Promise<Buffer> {
  const handle = await fs.open(file).catch(() => undefined);
  const read = await handle?.read(bytes, 0, bytes.length, at).catch(() => undefined);
  await handle?.close();
  return bytes.subarray(0, read?.bytesRead ?? 0);
}

/** Holds no file open between calls, so it needs no closing. */
export class KeptIndex {
  /** Where the frames end that were read or added; Infinity if no more can be stored. */
  #end = HEADER_BYTES;
  #unsaved: Uint8Array[] = [];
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
    const header = contentOf(await readKept(file, 0, Buffer.alloc(HEADER_BYTES)));
    const old = header && (JSON.parse(header.toString()) as Header);

    const changed = changeOf(stats);
    if (old?.changed === changed && old.size === size) return new KeptIndex(file, old, old.end);
    const grown = old && size > old.size && (await sampleOf(fd, old.size)) === old.sample;
    const salt = grown ? old.salt : Math.floor(Math.random() * 2 ** 52);
    const log = { size, changed, salt, sample: await sampleOf(fd, size) };
    const index = new KeptIndex(file, log, grown ? old.end : 0);
    // A file without a name, such as one out of an archive, is not met again.
    if (stats.nlink === 0n) index.#end = Infinity;
    return index;
  }

  /** Whether there are stored frames that have not been given yet. */
  get hasFrames(): boolean {
    return this.#end < this.storedEnd;
  }

  /** The stored frames, up to the first that is damaged. Each is valid until the next. */
  async *frames(): AsyncGenerator<Buffer, void> {
    let room = Buffer.alloc(0);
    const readOn = (bytes: number) => {
      const length = Math.min(this.storedEnd - this.#end, bytes);
      if (length > room.length) room = Buffer.alloc(length);
      return readKept(this.file, this.#end, room.subarray(0, length));
    };
    for (let from = 0; from < this.#end && this.hasFrames;) {
      from = this.#end;
      let rest = await readOn(READ_BYTES);
      const first = rest.length < FRAME_HEAD ? 0 : sizeOfFrame(rest.readDoubleLE(0));
      if (first > rest.length) rest = await readOn(first);
      for (let content; (content = contentOf(rest, this.log.salt));) {
        rest = rest.subarray(sizeOfFrame(content.length));
        this.#end += sizeOfFrame(content.length);
        yield content;
      }
    }
  }

  /** Adds a frame after those that were read. It must be of the log as it was at the opening. */
  add(content: Uint8Array): void {
    if (this.#end < MAX_BYTES) this.#unsaved.push(...frameOf(content, this.log.salt));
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

  async #write(frames: Uint8Array[], at: number, end: number): Promise<void> {
    const fresh = at === HEADER_BYTES;
    if (fresh) await fs.mkdir(keptFolder(), { recursive: true, mode: 0o700 });
    const handle = await fs.open(this.file, fresh ? 'w' : 'r+', 0o600);
    try {
      await handle.writev(frames, at);
      const header = JSON.stringify({ ...this.log, end });
      await handle.writev(frameOf(Buffer.from(header.padEnd(HEADER_BYTES - FRAME_HEAD))), 0);
    } finally {
      await handle.close();
    }
  }
}
