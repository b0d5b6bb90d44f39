// What the commands that run SQL share.
import type { SqlFormat } from '../../contract/sql';
import { print, warn } from '../terminal/output';
import type { Database } from './database';
import { QueryFault } from './faults';
import { textOf } from './print';
import { Result } from './result';

/** Runs a query and prints its rows. A fault is shown under its line of the query. */
export async function printQuery(
  database: Database,
  sql: string,
  format: SqlFormat,
  signal: AbortSignal,
  /** Takes the place of DuckDB's guesses, where the table has only some of its columns. */
  unknownColumn?: string,
): Promise<void> {
  try {
    const result = await Result.of(database, sql, { signal });
    for await (const text of textOf(result, format, signal)) await print(text);
  } catch (error) {
    if (!(error instanceof QueryFault)) throw error;
    const { line, column = 1 } = error.problem;
    if (line === undefined) throw error;
    const text = (sql.split('\n')[line - 1] ?? '').replace(/\p{Cc}/gu, ' ');
    warn(
      unknownColumn
        ? error.message.replace(/(?<=" not found) in FROM clause!.*/, `. ${unknownColumn}`)
        : error.message,
    );
    process.stderr.write(`  ${text}\n  ${'^'.padStart(column)}\n`);
    process.exitCode = 1;
  }
}
