import fs from 'node:fs';

const BUFFER_BYTES = 2 ** 18;
/** Text that waits longer to be encoded is copied by each garbage collection. */
const MAX_WAITING = 32_768;
/** The most bytes of UTF-8 for one unit of a string. */
const UNIT_BYTES = 3;

const buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);

/** A file that is written in small pieces, of text or of bytes. A thread has one open at a time. */
export class RowFile {
  readonly #fd: number;
  #waiting = '';
  #length = 0;

  constructor(path: string) {
    this.#fd = fs.openSync(path, 'w');
  }

  addText(text: string): void {
    this.#waiting += text;
    if (this.#waiting.length > MAX_WAITING) this.#encode();
  }

  addBytes(bytes: Uint8Array): void {
    this.#encode();
    if (this.#length + bytes.length > BUFFER_BYTES) this.#write();
    if (bytes.length > BUFFER_BYTES) {
      fs.writeFileSync(this.#fd, bytes);
    } else {
      buffer.set(bytes, this.#length);
      this.#length += bytes.length;
    }
  }

  close(): void {
    try {
      this.#encode();
      this.#write();
    } finally {
      fs.closeSync(this.#fd);
    }
  }

  #encode(): void {
    const most = this.#waiting.length * UNIT_BYTES;
    if (this.#length + most > BUFFER_BYTES) this.#write();
    if (most > BUFFER_BYTES) fs.writeFileSync(this.#fd, this.#waiting);
    else this.#length += buffer.write(this.#waiting, this.#length);
    this.#waiting = '';
  }

  #write(): void {
    fs.writeFileSync(this.#fd, buffer.subarray(0, this.#length));
    this.#length = 0;
  }
}
