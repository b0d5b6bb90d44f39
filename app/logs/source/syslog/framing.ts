/** A longer message is given out in pieces of this size. */
export const MAX_MESSAGE_BYTES = 2 ** 20;

/** Digits count octets only if a priority follows them; a bare line may start with a number too. */
const COUNT = /^([1-9]\d{0,8}) </;
const UNFINISHED_COUNT = /^[1-9]\d{0,8} ?$/;

/** Cuts a TCP stream into messages, by either framing of RFC 6587. */
export class SyslogFraming {
  #held: Buffer = Buffer.alloc(0);
  /** What a counted message still lacks. */
  #owed = 0;

  push(chunk: Buffer): Buffer[] {
    const messages: Buffer[] = [];
    this.#held = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    for (let message; (message = this.#next());) if (message.length > 0) messages.push(message);
    return messages;
  }

  /** What is left when the sender has closed. */
  finish(): Buffer[] {
    return this.#held.length > 0 ? [this.#take(this.#held.length)] : [];
  }

  #next(): Buffer | undefined {
    if (this.#owed === 0) {
      const start = this.#held.toString('latin1', 0, 12);
      if (UNFINISHED_COUNT.test(start)) return undefined;
      const [, count] = COUNT.exec(start) ?? [];
      if (count === undefined) return this.#nextLine();
      this.#take(count.length + 1);
      this.#owed = Number(count);
    }
    const length = Math.min(this.#owed, MAX_MESSAGE_BYTES);
    if (this.#held.length < length) return undefined;
    this.#owed -= length;
    return this.#take(length);
  }

  #nextLine(): Buffer | undefined {
    const within = this.#held.subarray(0, MAX_MESSAGE_BYTES);
    // Python's handler ends a message with NUL.
    const end = within.findIndex((byte) => byte === 10 || byte === 0);
    if (end >= 0) return this.#take(end + 1).subarray(0, end);
    return within.length === MAX_MESSAGE_BYTES ? this.#take(MAX_MESSAGE_BYTES) : undefined;
  }

  #take(length: number): Buffer {
    const taken = this.#held.subarray(0, length);
    this.#held = this.#held.subarray(length);
    return taken;
  }
}
