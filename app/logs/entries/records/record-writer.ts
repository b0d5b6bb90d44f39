import { LF, MINUS, SPACE, ZERO } from '../bytes';
import { LISTS_FIELDS, RECORD_START, type RecordEntry } from '../record-text';

const SEPARATOR = 0x1f;
// eslint-disable-next-line no-control-regex -- these two are the subject
const RESERVED = /[\x1e\x1f]/g;
/** The numbers and separators of one record take no more than this. */
const FRAME_BYTES = 160;
const KEPT_BYTES = 4 * 2 ** 20;
const NO_NUMBER = Buffer.from('NaN');

function spelled(text: string): string {
  const reserved = text.includes('\x1e') || text.includes('\x1f');
  return reserved ? text.replace(RESERVED, (char) => (char === '\x1f' ? '␟' : '␞')) : text;
}

/** Writes entries in the form of record-text.ts. Putting a string together first costs three times as much. */
export class RecordWriter {
  #bytes = Buffer.alloc(0);
  #at = 0;

  /** The bytes are valid until the next call. */
  write(entries: RecordEntry[]): Buffer {
    this.#at = 0;
    if (this.#bytes.length > KEPT_BYTES) this.#bytes = Buffer.alloc(0);
    for (const entry of entries) this.#record(entry);
    return this.#bytes.subarray(0, this.#at);
  }

  #record(entry: RecordEntry): void {
    const { stamp, text, message, fields, original, source = '' } = entry;
    const messageAt =
      text === message || text.endsWith(message) ? text.length - message.length : -1;
    const own = messageAt < 0 ? message : '';
    this.#reserve(
      FRAME_BYTES +
        3 * (text.length + own.length + fields.length + original.length + source.length),
    );
    this.#bytes[this.#at++] = RECORD_START;
    this.#number(entry.wall);
    this.#number(entry.zone);
    this.#number(entry.level);
    this.#number(entry.line);
    this.#number(entry.nanos);
    this.#number(stamp ? stamp[0] : 0);
    this.#number(stamp ? stamp[1] : 0);
    this.#number(entry.listsFields ? LISTS_FIELDS : 0);
    this.#number(messageAt);
    this.#at--;
    this.#text(spelled(text));
    this.#text(own && spelled(own));
    this.#text(fields);
    this.#text(original && spelled(original));
    if (source) this.#text(spelled(source));
    this.#bytes[this.#at++] = LF;
  }

  #reserve(more: number): void {
    if (this.#at + more <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * this.#at + more);
    this.#bytes.copy(larger, 0, 0, this.#at);
    this.#bytes = larger;
  }

  /** A whole number, and a space. */
  #number(value: number): void {
    if (value < 0) this.#bytes[this.#at++] = MINUS;
    const size = Math.abs(value);
    if (size < 1e9) this.#digits(size | 0, 1);
    else if (size < 1e18) {
      const high = Math.floor(size / 1e9);
      this.#digits(high | 0, 1);
      this.#digits((size - high * 1e9) | 0, 9);
    } else this.#at += NO_NUMBER.copy(this.#bytes, this.#at);
    this.#bytes[this.#at++] = SPACE;
  }

  #digits(value: number, least: number): void {
    let length = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) length++;
    const bytes = this.#bytes;
    const start = this.#at;
    this.#at += Math.max(length, least);
    for (let at = this.#at - 1, rest = value; at >= start; at--, rest = (rest / 10) | 0)
      bytes[at] = ZERO + (rest % 10);
  }

  /** A separator, and a text. A short one in ASCII is copied sooner than the native call is made. */
  #text(text: string): void {
    const bytes = this.#bytes;
    bytes[this.#at++] = SEPARATOR;
    const start = this.#at;
    let copied = 0;
    if (text.length < 48)
      for (let code; copied < text.length && (code = text.charCodeAt(copied)) < 128;)
        bytes[start + copied++] = code;
    this.#at += copied === text.length ? copied : bytes.write(text, start);
  }
}
