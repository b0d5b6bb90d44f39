import type { DuckDBConnection, DuckDBType } from '@duckdb/node-api';
import type { SqlColumn, SqlTable } from '../../contract/sql';
import { sqlName, sqlString } from '../../contract/sql-text';
import type { Database, Task } from './database';
import { QueryFault, TABLES_ONLY } from './faults';
import { syntaxOf } from './syntax';

/**
 * What may stand after `FROM` with arguments. Others of their kind read files or, like
 * `enable_logging`, change the database in spite of its lock.
 */
const TABLE_FUNCTIONS =
  /^(?:range|generate_series|unnest|repeat(?:_row)?|json_(?:each|tree)|histogram(?:_values)?|pg_timezone_names|duckdb_(?:columns|functions|keywords|tables|types))$/i;

const KINDS: [SqlColumn['kind'], RegExp][] = [
  ['nested', /\]$|^(?:STRUCT|MAP|UNION|JSON|VARIANT)/],
  ['number', /^(?:U?(?:TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL|BIGNUM)/],
  ['boolean', /^BOOLEAN/],
  ['time', /^(?:DATE|TIMESTAMP)/],
];

/** A user's query that was found to do nothing but read. */
export interface Query {
  sql: string;
  columns: SqlColumn[];
  /** Stands for it after `FROM`. */
  source: string;
}

function columnOf(name: string, duckType: DuckDBType): SqlColumn {
  const type = duckType.alias ?? duckType.toString();
  return { name, type, kind: KINDS.find(([, pattern]) => pattern.test(type))?.[0] ?? 'text' };
}

const refuse = (message: string) => new QueryFault({ message });

/** Judges a query by its syntax tree, since even binding some statements has an effect. */
async function onlyReads(database: Database, sql: string): Promise<boolean> {
  const tree = await syntaxOf(database, sql, (node) => {
    const name = node.type === 'TABLE_FUNCTION' ? (node.function?.function_name ?? '') : undefined;
    if (name !== undefined && !TABLE_FUNCTIONS.test(name))
      throw refuse(`${name}(): ${TABLES_ONLY}`);
  });
  return tree !== undefined;
}

async function columnsOf(
  connection: DuckDBConnection,
  sql: string,
  reads: boolean,
): Promise<SqlColumn[]> {
  if (/^(?:[\s;]|--.*(?:\n|$)|\/\*(?:[^*]|\*(?!\/))*\*\/)*$/.test(sql))
    throw refuse('the query is empty');
  const statements = await connection.extractStatements(sql);
  if (statements.count > 1) {
    const hint = /\bpivot\b/i.test(sql) ? '; a PIVOT needs its values, as in ON day IN (1, 2)' : '';
    throw refuse(`give one query at a time${hint}`);
  }
  if (!reads) throw refuse('only a query that reads can be run, such as SELECT');
  const prepared = await statements.prepare(0);
  try {
    if (prepared.parameterCount > 0) throw refuse('a query cannot have parameters such as ? or $1');
    return Array.from({ length: prepared.columnCount }, (_, index) =>
      columnOf(prepared.columnName(index), prepared.columnType(index)),
    );
  } finally {
    prepared.destroySync();
  }
}

/** Parses and binds a query without running it. */
export async function checkQuery(database: Database, sql: string, task?: Task): Promise<Query> {
  const reads = await onlyReads(database, sql);
  const columns = await database.use((connection) => columnsOf(connection, sql, reads), task);
  // As a string, it cannot reach out of the statement that it is put in.
  return { sql, columns, source: `query(${sqlString(sql)})` };
}

export async function describeTable(database: Database, name: string): Promise<SqlTable> {
  const { columns } = await checkQuery(database, `FROM ${sqlName(name)}`);
  const [[rows] = []] = await database.rows(`SELECT count(*)::TEXT FROM ${sqlName(name)}`);
  return { name, columns, rows: Number(rows) };
}
