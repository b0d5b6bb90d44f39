import type { SqlRow } from '../../../contract/sql';
import { sqlString } from '../../../contract/sql-text';
import { Failure } from '../../../platform/errors';
import type { Database } from '../../../platform/sql/database';
import { DatabaseFault } from '../../../platform/sql/faults';
import { checkQuery } from '../../../platform/sql/query';
import { expressionText, syntaxOf } from '../../../platform/sql/syntax';

const entriesWhere = (conditions: string[]) =>
  `SELECT time, level, message, source, line\nFROM logs${conditions.length > 0 ? `\nWHERE ${conditions.join('\n  AND ')}` : ''}`;

/** A count or a sum cannot be said of one entry, and so DuckDB refuses it in a WHERE. */
async function holdsForEntries(database: Database, condition: string): Promise<boolean> {
  try {
    await checkQuery(database, entriesWhere([condition]));
    return true;
  } catch (error) {
    if (error instanceof DatabaseFault) return false;
    throw error;
  }
}

function hasValue(expression: string, value: string | null): string {
  if (value === null) return `${expression} IS NULL`;
  // The grid has only the start of a long value.
  if (value.endsWith('…'))
    return `starts_with(${expression}::TEXT, ${sqlString(value.slice(0, -1))})`;
  return `${expression} = ${sqlString(value)}`;
}

/** The query for the entries behind one row of another: its WHERE, and the values that it grouped by. */
export async function entriesQuery(database: Database, sql: string, row: SqlRow): Promise<string> {
  const {
    select_list: selected,
    from_table: from,
    where_clause: where,
    cte_map: named,
  } = (await syntaxOf(database, sql)) ?? {};
  const direct =
    from?.table_name?.toLowerCase() === 'logs' && !from.alias && named?.map.length === 0;
  const conditions = where ? [await expressionText(database, where)] : [];
  const traceable =
    direct && selected?.length === row.length && selected.every(({ type }) => type !== 'STAR');
  if (!traceable || !(await holdsForEntries(database, conditions[0] ?? 'true'))) {
    throw new Failure('Only a row that is selected straight from logs leads back to its entries.');
  }
  for (const [at, item] of selected.entries()) {
    const condition = hasValue(await expressionText(database, item), row[at] ?? null);
    if (await holdsForEntries(database, condition)) conditions.push(condition);
  }
  return entriesWhere(conditions);
}
