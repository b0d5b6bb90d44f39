// What every tool with a SQL view shares. Each spreads `sqlCalls` into its own contract, beside the
// call that opens its tables.
import { z } from 'zod';
import { chartChoice, type Chart } from './chart';
import { call, nothing } from './define';
import { sqlName } from './sql-text';

export { sqlName, sqlString } from './sql-text';

/** A fault in a query, a filter or the input. Both numbers start at 1. */
export interface Problem {
  message: string;
  line?: number;
  column?: number;
}

/** The column that a grid is sorted by, counted from 0. */
export const sort = z.object({ column: z.int().min(0), descending: z.boolean() });
export type Sort = z.infer<typeof sort>;

export interface SqlColumn {
  name: string;
  /** As DuckDB names it. */
  type: string;
  kind: 'number' | 'boolean' | 'time' | 'text' | 'nested';
}

export interface SqlTable {
  name: string;
  columns: SqlColumn[];
  rows: number;
  /** Given for a table on a server, whose dialect its queries are in. */
  dialect?: 'ClickHouse';
}

/** Tables that stay in the engine under `id`. */
export interface SqlTables {
  id: string;
  tables: SqlTable[];
  /** What was left out or left undecided. */
  warnings: string[];
}

/** Rows that stay in the engine under `id`. */
export interface SqlResult {
  id: string;
  columns: SqlColumn[];
  rows: number;
  /** Whether the query has more rows than are held. */
  cut: boolean;
  ms: number;
}

/** Each value as text. */
export type SqlRow = (string | null)[];

export const sqlFormat = z.enum(['table', 'csv', 'json']);
export type SqlFormat = z.infer<typeof sqlFormat>;

export const savedQuery = z.object({
  name: z.string().min(1).max(200),
  sql: z.string().max(100_000),
});
export type SavedQuery = z.infer<typeof savedQuery>;

const result = z.object({ id: z.string() });

export const sqlCalls = {
  sqlRun: call(z.object({ id: z.string(), sql: z.string() })).returns<
    { result: SqlResult } | { problem: Problem }
  >(),
  sqlRows: call(
    result.extend({ from: z.int().min(0), count: z.int().min(0).max(500), sort: sort.optional() }),
  ).returns<SqlRow[]>(),
  sqlChart: call(chartChoice.extend(result.shape)).returns<Chart>(),
  /** The whole text, for the clipboard. */
  sqlText: call(result.extend({ format: sqlFormat })).returns<string>(),
  /** Writes every row of the query, also those that are not held. */
  sqlExport: call(result.extend({ format: sqlFormat, path: z.string() })).returns(),
  /** Frees the tables and their results. */
  sqlClose: call(z.object({ id: z.string() })).returns(),
  savedQueries: call(nothing).returns<SavedQuery[]>(),
  /** Takes the place of a query of the same name. */
  saveQuery: call(savedQuery).returns<SavedQuery[]>(),
  deleteQuery: call(savedQuery.pick({ name: true })).returns<SavedQuery[]>(),
};

/** The query behind "Count by this". */
export function countBy(table: string, column: string): string {
  const count = column.toLowerCase() === 'n' ? 'total' : 'n';
  return `SELECT ${sqlName(column)}, count(*) AS ${count}\nFROM ${sqlName(table)}\nGROUP BY 1 ORDER BY ${count} DESC, 1`;
}
