import { LONG_BYTES } from '../../unwrap/byte-queue';
import { formatEntry, type Printable, type Style } from '../entry-format';
import type { Cursor } from './cursor';
import { EntryBuffer } from './entry-buffer';
import type { Sink } from './merge';
import type { Write } from './output';

const BUFFER_BYTES = 512 * 1024;

/** Prints entries. Those that need no change go from the input's bytes straight to the output's. */
export class Printer implements Sink {
  /** One buffer is filled while the other is being written. */
  #buffer = new EntryBuffer(new ArrayBuffer(2 * BUFFER_BYTES));
  #spare = new EntryBuffer(new ArrayBuffer(2 * BUFFER_BYTES));
  #writing = Promise.resolve();
  /** An entry that is too long to copy. It is written from its batch, at the next flush. */
  #long: Buffer | undefined;

  constructor(private readonly output: Write) {}

  take(cursor: Cursor): boolean {
    if (cursor.verbatim && cursor.batch.bytes.length > LONG_BYTES) {
      const { batch, index } = cursor;
      this.#long = batch.bytes.subarray(batch.starts[index], batch.starts[index + 1]);
      return true;
    }
    if (cursor.verbatim) this.#buffer.addEntry(cursor);
    else if (cursor.plain) this.#buffer.addRecordText(cursor);
    else this.#buffer.addText(formatEntry(cursor.entry, cursor.style));
    return this.#buffer.length >= BUFFER_BYTES;
  }

  write(text: string): boolean {
    this.#buffer.addText(text);
    return this.#buffer.length >= BUFFER_BYTES;
  }

  async flush(): Promise<void> {
    await this.#flushBuffer();
    const long = this.#long;
    this.#long = undefined;
    if (!long) return;
    await this.#writing;
    for (let at = 0; at < long.length; at += LONG_BYTES)
      await this.output(long.subarray(at, at + LONG_BYTES));
  }

  async #flushBuffer(): Promise<void> {
    await this.#writing;
    const { bytes } = this.#buffer;
    if (bytes.length === 0) return;
    this.#writing = this.output(bytes);
    [this.#buffer, this.#spare] = [this.#spare, this.#buffer];
    this.#buffer.length = 0;
  }
}

/** Keeps only the last entries, until they are released. */
export class LastEntries implements Sink {
  readonly #ring: { entry: Printable; style: Style }[] = [];
  #taken = 0;

  constructor(readonly limit: number) {}

  take(cursor: Cursor): boolean {
    if (cursor.ahead < this.limit)
      this.#ring[this.#taken++ % this.limit] = { entry: cursor.entry, style: cursor.style };
    return false;
  }

  flush(): Promise<void> {
    return Promise.resolve();
  }

  async release(printer: Printer): Promise<void> {
    const oldest = this.#taken % this.limit;
    for (const { entry, style } of [...this.#ring.slice(oldest), ...this.#ring.slice(0, oldest)]) {
      if (printer.write(formatEntry(entry, style))) await printer.flush();
    }
    await printer.flush();
  }
}
