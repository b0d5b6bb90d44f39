import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { ClickHouseLogLevel, createClient, type ClickHouseClient } from '@clickhouse/client';
import { Failure } from '../../../platform/errors';
import { Refusal } from '../source';
import type { Endpoint } from './address';
import { faultIn, networkFault, Outage } from './faults';
import { passwordFor } from './password';
import { literal } from './sql';

export interface Request {
  /** Aborting also stops the query on the server. */
  signal?: AbortSignal;
  timeoutMs?: number;
  settings?: Record<string, string>;
  /** A server runs one query with an id at a time. */
  id?: string;
  body?: { chunks: Uint8Array[]; type: string };
}

/** For a question that needs no table to be read. */
export const PROMPT_MS = 15_000;
const KILL_MS = 3000;
const LONGEST_QUERY_MS = 24 * 3600_000;
/** The first version with all that the current dialect uses: Map, DateTime64, TTL and input(). */
const CURRENT_FROM = 22;

/** A profile can change these so that a part of an answer passes for the whole. */
const WHOLE_ANSWERS: Record<string, string> = {
  skip_unavailable_shards: '0',
  read_overflow_mode: 'throw',
  read_overflow_mode_leaf: 'throw',
  result_overflow_mode: 'throw',
  timeout_overflow_mode: 'throw',
  group_by_overflow_mode: 'throw',
  sort_overflow_mode: 'throw',
  set_overflow_mode: 'throw',
};

async function tlsAgent() {
  const { Agent } = await import('node:https');
  const { trustedAuthorities } = await import('../../../platform/net/trust');
  return new Agent({ keepAlive: true, secureContext: await trustedAuthorities() });
}

/** One ClickHouse server, over HTTP. */
export class Server {
  version = '';
  /** Whether the user can only read. */
  readsOnly = false;
  #settings: Record<string, string> = {};
  readonly #kills = new Set<Promise<unknown>>();

  private constructor(
    readonly endpoint: Endpoint,
    private readonly client: ClickHouseClient,
  ) {}

  static async connect(endpoint: Endpoint, signal?: AbortSignal): Promise<Server> {
    const { secure, host, port, user = 'default' } = endpoint;
    const client = createClient({
      url: `http${secure ? 's' : ''}://${host}:${port}`,
      username: user,
      password: await passwordFor(endpoint, signal),
      application: 'sysdeck',
      request_timeout: LONGEST_QUERY_MS,
      http_agent: secure ? await tlsAgent() : undefined,
      log: { level: ClickHouseLogLevel.OFF },
    });
    const server = new Server(endpoint, client);
    try {
      await server.#learn(signal);
      return server;
    } catch (error) {
      await server.close();
      throw error;
    }
  }

  get name(): string {
    return `${this.endpoint.host}:${this.endpoint.port}`;
  }

  /** Whether it speaks the current dialect. If not, it gets that of 18.16. */
  get current(): boolean {
    return parseInt(this.version) >= CURRENT_FROM;
  }

  /** The answer as it comes. A failure that the server meets half way is at its end. */
  async *stream(sql: string, request: Request = {}): AsyncGenerator<Buffer> {
    const { signal, timeoutMs, body, id = randomUUID() } = request;
    signal?.throwIfAborted();
    const stop = new AbortController();
    let answer: Readable | undefined;
    const abort = () => {
      stop.abort();
      answer?.destroy();
      // A server notices a closed connection only when it has rows to send.
      if (!body && !sql.startsWith('KILL')) this.#kill(id);
    };
    const timer = timeoutMs === undefined ? undefined : setTimeout(abort, timeoutMs);
    signal?.addEventListener('abort', abort);
    try {
      const { stream, http_status_code, response_headers } = await this.client.exec({
        query: sql,
        query_id: id,
        clickhouse_settings: { ...this.#settings, ...request.settings },
        abort_signal: stop.signal,
        ignore_error_response: true,
        ...(body && {
          values: Readable.from(body.chunks, { objectMode: false }),
          http_headers: { 'Content-Type': body.type },
        }),
      });
      answer = stream;
      if (http_status_code !== 200 || response_headers['x-clickhouse-exception-code'])
        throw this.faultIn((await buffer(stream)).toString(), http_status_code);
      yield* stream as AsyncIterable<Buffer>;
    } catch (error) {
      signal?.throwIfAborted();
      if (stop.signal.aborted)
        throw new Outage(`${this.name} gave no answer in ${(timeoutMs ?? 0) / 1000} s`);
      throw error instanceof Failure ? error : networkFault(error, this.name);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Runs a statement that has no result. */
  async run(sql: string, request?: Request): Promise<void> {
    const answer = await this.#text(sql, request);
    if (answer.trim() !== '') throw this.faultIn(answer);
  }

  /** Runs a query whose result is small. Numbers of 64 bits may come as text. */
  async rows<Row>(sql: string, request?: Request): Promise<Row[]> {
    const answer = await this.#text(`${sql} FORMAT JSONEachRow`, request);
    const lines = answer.split('\n').filter((line) => line !== '');
    return lines.map((line, at) => {
      try {
        const row = JSON.parse(line) as Row & { exception?: string };
        if (row.exception === undefined) return row;
      } catch {
        // What follows the last row is the server's complaint.
      }
      throw this.faultIn(lines.slice(at).join('\n'));
    });
  }

  faultIn(answer: string, status = 200): Failure {
    return faultIn(answer, status, `${this.endpoint.user ?? 'default'}@${this.name}`);
  }

  async close(): Promise<void> {
    await Promise.all(this.#kills);
    await this.client.close();
  }

  async #text(sql: string, request?: Request): Promise<string> {
    const chunks: Buffer[] = [];
    for await (const chunk of this.stream(sql, request)) chunks.push(chunk);
    return Buffer.concat(chunks).toString();
  }

  #kill(id: string): void {
    const sql = `KILL QUERY WHERE query_id = ${literal(id)} ASYNC`;
    const killing = this.#text(sql, { timeoutMs: KILL_MS })
      .catch(() => undefined)
      .finally(() => this.#kills.delete(killing));
    this.#kills.add(killing);
  }

  async #learn(signal?: AbortSignal): Promise<void> {
    const names = ['readonly', ...Object.keys(WHOLE_ANSWERS)].map(literal);
    const settings = await this.rows<{ version: string; name: string; value: string }>(
      `SELECT version() AS version, name, value FROM system.settings WHERE name IN (${names.join()})`,
      { signal, timeoutMs: PROMPT_MS },
    );
    if (!settings[0]) throw this.faultIn('');
    this.version = settings[0].version;
    // At 1, no setting can be changed either.
    const readonly = settings.find(({ name }) => name === 'readonly')?.value;
    this.readsOnly = readonly === '1' || readonly === '2';
    for (const { name, value } of settings) {
      const wanted = WHOLE_ANSWERS[name] ?? value;
      if (value === wanted) continue;
      if (readonly === '1')
        throw new Refusal(`this user's profile has ${name} = ${value}, which can hide rows`);
      this.#settings[name] = wanted;
    }
  }
}
