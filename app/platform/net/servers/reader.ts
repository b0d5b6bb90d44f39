import type { Socket } from 'node:net';
import { Miss } from '../miss';

/** No greeting or refusal of these servers comes near it. */
const MAX_BYTES = 16 * 1024;
const QUOTED_CHARACTERS = 120;

/** Reads a server's reply piece by piece. */
export class ReplyReader {
  #received = Buffer.alloc(0);
  #position = 0;
  readonly #chunks: AsyncIterator<Buffer, undefined>;

  /** @param server What the reply should come from: "PostgreSQL". */
  constructor(
    socket: Socket,
    readonly server: string,
  ) {
    this.#chunks = (socket as AsyncIterable<Buffer, undefined>)[Symbol.asyncIterator]();
  }

  /** All that has come so far. */
  get text(): string {
    return this.#received.toString();
  }

  /** The answer to give when the reply is another protocol's. */
  foreign(): Miss {
    return new Miss('wrong-reply', `the reply is not ${this.server}'s`);
  }

  async bytes(count: number): Promise<Buffer> {
    const end = this.#position + count;
    if (count < 0 || end > MAX_BYTES) throw this.foreign();
    while (this.#received.length < end) {
      const { value } = await this.#chunks.next().catch(() => ({ value: undefined }));
      if (!value)
        throw this.#received.length > 0 ? this.foreign() : new Miss('wrong-reply', 'no reply');
      this.#received = Buffer.concat([this.#received, value]);
    }
    return this.#received.subarray(this.#position, (this.#position = end));
  }

  async line(): Promise<string> {
    const start = this.#position;
    while ((await this.bytes(1)).toString() !== '\n');
    return this.#received.toString('utf8', start, this.#position).trimEnd();
  }
}

/** A server's own words, fit for a terminal or a notification. */
export function quoted(message: string): string {
  return message
    .replace(/\p{Cc}+/gu, ' ')
    .slice(0, QUOTED_CHARACTERS)
    .trim();
}
