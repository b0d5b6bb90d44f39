// A query's syntax tree, as DuckDB's own parser gives it and takes it back.
import { sqlString } from '../../contract/sql-text';
import type { Database } from './database';

/** Only the parts that are looked at are named. */
export interface SyntaxNode {
  type?: unknown;
  class?: string;
  alias?: string;
  function_name?: string;
  function?: { function_name?: string };
  column_names?: string[];
  using_columns?: string[];
  column_name_alias?: string[];
  ref_type?: string;
  table_name?: string;
  select_list?: SyntaxNode[];
  from_table?: SyntaxNode;
  where_clause?: SyntaxNode | null;
  cte_map?: { map: unknown[] };
}

/** Numbers are kept as strings with this mark, since a double would change the long ones. */
const NUMBER = '\0#';

/** Gives nothing for what is not a single SELECT. `visit` meets every node. */
export async function syntaxOf(
  database: Database,
  sql: string,
  visit?: (node: SyntaxNode) => void,
) {
  const [[json] = []] = await database.rows(`SELECT json_serialize_sql(${sqlString(sql)})::TEXT`);
  const marked = (json ?? '').replace(
    /("(?:[^"\\]|\\.)*")|-?\d[\d.e+-]*/g,
    (token, quoted?: string) => quoted ?? JSON.stringify(NUMBER + token),
  );
  const { statements = [] } = JSON.parse(marked, (_, node: unknown) => {
    if (typeof node === 'object' && node !== null) visit?.(node);
    return node;
  }) as { statements?: { node: SyntaxNode }[] };
  return statements.length === 1 ? statements[0]?.node : undefined;
}

/** An expression of a tree as SQL, without its alias. */
export async function expressionText(database: Database, expression: SyntaxNode): Promise<string> {
  const node = {
    ...(await syntaxOf(database, 'SELECT 1')),
    select_list: [{ ...expression, alias: '' }],
  };
  const json = JSON.stringify({ error: false, statements: [{ node }] }).replace(
    /"\\u0000#([\d.e+-]+)"/g,
    '$1',
  );
  const [[sql] = []] = await database.rows(`SELECT json_deserialize_sql(${sqlString(json)})`);
  return (sql ?? '').replace(/^SELECT /, '');
}

/** The names, in lower case, that a query may mean columns by; nothing if it may mean any column. */
export async function namesIn(
  database: Database,
  sql: string,
  table: string,
): Promise<string[] | undefined> {
  const names = new Set<string>();
  const whole = new Set([table]);
  let anyColumn = false as boolean;
  await syntaxOf(database, sql, (node) => {
    for (const name of [...(node.column_names ?? []), ...(node.using_columns ?? [])])
      names.add(name.toLowerCase());
    if (node.type === 'BASE_TABLE' && node.alias) whole.add(node.alias.toLowerCase());
    anyColumn ||=
      ['STAR', 'POSITIONAL_REFERENCE', 'SHOW_REF', 'PIVOT'].includes(String(node.type)) ||
      node.ref_type === 'NATURAL' ||
      (node.type === 'BASE_TABLE' && node.column_name_alias?.length !== 0);
  });
  // A table's own name can stand for its whole row.
  return anyColumn || [...whole].some((name) => names.has(name)) ? undefined : [...names];
}

const TOTALS = /^(?:count|count_star|count_if|sum|avg|min|max|median|quantile_\w+)$/;
/** Those of the other functions that are sure to look at one row only. */
const OF_ONE_ROW =
  /^(?:\W+|lower|upper|length|round|floor|substr(?:ing)?|split_part|regexp_\w+|contains|starts_with)$/;

/** Whether a query only groups or totals its rows, so that their order is sure not to matter. */
export async function ignoresOrder(database: Database, sql: string): Promise<boolean> {
  let [totals, doubts] = [false as boolean, false as boolean];
  const tree = await syntaxOf(database, sql, ({ class: kind, function_name: name = '' }) => {
    totals ||= TOTALS.test(name);
    doubts ||=
      kind === 'WINDOW' ||
      kind === 'SUBQUERY' ||
      (kind === 'FUNCTION' && !TOTALS.test(name) && !OF_ONE_ROW.test(name));
  });
  return (
    totals && !doubts && tree?.from_table?.type === 'BASE_TABLE' && tree.cte_map?.map.length === 0
  );
}
