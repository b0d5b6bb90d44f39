import { Failure } from '../../../platform/errors';
import { verdictOf } from '../../filter/clickhouse/terms';
import { leavesOf, type Term } from '../../filter/terms';
import type { Request } from '../../source/clickhouse/server';
import { and, NEVER, or } from '../../source/clickhouse/sql';
import type { Condition } from '../../source/clickhouse/condition';
import type { Table } from '../../source/clickhouse/table';
import { undecidedRows, type Reading } from './totals';

/** So many rows are fetched at most, for what a server cannot do by itself. */
const MAX_FETCHED = 200_000;
/** So many of them can be named in a query, which has 256 KiB at most. */
const MAX_NAMED = 10_000;

/** What a table's server cannot do, for more rows than are fetched. */
export class TooManyRows extends Failure {
  constructor(what: string, rows: number) {
    const count = rows.toLocaleString('en');
    super(`ClickHouse cannot ${what} for ${count} entries; narrow the filter or the time span`);
  }
}

/** @param what Completes "ClickHouse cannot…". */
export function fetchingFew(what: string, request: Request): Reading {
  const allow = (rows: number) => {
    if (rows > MAX_FETCHED) throw new TooManyRows(what, rows);
  };
  return { ...request, allow };
}

function written(term: Term): string {
  if (term.kind === 'regex') return `/${term.source}/`;
  if (term.kind === 'field') return term.written || `the field ${term.name}`;
  return term.kind === 'text' ? `"${term.text}"` : `${term.kind}:`;
}

/** A condition that needs no finishing: the rows that had to be decided here are named in it. */
export async function exactFilter(
  table: Table,
  condition: Condition,
  terms: Term[],
  request: Request,
) {
  if (condition.sure === condition.maybe) return condition.sure;
  const dialect = { columns: table.columns, current: table.server.current };
  const doubtful = leavesOf(terms).filter((term) => {
    const { sure, maybe } = verdictOf(dialect, [term]);
    return sure !== maybe;
  });
  const what = `decide ${doubtful.map(written).join(' and ')}`;
  const ids = new Set<number>();
  for await (const rows of undecidedRows(table, condition, fetchingFew(what, request)))
    for (const { id } of rows) ids.add(id);
  if (ids.size > MAX_NAMED) throw new TooManyRows(what, ids.size);
  const named = `bitShiftRight(${table.columns.id}, 11) IN (${[...ids].join()})`;
  return or(condition.sure, ids.size > 0 ? and(condition.maybe, named) : NEVER);
}

/** The same with the extent of its rows. Mostly no row is in doubt, and one query tells both. */
export async function countExactly(
  table: Table,
  condition: Condition,
  terms: Term[],
  request: Request,
) {
  const { sure, maybe } = condition;
  const { micros } = table.columns;
  const values = [
    'count()',
    `min(${micros})`,
    `max(${micros})`,
    ...(sure === maybe ? [] : [`countIf(${sure})`]),
  ];
  const [count = 0, from = 0, to = 0, least = count] = await table.totals(values, maybe, request);
  if (least === count) return { where: sure, extent: { count, from, to } };
  const where = await exactFilter(table, condition, terms, request);
  return { where, extent: await table.extent(where, request) };
}
