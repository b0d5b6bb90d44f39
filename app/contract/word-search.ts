export function wordsOf(search: string): string[] {
  return search.toLowerCase().match(/\S+/g) ?? [];
}

/** The rows in whose fields every word stands, in any order and any case. */
export function narrow<Row>(
  rows: Row[],
  search: string,
  fieldsOf: (row: Row) => (string | number | undefined)[],
): Row[] {
  const words = wordsOf(search);
  return rows.filter((row) => {
    const text = fieldsOf(row).join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
}
