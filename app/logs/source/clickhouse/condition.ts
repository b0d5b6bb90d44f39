import { and } from './sql';
import type { TableRow } from './table';

/** Rows that pass for sure, and all that may. They are equal where the server can decide alone. */
export interface Verdict {
  sure: string;
  maybe: string;
}

/** A verdict, and how the rows between its two conditions are decided here. */
export interface Condition extends Verdict {
  /** Leaves out the rows that do not pass. */
  finish(rows: TableRow[]): TableRow[];
}

/** The rows that pass. */
export function exactly(sql: string): Condition {
  return { sure: sql, maybe: sql, finish: (rows) => rows };
}

export function within(condition: Condition, sql: string): Condition {
  return { ...condition, sure: and(sql, condition.sure), maybe: and(sql, condition.maybe) };
}
