const MAX_ROWS = 200;

/** At most 200 rows in their order: those that matter, and then the first of the others. */
export function shortList<Row>(rows: Row[], matters: (row: Row) => boolean): Row[] {
  if (rows.length <= MAX_ROWS) return rows;
  const ranked = [...rows.filter(matters), ...rows.filter((row) => !matters(row))];
  const shown = new Set(ranked.slice(0, MAX_ROWS));
  return rows.filter((row) => shown.has(row));
}

export function countBy<Row, Key extends string>(
  rows: Row[],
  keyOf: (row: Row) => NoInfer<Key>,
  zeros: Record<Key, number>,
): Record<Key, number> {
  const counts = { ...zeros };
  for (const row of rows) counts[keyOf(row)]++;
  return counts;
}
