import type { FileHandle } from 'node:fs/promises';
import { Failure } from '../../../../platform/errors';
import { writeAt } from '../../../../platform/files/read';
import { openSpool } from '../../../../platform/files/spool';
import { MS } from '../../../entries/time/calendar';
import type { Arrival, Content } from './content';

const MAX_BYTES = 32 * 2 ** 30;

export function checkSpoolSize(size: number): void {
  if (size > MAX_BYTES) throw new Failure('it was read up to the limit of 32 GiB');
}

/** Content in a scratch file: a source that is unpacked, converted, or cannot be read twice. */
export class Spool implements Content {
  readonly start = 0;
  readonly arrivals: Arrival[] = [];
  size = 0;
  modified = Date.now() * MS;
  revision = 0;
  records = false;
  /** Where the whole lines end. An unfinished one may follow, to be written over. */
  #settled = 0;
  #unfinished: Buffer = Buffer.alloc(0);
  #writing = Promise.resolve();

  private constructor(
    private readonly handle: FileHandle,
    public filling: boolean,
  ) {}

  static async open(filling: boolean): Promise<Spool> {
    return new Spool(await openSpool(), filling);
  }

  get fd(): number {
    return this.handle.fd;
  }

  /** Adds whole lines, and perhaps an unfinished one. Calls take effect in their order. */
  append(lines: Buffer, unfinished?: Buffer): Promise<void> {
    const time = Date.now() * MS;
    return (this.#writing = this.#writing.then(async () => {
      const end = this.#settled + lines.length;
      checkSpoolSize(end);
      await writeAt(this.fd, this.#settled, lines);
      if (unfinished) await writeAt(this.fd, end, unfinished);
      if (!this.filling) this.arrivals.push({ offset: this.#settled, time });
      this.#settled = end;
      this.grownTo(end + (unfinished?.length ?? 0));
    }));
  }

  /** Shows the unfinished last line, until more lines are added. */
  async show(unfinished: Buffer | undefined): Promise<void> {
    if (!unfinished?.length || (this.size > this.#settled && unfinished.equals(this.#unfinished)))
      return;
    this.#unfinished = unfinished;
    await this.append(Buffer.alloc(0), unfinished);
  }

  /** Notes what was written, also by a worker. */
  grownTo(size: number): void {
    this.size = size;
    this.revision++;
  }

  async close(): Promise<void> {
    await this.#writing.catch(() => undefined);
    await this.handle.close();
  }
}
