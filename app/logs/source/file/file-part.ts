import { constants, type BigIntStats } from 'node:fs';
import fs, { type FileHandle } from 'node:fs/promises';
import { Failure } from '../../../platform/errors';
import { chunksOf, readAt } from '../../../platform/files/read';

/** A file is known by this many of its first bytes, and by this many before its last known size. */
export const HEAD_BYTES = 1024;
export const TAIL_BYTES = 64;

/** Some shares and cloud drives give every file the inode 0. */
export function identityOf({ dev, ino, birthtimeNs }: BigIntStats): string {
  return `${dev}:${ino || birthtimeNs}`;
}

/** One file that has had a log's name. Rotation and truncation each start a new part. */
export class FilePart {
  /** How much of it is known to be there. */
  size = 0;
  /** In microseconds. */
  modified = 0;
  head: Buffer = Buffer.alloc(0);
  tail: Buffer = Buffer.alloc(0);
  /** Its content was truncated away, and no copy was found. */
  lost = false;
  /** When it last grew, by `performance.now()`. */
  grewAt = performance.now();
  /** A worker may still be reading by an earlier descriptor, so each stays open. */
  readonly #handles: FileHandle[];

  private constructor(
    handle: FileHandle,
    public identity: string,
    /** When the file was created, in microseconds; 0 where the file system does not say. */
    readonly born: number,
  ) {
    this.#handles = [handle];
  }

  static async open(path: string): Promise<FilePart> {
    // Without O_NONBLOCK, opening a FIFO would wait for its writer.
    return FilePart.of(await fs.open(path, constants.O_RDONLY | constants.O_NONBLOCK));
  }

  static tryOpen(path: string): Promise<FilePart | undefined> {
    return FilePart.open(path).catch(() => undefined);
  }

  /** The part owns the handle from here on. */
  static async of(handle: FileHandle): Promise<FilePart> {
    try {
      const stats = await handle.stat({ bigint: true });
      if (!stats.isFile()) throw new Failure('not a regular file');
      const part = new FilePart(handle, identityOf(stats), Number(stats.birthtimeNs / 1000n));
      await part.refresh();
      return part;
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  /** A part of a file that stays its owner's to close. */
  static async borrowing(handle: FileHandle): Promise<FilePart> {
    return Object.assign(await FilePart.of(handle), { close: () => Promise.resolve() });
  }

  get fd(): number {
    return this.#handles[0]!.fd;
  }

  /** Notes growth. False means that what was there is gone, even if the file is larger now. */
  async refresh(): Promise<boolean> {
    const { size, mtimeMs } = await this.#handles[0]!.stat();
    const modified = Math.round(mtimeMs * 1000);
    if (size === this.size && modified === this.modified) return true;
    const tailLength = Math.min(size, TAIL_BYTES);
    const [head, tail] = await Promise.all([
      readAt(this.fd, 0, Math.min(size, HEAD_BYTES)),
      readAt(this.fd, size - tailLength, tailLength),
    ]);
    // Checked last, so that a truncation during the reads above is noticed too.
    if (size < this.size || !(await this.isIn(this.fd))) return false;
    if (tail.length < tailLength) return true;
    if (size > this.size) this.grewAt = performance.now();
    [this.size, this.modified, this.head, this.tail] = [size, modified, head, tail];
    return true;
  }

  /** Whether that file holds what this part is known to hold. */
  async isIn(fd: number): Promise<boolean> {
    const [head, tail] = await Promise.all([
      readAt(fd, 0, this.head.length),
      readAt(fd, this.size - this.tail.length, this.tail.length),
    ]);
    return head.equals(this.head) && tail.equals(this.tail);
  }

  /** Goes on in the copy that copytruncate made, which this part now owns. */
  async moveTo(copy: FilePart): Promise<void> {
    this.#handles.unshift(...copy.#handles);
    this.identity = copy.identity;
    await this.refresh();
  }

  /** The bytes from `from` to the known size. It stops short if they are truncated meanwhile. */
  async *read(from: number, chunkBytes?: number): AsyncGenerator<Buffer> {
    if (this.lost) return;
    for await (const chunk of chunksOf(this.fd, from, this.size, chunkBytes)) {
      if (!(await this.isIn(this.fd))) return;
      yield chunk;
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#handles.map((handle) => handle.close()));
  }
}
