const KEPT_CAPACITY = 4 * 2 ** 20;
/** A longer line is broken here, and a longer entry is split, so that memory stays bounded. */
export const MAX_ENTRY_BYTES = 256 * 2 ** 20;
/** From this size, room is taken for the longest entry at once. Untouched room costs nothing, and copies do. */
export const LONG_BYTES = 16 * 2 ** 20;

/** Bytes that are added at one end and taken from the other, in one buffer that is reused. */
export class ByteQueue {
  #buffer = Buffer.alloc(0);
  #start = 0;
  #end = 0;
  #long = false;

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
    // A line that was broken goes on, so its room is kept.
    const goesOn = this.#start >= MAX_ENTRY_BYTES || (this.#long && this.#start === 0);
    this.#long = needed >= LONG_BYTES || goesOn;
    const oversized = !this.#long && this.#buffer.length > Math.max(KEPT_CAPACITY, needed * 4);
    if (needed > this.#buffer.length || oversized) {
      const spare = this.#long ? MAX_ENTRY_BYTES : Math.max(kept.length, 1024);
      this.#buffer = Buffer.allocUnsafe(needed + spare);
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
