import type { Problem } from '../../contract/sql';
import { Failure } from '../errors';

export const TABLES_ONLY =
  'a query reads its tables and nothing else: no other file, no address and no extension';

/** An error as DuckDB gives it under `errors_as_json`. */
interface Report {
  exception_type: string;
  exception_message: string;
  position?: string;
}

/** An error of DuckDB's. Its message is one line; `detail` is all that DuckDB said. */
export class DatabaseFault extends Failure {
  constructor(
    message: string,
    readonly detail: string,
    readonly kind: string,
    readonly position?: number,
  ) {
    super(message);
  }
}

/** A query that cannot be run, with the place of the fault where it has one. */
export class QueryFault extends Failure {
  constructor(readonly problem: Problem) {
    const { message, line, column = 1 } = problem;
    super(line === undefined ? message : `line ${line}, column ${column}: ${message}`);
  }
}

function reportIn(text: string): Report {
  try {
    return JSON.parse(text.slice(text.indexOf('{"'))) as Report;
  } catch {
    const [, kind = '', message = text] = /^([\w ]+) Error: (.*)/s.exec(text) ?? [];
    return { exception_type: kind, exception_message: message };
  }
}

function plainWords(kind: string, said: string, memoryMiB: number): string {
  if (kind === 'Out of Memory' && !said.includes('max_temp_directory_size')) {
    return `this needs more than the ${memoryMiB} MiB of memory that SQL may use, even with the disk's help`;
  }
  if (kind === 'Permission' || /exists in the \w+ extension|requires the extension/.test(said)) {
    return TABLES_ONLY;
  }
  return (said.split(/\n\n|\n\tCandidate functions/)[0] ?? '')
    .replace(/\nDid you mean "(?:pg|duckdb|sqlite)_.*/, '')
    .replace('Candidate bindings:', 'Did you mean')
    .replace(/\s*\n\s*/g, ' ')
    .trim();
}

export function databaseFault(error: Error, memoryMiB: number): DatabaseFault {
  const { exception_type: kind, exception_message: said, position } = reportIn(error.message);
  const at = position === undefined ? undefined : Number(position);
  return new DatabaseFault(plainWords(kind, said, memoryMiB), said, kind, at);
}

/** Places a fault in the query that caused it. */
export function queryFault({ message, kind, position }: DatabaseFault, sql: string): QueryFault {
  if (position === undefined) return new QueryFault({ message });
  // The parser counts characters, and all after it counts bytes.
  const before =
    kind === 'Parser'
      ? Array.from(sql).slice(0, position).join('')
      : Buffer.from(sql).toString('utf8', 0, position);
  const lines = before.split('\n');
  return new QueryFault({ message, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 });
}
