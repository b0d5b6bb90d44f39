import { randomUUID } from 'node:crypto';
import type { Sort, SqlColumn, SqlRow } from '../../contract/sql';
import { Failure } from '../errors';
import type { Database, Remote, Task } from './database';
import { DatabaseFault, queryFault } from './faults';
import { checkQuery, type Query } from './query';

const BATCH_CELLS = 200_000;

/** Columns are stored by number, since those of a query may share a name. */
const stored = (index: number) => `c${index}`;

/**
 * The rows of a query, kept as a table. They spill to disk like any other, any run of them is at
 * hand, and a query that fails half way has printed nothing.
 */
export class Result {
  private constructor(
    readonly database: Database,
    readonly query: Query,
    private readonly table: string,
    readonly length: number,
    /** Whether the query has more rows than were kept. */
    readonly cut: boolean,
  ) {}

  /** Runs a user's query. A fault in it is a `QueryFault`. */
  static async of(database: Database, sql: string, task: Task = {}, maxRows = Infinity) {
    if (database.remote) return Result.#ofRemote(database, database.remote, sql, task, maxRows);
    try {
      const query = await checkQuery(database, sql, task);
      return await Result.#store(database, query, Result.#select(query), task, maxRows);
    } catch (error) {
      throw error instanceof DatabaseFault ? queryFault(error, sql) : error;
    }
  }

  static async #ofRemote(
    database: Database,
    remote: Remote,
    sql: string,
    task: Task,
    most: number,
  ) {
    const maxRows = most === Infinity ? most : remote.shownRows;
    const answer = await remote.run(sql, task, maxRows + 1);
    try {
      const query = await checkQuery(database, answer.sql, task);
      return await Result.#store(database, { ...query, sql }, Result.#select(query), task, maxRows);
    } finally {
      await database.run(answer.drop);
    }
  }

  static #select({ columns, source }: Query): string {
    const values = columns.map(({ kind }, index) => {
      const value = kind === 'nested' ? `to_json(#${index + 1})::TEXT` : `#${index + 1}`;
      return `${value} AS ${stored(index)}`;
    });
    return `SELECT ${values.join()} FROM ${source}`;
  }

  static async #store(database: Database, query: Query, select: string, task: Task, most: number) {
    const table = `results."${randomUUID()}"`;
    const limit = most === Infinity ? '' : `LIMIT ${most + 1}`;
    const count = await database.use(async (connection) => {
      const made = await connection.run(`CREATE TABLE ${table} AS ${select} ${limit}`);
      return Number((await made.getRows())[0]?.[0]);
    }, task);
    return new Result(database, query, table, Math.min(count, most), count > most);
  }

  get columns(): SqlColumn[] {
    return this.query.columns;
  }

  /** As many rows in another order. Those that were cut off take part in the sort. */
  sorted({ column, descending }: Sort, task: Task = {}): Promise<Result> {
    if (this.cut && this.database.remote)
      throw new Failure('The server has more rows than these. Sort them there, with ORDER BY.');
    const order = `${stored(column)} ${descending ? 'DESC' : 'ASC'} NULLS LAST`;
    const select = this.cut
      ? `FROM (${Result.#select(this.query)}) ORDER BY ${order}`
      : `FROM ${this.table} ORDER BY ${order}, rowid`;
    return Result.#store(this.database, this.query, select, task, this.length);
  }

  /** A run of rows. With `maxLength`, a longer value ends in an ellipsis. */
  rows(from: number, count: number, maxLength?: number): Promise<SqlRow[]> {
    const values = this.columns.map((_, index) => {
      const text = `${stored(index)}::TEXT`;
      if (maxLength === undefined) return text;
      return `if(length(${text}) > ${maxLength}, left(${text}, ${maxLength}) || '…', ${text})`;
    });
    return this.#read(values, from, count);
  }

  /** The first values of one column. */
  async cells(index: number, count = this.length): Promise<SqlRow> {
    return (await this.#read([`${stored(index)}::TEXT`], 0, count)).flat();
  }

  async *batches(signal?: AbortSignal): AsyncGenerator<SqlRow[]> {
    const count = Math.ceil(BATCH_CELLS / this.columns.length);
    for (let from = 0; from < this.length; from += count) {
      signal?.throwIfAborted();
      yield await this.rows(from, count);
    }
  }

  drop(): Promise<void> {
    return this.database.run(`DROP TABLE IF EXISTS ${this.table}`);
  }

  #read(values: string[], from: number, count: number): Promise<SqlRow[]> {
    const range = `rowid >= ${from} AND rowid < ${Math.min(from + count, this.length)}`;
    return this.database.rows(`SELECT ${values.join()} FROM ${this.table} WHERE ${range}`);
  }
}
