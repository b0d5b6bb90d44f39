import os from 'node:os';
import path from 'node:path';
import type { DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import type { Progress } from '../../contract/define';
import type { SqlRow } from '../../contract/sql';
import { sqlString } from '../../contract/sql-text';
import { Failure, reasonOf } from '../errors';
import { databaseFault } from './faults';
import { makeScratch, removeScratch } from './scratch';

/** Past it, tables, sorts and joins go to disk. */
export const DEFAULT_MEMORY_MIB = Math.min(2048, Math.floor(os.totalmem() / 2 ** 20 / 4));
/** About what a thread needs to read CSV and write a table. */
const THREAD_MIB = 192;
const POLL_MS = 100;

export interface Task {
  signal?: AbortSignal;
  progress?: (progress: Progress) => void;
}

/** A server that runs the user's queries. Only their results are kept here. */
export interface Remote {
  /** How many rows of a result the window fetches. */
  shownRows: number;
  /** Gives a query for at most `maxRows` of the result, and a statement that drops them. */
  run(sql: string, task: Task, maxRows: number): Promise<{ sql: string; drop: string }>;
}

export interface DatabaseOptions {
  memoryMiB?: number;
  /** The zone that instants are shown in, and that times without one are taken in. */
  zone?: string;
}

async function loadDuckDb() {
  try {
    return await import('@duckdb/node-api');
  } catch (error) {
    throw new Failure(`SQL is not available: DuckDB did not load (${reasonOf(error)})`);
  }
}

/** An embedded DuckDB. Its owner makes the tables, locks it, and only then runs a user's queries. */
export class Database {
  remote: Remote | undefined;
  readonly #closing = new AbortController();
  readonly #running = new Set<Promise<unknown>>();
  #files = 0;

  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly folder: string,
    private readonly memoryMiB: number,
  ) {}

  static async open({ memoryMiB = DEFAULT_MEMORY_MIB, zone }: DatabaseOptions = {}) {
    const { DuckDBInstance } = await loadDuckDb();
    const folder = await makeScratch();
    const threads = Math.min(os.availableParallelism(), Math.ceil(memoryMiB / THREAD_MIB));
    const instance = await DuckDBInstance.create(':memory:', {
      memory_limit: `${memoryMiB}MiB`,
      threads: String(threads),
      temp_directory: path.join(folder, 'spill'),
      autoinstall_known_extensions: 'false',
      autoload_known_extensions: 'false',
      allow_community_extensions: 'false',
      allow_persistent_secrets: 'false',
    });
    const database = new Database(instance, folder, memoryMiB);
    await database.run('CREATE SCHEMA results');
    if (zone) await database.run(`SET GLOBAL TimeZone = ${sqlString(zone)}`);
    return database;
  }

  /** A new path for a file that goes when the database does. */
  scratchFile(): string {
    return path.join(this.folder, `input-${this.#files++}`);
  }

  /** From here on, nothing is read but the tables and the `files` behind its views. */
  async lock(files: string[] = []): Promise<void> {
    await this.run(`
      SET allowed_paths = [${files.map(sqlString).join()}];
      SET enable_external_access = false;
      SET allowed_configs = ['errors_as_json', 'enable_progress_bar', 'enable_progress_bar_print'];
      SET lock_configuration = true`);
  }

  /** Gives `work` a connection of its own, which is interrupted when the task is cancelled. */
  async use<T>(work: (connection: DuckDBConnection) => Promise<T>, task: Task = {}): Promise<T> {
    const done = this.#use(work, task);
    this.#running.add(done);
    return done.finally(() => this.#running.delete(done));
  }

  async run(sql: string, task?: Task): Promise<void> {
    await this.use((connection) => connection.run(sql), task);
  }

  /** For a query whose columns are all text. */
  rows(sql: string, task?: Task): Promise<SqlRow[]> {
    return this.use(
      async (connection) => (await (await connection.run(sql)).getRows()) as SqlRow[],
      task,
    );
  }

  /** Interrupts what is running, and frees the memory and the disk. */
  async close(): Promise<void> {
    if (this.#closing.signal.aborted) return;
    this.#closing.abort(new Failure('these tables were closed'));
    await Promise.allSettled(this.#running);
    this.instance.closeSync();
    await removeScratch(this.folder);
  }

  async #use<T>(work: (connection: DuckDBConnection) => Promise<T>, { signal, progress }: Task) {
    const stopped = () => [signal, this.#closing.signal].find((each) => each?.aborted);
    stopped()?.throwIfAborted();
    const connection = await this.instance.connect();
    // An interrupt is lost if it comes just before a statement starts, so it is repeated.
    const timer = setInterval(() => {
      if (stopped()) connection.interrupt();
      const done = progress ? connection.progress.percentage : 0;
      if (done > 0) progress?.({ done, total: 100 });
    }, POLL_MS);
    try {
      const bar = 'SET enable_progress_bar = true; SET enable_progress_bar_print = false';
      await connection.run(`SET errors_as_json = true; ${progress ? bar : ''}`);
      return await work(connection);
    } catch (error) {
      stopped()?.throwIfAborted();
      throw error instanceof Failure ? error : databaseFault(error as Error, this.memoryMiB);
    } finally {
      clearInterval(timer);
      connection.closeSync();
    }
  }
}
