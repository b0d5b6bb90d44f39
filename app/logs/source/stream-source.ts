import type { SourceStatus } from '../../contract/logs';
import { reasonOf } from '../../platform/errors';
import { rest } from '../../platform/rules/waiting';
import {
  PAUSE,
  Refusal,
  type Chunk,
  type Part,
  type Source,
  type SourceContext,
  type Stream,
} from './source';

/** Pauses between attempts: short while an outage is young, and long after a refusal. */
const FIRST_RETRY_MS = 250;
const YOUNG_RETRY_MS = 4000;
const YOUNG_ATTEMPTS = 30;
const OLD_RETRY_MS = 30_000;
/** Servers ban a client whose key they refuse too often. */
const REFUSED_RETRY_MS = 150_000;

export function retryDelay(failures: number, error?: unknown): number {
  if (error instanceof Refusal && error.exitCode === 255) return REFUSED_RETRY_MS;
  const longest = failures < YOUNG_ATTEMPTS ? YOUNG_RETRY_MS : OLD_RETRY_MS;
  return Math.min(FIRST_RETRY_MS * 2 ** failures, longest);
}

type Produce = (source: StreamSource) => AsyncIterable<Chunk>;

/** A source of one stream, whose producer reports its state and position through it. */
export class StreamSource implements Source {
  readonly key: string;
  readonly title: string | undefined;
  readonly carrier: string | undefined;
  status: SourceStatus = { state: 'connecting' };
  notice: string | undefined;
  partial = false;
  readonly stream: Stream;
  readonly #closed = new AbortController();
  readonly #cleanups = new Set<() => unknown>();
  #taken = false;
  #failures = 0;
  #wasLive = false;

  constructor(
    names: Pick<Source, 'key' | 'title' | 'carrier'>,
    readonly context: SourceContext,
    produce: Produce,
  ) {
    ({ key: this.key, title: this.title, carrier: this.carrier } = names);
    this.stream = { kind: 'stream', chunks: this.#run(produce) };
  }

  /** Aborts when the source is closed. */
  get signal(): AbortSignal {
    return this.#closed.signal;
  }

  get follows(): boolean {
    return this.context.following !== undefined;
  }

  setStatus(state: SourceStatus['state'], reason?: string): void {
    if (state === 'live') [this.#failures, this.#wasLive] = [0, true];
    if (state === this.status.state && reason === this.status.reason) return;
    this.status = { state, reason };
    this.context.onChange();
  }

  /** Has `close` run this, unless the returned function is called first. */
  onClose(cleanup: () => unknown): () => void {
    if (this.signal.aborted) cleanup();
    this.#cleanups.add(cleanup);
    return () => void this.#cleanups.delete(cleanup);
  }

  /**
   * Makes one attempt, or while following one after another. Each goes on from the stream's
   * position, and sets the status to live once it has an answer.
   */
  async *reconnecting(attempt: () => AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
    this.stream.marksBacklog = true;
    if (!this.follows) {
      yield* attempt();
      return;
    }
    for (let failure: unknown; ; failure = undefined) {
      try {
        yield* attempt();
      } catch (error) {
        const refused = error instanceof Refusal && !this.#wasLive;
        if (this.signal.aborted || (refused && !this.context.keepsTrying)) throw error;
        this.setStatus(refused ? 'failed' : 'reconnecting', reasonOf(error));
        failure = error;
      }
      yield PAUSE;
      if (!(await rest(retryDelay(this.#failures++, failure), this.signal))) return;
    }
  }

  takeParts(): Promise<Part[]> {
    const parts = this.#taken ? [] : [this.stream];
    this.#taken = true;
    return Promise.resolve(parts);
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await Promise.all([...this.#cleanups].map((cleanup) => Promise.resolve(cleanup())));
  }

  async *#run(produce: Produce): AsyncGenerator<Chunk> {
    try {
      yield* produce(this);
      if (this.status.state !== 'ended') this.setStatus('ended');
    } catch (error) {
      if (this.signal.aborted) return;
      this.setStatus('failed', reasonOf(error));
      throw error;
    }
  }
}
