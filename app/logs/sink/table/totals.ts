// Sums over a table's entries. The server adds up those that pass for sure, and any that it cannot
// decide are fetched.
import { LEVELS } from '../../../contract/levels';
import { RECORDS } from '../../entries/layout';
import { MessageReader } from '../../entries/message';
import { patternOf } from '../../entries/pattern';
import { readEntry, type EntryContent } from '../../entries/record-text';
import { levelOf, recordBytes } from '../../filter/clickhouse/backend';
import { Pager } from '../../source/clickhouse/pager';
import type { Request } from '../../source/clickhouse/server';
import { and, NEVER, not } from '../../source/clickhouse/sql';
import type { Condition } from '../../source/clickhouse/condition';
import type { Table, TableRow } from '../../source/clickhouse/table';
import type { LogRecord } from '../../source/source';
import { MAX_TEMPLATES, OTHER, type Tallies } from '../patterns';

export interface Reading extends Request {
  /** Is asked before so many rows are fetched, and may throw. */
  allow?: (rows: number) => void;
}

export function contentOf(record: LogRecord): EntryContent {
  const bytes = recordBytes(record);
  return readEntry(bytes, 0, bytes.length, RECORDS);
}

/** Every row that passes. */
export async function* rowsOf(table: Table, condition: Condition, reading: Reading = {}) {
  if (condition.maybe === NEVER) return;
  const extent = await table.extent(condition.maybe, reading);
  reading.allow?.(extent.count);
  for await (const rows of new Pager(table, condition, extent).pages(reading)) yield rows;
}

/** The rows that pass, of those that the server cannot decide. */
export function undecidedRows(
  table: Table,
  condition: Condition,
  reading?: Reading,
): AsyncGenerator<TableRow[]> {
  const { sure, maybe } = condition;
  const undecided = sure === maybe ? NEVER : and(maybe, not(sure));
  return rowsOf(table, { ...condition, sure: NEVER, maybe: undecided }, reading);
}

export async function countRows(table: Table, condition: Condition, reading?: Reading) {
  const { sure, maybe } = condition;
  const values = sure === maybe ? ['count()'] : ['count()', `countIf(${sure})`];
  const [most = 0, least = most] = await table.totals(values, maybe, reading);
  let count = least;
  if (most > least)
    for await (const rows of undecidedRows(table, condition, reading)) count += rows.length;
  return count;
}

/** How many entries each level has, and their first and last time. */
export async function levelTotals(table: Table, condition: Condition, reading?: Reading) {
  const { level, micros } = table.columns;
  const totals = { entries: 0, levels: LEVELS.map(() => 0), first: Infinity, last: -Infinity };
  function add([own = 0, count = 0, first = 0, last = 0]: number[]): void {
    totals.entries += count;
    totals.levels[own]! += count;
    [totals.first, totals.last] = [Math.min(totals.first, first), Math.max(totals.last, last)];
  }
  const values = [level, 'count()', `min(${micros})`, `max(${micros})`];
  for (const row of await table.select(values, condition.sure, 'GROUP BY _0', reading))
    add(row.map(Number));
  for await (const rows of undecidedRows(table, condition, reading))
    for (const { record, time } of rows) add([levelOf(record), 1, time, time]);
  return totals;
}

export interface Tallying extends Reading {
  /** Added to the table's times, in microseconds. */
  skew: number;
  /** The entries that count as `inSpan`, in the table's own time. */
  span?: { from: number; to: number };
}

/** A table that was not shipped has no patterns, so all its entries are fetched. */
export async function tallyPatterns(
  table: Table,
  condition: Condition,
  tallies: Tallies,
  how: Tallying,
) {
  const { pattern, micros, level } = table.columns;
  const { skew, span: { from, to } = { from: -Infinity, to: Infinity } } = how;
  const messages = new MessageReader(RECORDS);
  for await (const rows of (pattern ? undecidedRows : rowsOf)(table, condition, how))
    for (const { record, time } of rows) {
      const template = patternOf(messages.read(contentOf(record)));
      tallies.addEntry(template, time + skew, levelOf(record), time >= from && time <= to);
    }
  if (!pattern) return;
  const inSpan = table.columns.between(from, to);
  const sums = [
    'count()',
    `countIf(${inSpan})`,
    `min(${micros})`,
    `max(${micros})`,
    `max(${level})`,
  ];
  const order = `GROUP BY _0 ORDER BY _1 DESC LIMIT ${MAX_TEMPLATES}`;
  const groups = await table.select<string[]>([pattern, ...sums], condition.sure, order, how);
  if (groups.length === MAX_TEMPLATES) {
    const all = await table.totals(sums, condition.sure, how);
    const left = (at: number) => groups.reduce((sum, row) => sum - Number(row[at + 1]), all[at]!);
    groups.push([OTHER, ...[left(0), left(1), ...all.slice(2)].map(String)]);
  }
  for (const [template = '', ...numbers] of groups) {
    const [count = 0, shown = 0, first = 0, last = 0, highest = 0] = numbers.map(Number);
    tallies.add({
      template,
      count,
      inSpan: shown,
      first: first + skew,
      last: last + skew,
      level: highest,
    });
  }
}
