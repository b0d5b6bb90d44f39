import fs from 'node:fs';
import { print } from '../../../platform/terminal/output';
import { formatEntry, type Printable, type Style } from '../entry-format';
import type { Write } from '../highlight/output';
import type { Cursor } from './cursor';
import type { Sink } from './merge';

const BUFFER_BYTES = 512 * 1024;
/** From this length on, the call into the native copy pays for itself. */
const LONG_ENTRY = 600;
const STDOUT = 1;

/** Node writes a redirected stdout on the main thread; this leaves that to another core. */
export function writerOfStdout(): Write {
  if (!fs.fstatSync(STDOUT).isFile()) return print;
  return (bytes) =>
    new Promise((resolve) => {
      fs.writeFile(STDOUT, bytes, (error) =>
        error ? process.stdout.emit('error', error) : resolve(),
      );
    });
}

/** Prints entries. Those that need no change go from the input's bytes straight to the output's. */
export class Printer implements Sink {
  /** One buffer is filled while the other is being written. */
  #buffer = Buffer.allocUnsafeSlow(2 * BUFFER_BYTES);
  #spare = Buffer.allocUnsafeSlow(2 * BUFFER_BYTES);
  #words = new DataView(this.#buffer.buffer);
  #length = 0;
  #writing = Promise.resolve();

  constructor(private readonly output: Write) {}

  take(cursor: Cursor): boolean {
    if (!cursor.verbatim) return this.write(formatEntry(cursor.entry, cursor.style));
    const { bytes, starts } = cursor.batch;
    const from = starts[cursor.index]!;
    const length = starts[cursor.index + 1]! - from;
    const to = this.#length;
    if (length < 8 || length >= LONG_ENTRY || to >= BUFFER_BYTES) {
      this.#reserve(length);
      bytes.copy(this.#buffer, to, from, from + length);
    } else {
      // Eight bytes move as one double. Only a NaN could change on the way, and valid UTF-8 never
      // has the bytes of one.
      const source = cursor.words;
      const target = this.#words;
      const last = length - 8;
      for (let at = 0; at < last; at += 8)
        target.setFloat64(to + at, source.getFloat64(from + at, true), true);
      target.setFloat64(to + last, source.getFloat64(from + last, true), true);
    }
    return (this.#length = to + length) >= BUFFER_BYTES;
  }

  write(text: string): boolean {
    this.#reserve(text.length < BUFFER_BYTES ? text.length * 3 : Buffer.byteLength(text));
    this.#length += this.#buffer.write(text, this.#length);
    return this.#length >= BUFFER_BYTES;
  }

  async flush(): Promise<void> {
    await this.#writing;
    if (this.#length === 0) return;
    const full = this.#buffer;
    this.#writing = this.output(full.subarray(0, this.#length));
    this.#use(this.#spare);
    this.#spare = full;
    this.#length = 0;
  }

  #use(buffer: Buffer<ArrayBuffer>): void {
    this.#buffer = buffer;
    this.#words = new DataView(buffer.buffer);
  }

  #reserve(bytes: number): void {
    if (this.#length + bytes <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(this.#length + bytes + BUFFER_BYTES);
    this.#buffer.copy(larger, 0, 0, this.#length);
    this.#use(larger);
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
