const KEPT_CAPACITY = 4 * 2 ** 20;

/** Bytes that are added at one end and taken from the other, in one buffer that is reused. */
export class ByteQueue {
  #buffer = Buffer.alloc(0);
  #start = 0;
  #end = 0;

  get length(): number {
    return this.#end - this.#start;
  }

  /** Valid until the next `append`. */
  get bytes(): Buffer {
    return this.#buffer.subarray(this.#start, this.#end);
  }

  append(bytes: Uint8Array): void {
    const kept = this.bytes;
    const needed = kept.length + bytes.length;
    const oversized = this.#buffer.length > Math.max(KEPT_CAPACITY, needed * 4);
    if (needed > this.#buffer.length || oversized) {
      this.#buffer = Buffer.allocUnsafe(needed + Math.max(kept.length, 1024));
      this.#buffer.set(kept);
    } else if (this.#start > 0) {
      this.#buffer.set(kept);
    }
    this.#buffer.set(bytes, kept.length);
    this.#start = 0;
    this.#end = needed;
  }

  /** Removes bytes from the front. They are valid until the next `append`. */
  take(length = this.length): Buffer {
    return this.#buffer.subarray(this.#start, (this.#start += length));
  }
}
