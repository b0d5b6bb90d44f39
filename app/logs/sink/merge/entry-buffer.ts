import { LF } from '../../entries/bytes';
import { recordTextRange } from '../../entries/record-text';
import type { Cursor } from './cursor';

/** From this length on, the call into the native copy pays for itself. */
const LONG_ENTRY = 600;

/** Bytes that entries and text are added to. It grows as needed. */
export class EntryBuffer {
  length = 0;
  #bytes: Buffer;
  #words: DataView;

  constructor(room: ArrayBufferLike) {
    this.#bytes = Buffer.from(room);
    this.#words = new DataView(room);
  }

  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.length);
  }

  /** Adds the cursor's entry as its batch has it. */
  addEntry(cursor: Cursor): void {
    const { starts } = cursor.batch;
    const from = starts[cursor.index]!;
    this.#copy(cursor, from, starts[cursor.index + 1]! - from);
  }

  /** Adds only the text of the cursor's entry, which is a record. */
  addRecordText(cursor: Cursor): void {
    const { bytes, starts } = cursor.batch;
    const range = recordTextRange(bytes, starts[cursor.index]!, starts[cursor.index + 1]!);
    // The separator after it becomes its line end.
    this.#copy(cursor, range[0], range[1] + 1 - range[0]);
    this.#bytes[this.length - 1] = LF;
  }

  #copy(cursor: Cursor, from: number, length: number): void {
    const { bytes } = cursor.batch;
    const to = this.length;
    this.#reserve(length);
    this.length = to + length;
    if (length < 8 || length >= LONG_ENTRY) {
      bytes.copy(this.#bytes, to, from, from + length);
      return;
    }
    // Eight bytes move as one double. Only a NaN could change on the way, and valid UTF-8 never
    // has the bytes of one.
    const source = cursor.words;
    const target = this.#words;
    const last = length - 8;
    for (let at = 0; at < last; at += 8)
      target.setFloat64(to + at, source.getFloat64(from + at, true), true);
    target.setFloat64(to + last, source.getFloat64(from + last, true), true);
  }

  addText(text: string): void {
    this.#reserve(text.length < 2 ** 19 ? text.length * 3 : Buffer.byteLength(text));
    this.length += this.#bytes.write(text, this.length);
  }

  #reserve(more: number): void {
    if (this.length + more <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * this.length + more);
    this.#bytes.copy(larger, 0, 0, this.length);
    this.#bytes = larger;
    this.#words = new DataView(larger.buffer);
  }
}
