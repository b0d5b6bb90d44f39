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

  constructor(private readonly output: Write) {}

  take(cursor: Cursor): boolean {
    if (!cursor.verbatim) return this.write(formatEntry(cursor.entry, cursor.style));
    this.#buffer.addEntry(cursor);
    return this.#buffer.length >= BUFFER_BYTES;
  }

  write(text: string): boolean {
    this.#buffer.addText(text);
    return this.#buffer.length >= BUFFER_BYTES;
  }

  async flush(): Promise<void> {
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
