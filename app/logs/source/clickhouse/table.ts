import { Refusal } from '../source';
import type { TableAddress } from './address';
import type { Columns, StoredEntry } from './columns';
import type { Verdict } from './condition';
import { otherColumns, type LevelSql } from './other-table';
import { PROMPT_MS, Server, type Request } from './server';
import { isShippedTable, SHIPPED } from './shipped-table';
import { ALWAYS, and, literal, tableName } from './sql';

/** A place in a table's order: before the first row of a time, or before the rows with these ties. */
export interface Key {
  time: number;
  ties?: string[];
}

export interface TableRow extends StoredEntry, Required<Key> {
  /** 53 bits of its hash. */
  id: number;
  arrival: number;
  /** Whether it is known to pass. If not, it only may. */
  sure: boolean;
}

export interface Extent {
  count: number;
  /** The first and the last time. They mean nothing without rows. */
  from: number;
  to: number;
}

export async function typesOf(server: Server, name: string, signal?: AbortSignal) {
  const columns = await server.rows<{ name: string; type: string }>(`DESCRIBE TABLE ${name}`, {
    signal,
    timeoutMs: PROMPT_MS,
  });
  return new Map(columns.map((column) => [column.name, column.type]));
}

/** A table of entries on a server. */
export class Table {
  private constructor(
    readonly server: Server,
    readonly address: TableAddress,
    readonly columns: Columns,
  ) {}

  static async open(address: TableAddress, levelSql: LevelSql, signal?: AbortSignal) {
    const [server, name] = [await Server.connect(address, signal), tableName(address)];
    async function greatest(sql: string): Promise<number> {
      const query = `SELECT max(_n) AS most FROM (SELECT ${sql} AS _n FROM ${name} LIMIT 100000)`;
      const [row] = await server.rows<{ most: string }>(query, { signal });
      if (Number(row?.most ?? 0) === 0)
        throw new Refusal('its time is a number, whose unit cannot be told until it has a row');
      return Number(row!.most);
    }
    try {
      const types = await typesOf(server, name, signal);
      const columns = isShippedTable(types)
        ? SHIPPED
        : await otherColumns({ types, address, current: server.current, levelSql, greatest });
      return new Table(server, address, columns);
    } catch (error) {
      await server.close();
      throw error;
    }
  }

  get name(): string {
    return tableName(this.address);
  }

  /**
   * The values of some expressions, in their order. In `rest`, the nth is `_n`: an alias hides a
   * column of its name, so these are names that no column has.
   */
  async select<Row extends unknown[]>(
    values: string[],
    where: string,
    rest = '',
    request?: Request,
  ): Promise<Row[]> {
    const named = values.map((sql, at) => `${sql} AS _${at}`).join(', ');
    const filter = where === ALWAYS ? '' : ` WHERE ${where}`;
    const rows = await this.server.rows<object>(
      `SELECT ${named} FROM ${this.name}${filter} ${rest}`,
      request,
    );
    return rows.map((row) => Object.values(row) as Row);
  }

  /** The one row of some aggregates, as numbers. */
  async totals(values: string[], where: string, request?: Request): Promise<number[]> {
    const [row = []] = await this.select(values, where, '', request);
    return values.map((_, at) => Number(row[at] ?? 0));
  }

  async extent(where: string, request?: Request): Promise<Extent> {
    const { micros } = this.columns;
    const values = ['count()', `min(${micros})`, `max(${micros})`];
    const [count = 0, from = 0, to = 0] = await this.totals(values, where, request);
    return { count, from, to };
  }

  /** The rows that stand to a key as `operator` says. */
  compared(operator: '<' | '<=' | '=' | '>=', { time, ties }: Key): string {
    const { columns } = this;
    if (!ties)
      return operator === '<'
        ? columns.between(-Infinity, time - 1)
        : columns.between(time, Infinity);
    const near = columns.between(
      operator.startsWith('<') ? -Infinity : time,
      operator === '>=' ? Infinity : time,
    );
    const own = [columns.micros, ...columns.ties.map(({ sql }) => sql)];
    const given = ties.map((value, at) => (columns.ties[at]!.numeric ? value : literal(value)));
    return and(near, `(${own.join(', ')}) ${operator} (${[time, ...given].join(', ')})`);
  }

  /** The first or the last rows that may pass. */
  async rows(
    { sure, maybe }: Verdict,
    { backwards, skip, limit }: { backwards: boolean; skip: number; limit: number },
    request?: Request,
  ): Promise<TableRow[]> {
    const { columns } = this;
    const key = [columns.micros, ...columns.ties.map(({ sql }) => sql)];
    const facts = [
      columns.micros,
      `bitShiftRight(${columns.id}, 11)`,
      columns.arrival,
      sure === maybe ? ALWAYS : sure,
      `[${columns.ties.map(({ sql }) => `toString(${sql})`).join(', ')}]`,
    ];
    const order = key.map((sql) => (backwards ? `${sql} DESC` : sql)).join(', ');
    const rows = await this.select<[string, string, string, number, string[], ...unknown[]]>(
      [...facts, ...columns.selected],
      maybe,
      `ORDER BY ${order} LIMIT ${skip}, ${limit}`,
      request,
    );
    return rows.map(([micros, id, arrival, passes, ties, ...values]) => {
      const time = Number(micros);
      const { record, searched } = columns.entryOf(values, time);
      return {
        time,
        ties,
        id: Number(id),
        arrival: Number(arrival),
        sure: Boolean(passes),
        record,
        searched,
      };
    });
  }

  close(): Promise<void> {
    return this.server.close();
  }
}
