import type { LogRecord } from '../source';

/** How a table holds entries. Each member is an SQL expression over one row, or makes one. */
export interface Columns {
  /** What to call the table's layout. */
  layout: string;
  /** The entry's time, in microseconds. */
  micros: string;
  /** The same as a date and time. */
  time: string;
  /** From one time to another, both included, in a form that the table's index can use. */
  between(from: number, to: number): string;
  /** What orders the rows of one microsecond. Rows that are equal in these are alike. */
  ties: { sql: string; numeric: boolean }[];
  /** A hash of the row. */
  id: string;
  /** The second by which following tells new rows, and the rows from such a second on. */
  arrival: string;
  arrivedFrom(second: number): string;
  /** Whether that second is the server's clock when it stored the row, and not the entry's time. */
  stampsArrival?: boolean;
  /** The level's number. */
  level: string;
  /** What words and regexes are matched against: the text without colour codes. */
  text: string;
  message: string;
  source: string;
  host: string;
  line: string;
  /** The fields, as two arrays of one length. */
  fieldNames: string;
  fieldValues: string;
  /** The values of the fields of just this name, as an array. */
  valuesNamed(name: string): string;
  /** Given if entries were parsed when they were stored. If not, the text may hold more fields. */
  pattern?: string;
  /** The table's own columns that SQL offers beside those of every log. */
  others: string[];
  /** What to select for `entryOf`. */
  selected: string[];
  entryOf(values: unknown[], micros: number): StoredEntry;
}

export interface StoredEntry {
  record: LogRecord;
  /** The text that the filter sees, if the record's has more in front of it. */
  searched?: string;
}

/** The values at which an array of names equals `name`. */
export function valuesAt(names: string, values: string, name: string): string {
  return `arrayFilter((_v, _n) -> _n = ${name}, ${values}, ${names})`;
}
