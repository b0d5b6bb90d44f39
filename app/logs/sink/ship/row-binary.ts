/** Below this length, copying ASCII in a loop is quicker than the call into the native encoder. */
const SHORT_TEXT = 24;
const MAX_LENGTH_BYTES = 5;

/** Writes values in ClickHouse's RowBinary format: numbers little-endian, texts after their length. */
export class RowBinary {
  #bytes: Buffer<ArrayBuffer>;
  #at = 0;

  constructor(expectedBytes: number) {
    this.#bytes = Buffer.allocUnsafeSlow(expectedBytes);
  }

  get written(): Buffer<ArrayBuffer> {
    return this.#bytes.subarray(0, this.#at);
  }

  unsigned(value: number, bytes: 1 | 2 | 4): void {
    this.#reserve(bytes);
    for (let at = 0; at < bytes; at++) this.#bytes[this.#at++] = value >>> (8 * at);
  }

  int64(value: number): void {
    const high = Math.floor(value / 2 ** 32);
    this.unsigned(value - high * 2 ** 32, 4);
    this.unsigned(high, 4);
  }

  text(value: string): void {
    const { length } = value;
    if (length < SHORT_TEXT && this.#ascii(value)) return;
    const bytes = Buffer.byteLength(value);
    this.#length(bytes);
    this.#reserve(bytes);
    this.#at += this.#bytes.write(value, this.#at, bytes, bytes === length ? 'latin1' : 'utf8');
  }

  texts(values: string[]): void {
    this.#length(values.length);
    for (const value of values) this.text(value);
  }

  #ascii(value: string): boolean {
    this.#reserve(SHORT_TEXT);
    const bytes = this.#bytes;
    let at = this.#at;
    bytes[at++] = value.length;
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      if (code > 127) return false;
      bytes[at++] = code;
    }
    this.#at = at;
    return true;
  }

  #length(value: number): void {
    this.#reserve(MAX_LENGTH_BYTES);
    for (; value > 127; value >>>= 7) this.#bytes[this.#at++] = (value & 127) | 128;
    this.#bytes[this.#at++] = value;
  }

  #reserve(bytes: number): void {
    if (this.#at + bytes <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.#at + bytes));
    this.#bytes.copy(larger, 0, 0, this.#at);
    this.#bytes = larger;
  }
}
