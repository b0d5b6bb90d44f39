// SQL on a table's server, where `logs` stands for the entries that pass the filter.
import type { SqlTable } from '../../../contract/sql';
import { Failure } from '../../../platform/errors';
import type { Database, Remote, Task } from '../../../platform/sql/database';
import { QueryFault } from '../../../platform/sql/faults';
import { ServerRefusal, UNKNOWN_IDENTIFIER } from '../../source/clickhouse/faults';
import { ALWAYS, identifier, literal, or } from '../../source/clickhouse/sql';
import type { Table } from '../../source/clickhouse/table';
import { sampleRows } from './sample';
import { entryColumns, fieldColumns, ownColumn, type LogsColumn } from './sql-columns';
import { RESULT_FORMAT, storeAnswer } from './sql-result';
import { SqlText } from './sql-text';

/** Of a result in the window, so many rows travel. */
const SHOWN_ROWS = 10_000;
/** `SELECT *` has the most frequent fields, as far as the length of a query allows. */
const LISTED_FIELDS = 30;

export function refuseOtherSources(): never {
  throw new Failure('SQL runs on the ClickHouse server, so its table must be the only source');
}

export class ServerSql implements Remote {
  readonly shownRows = SHOWN_ROWS;
  readonly #entry: LogsColumn[];
  #fields: LogsColumn[] | undefined;

  constructor(
    private readonly database: Database,
    private readonly logs: { table: Table; where: string; skew: number },
    zone = Intl.DateTimeFormat().resolvedOptions().timeZone,
  ) {
    this.#entry = entryColumns(logs.table, zone, logs.skew);
  }

  async describe(rows: number, task: Task): Promise<SqlTable> {
    const all = [...this.#entry, ...(await this.#sampledFields(task))];
    const columns = all.map(({ name, type, kind }) => ({ name, type, kind }));
    return { name: 'logs', columns, rows, dialect: 'ClickHouse' };
  }

  async run(sql: string, task: Task, maxRows: number): ReturnType<Remote['run']> {
    const text = new SqlText(sql);
    if (!text.readsLogs && this.logs.where !== ALWAYS)
      throw new QueryFault({
        message: 'a filter applies to the table logs, which this query does not read',
      });
    if (text.takesAllColumns) await this.#sampledFields(task);
    try {
      return await this.#ask(text, task, maxRows).catch(async (error: unknown) => {
        const unknown = error instanceof ServerRefusal && error.number === UNKNOWN_IDENTIFIER;
        if (!unknown || !text.readsLogs || !(await this.#findFields(text, error.message, task)))
          throw error;
        return this.run(sql, task, maxRows);
      });
    } catch (error) {
      throw error instanceof ServerRefusal ? new QueryFault({ message: error.message }) : error;
    }
  }

  #ask(text: SqlText, task: Task, maxRows: number): ReturnType<Remote['run']> {
    const { server } = this.logs.table;
    const whole = text.over(this.#subquery(text), server);
    const sql =
      text.selects && maxRows < Infinity ? `SELECT * FROM (${whole}) LIMIT ${maxRows}` : whole;
    // The server holds its answer back until it is whole, so that a failure cannot pass for rows.
    const settings = { wait_end_of_query: '1', ...(!server.readsOnly && { readonly: '1' }) };
    const answer = server.stream(`${sql} FORMAT ${RESULT_FORMAT}`, {
      signal: task.signal,
      settings,
    });
    return storeAnswer(this.database, answer, task);
  }

  /** In two steps, since an alias would hide the column of its name from the filter. */
  #subquery(text: SqlText): string {
    const { table, where } = this.logs;
    const { names, takesAllColumns } = text;
    const fields = this.#fields ?? [];
    const listed = takesAllColumns ? [...this.#entry, ...fields.slice(0, LISTED_FIELDS)] : [];
    const known = [...this.#entry, ...table.columns.others.map(ownColumn), ...fields];
    const named = names.flatMap((name) => known.find((column) => column.name === name) ?? []);
    const columns = [
      ...new Map([...listed, ...named].map((column) => [column.name, column])).values(),
    ];
    if (columns.length === 0) columns.push(this.#entry[0]!);
    const inner = columns.map(({ sql }, at) => `${sql} AS _${at}`).join(', ');
    const outer = columns.map(({ name }, at) => `_${at} AS ${identifier(name)}`).join(', ');
    return `SELECT ${outer} FROM (SELECT ${inner} FROM ${table.name} WHERE ${where})`;
  }

  async #fieldsWhere(where: string, task: Task): Promise<LogsColumn[]> {
    const { table } = this.logs;
    const sample = await sampleRows(table, where, await table.extent(where, task), task);
    return fieldColumns(table, sample).map((column) =>
      this.#entry.some(({ name }) => name === column.name)
        ? { ...column, name: `field_${column.name}` }
        : column,
    );
  }

  async #sampledFields(task: Task): Promise<LogsColumn[]> {
    return (this.#fields ??= (await this.#fieldsWhere(this.logs.where, task)).filter(
      ({ name }) => name !== 'field_host',
    ));
  }

  /** Whether it has learned of a field that the query names: from a sample, else by searching. */
  async #findFields(text: SqlText, complaint: string, task: Task): Promise<boolean> {
    const lacking = text.names.filter(
      (name) => !this.#fields?.some((field) => field.name === name),
    );
    const isNew = ({ name }: LogsColumn) => lacking.includes(name);
    if ((await this.#sampledFields(task)).some(isNew)) return true;
    const missed = lacking.filter((name) => complaint.split(/[\s'`,:]+/).includes(name));
    const tests = missed.map(
      (name) => `(_n = ${literal(name)} OR endsWith(_n, ${literal(`.${name}`)}))`,
    );
    const having = `arrayExists(_n -> ${or(...tests)}, ${this.logs.table.columns.fieldNames})`;
    const found = missed.length > 0 ? (await this.#fieldsWhere(having, task)).filter(isNew) : [];
    this.#fields?.push(...found);
    return found.length > 0;
  }
}
