import type { Sort } from '../state';

const collator = new Intl.Collator(undefined, { numeric: true });

interface Sortable<Row> {
  title: string;
  value?: (row: Row) => string | number;
}

export function sorted<Row>(rows: Row[], columns: Sortable<Row>[], sort: Sort | undefined): Row[] {
  const value = columns.find(({ title }) => title === sort?.by)?.value;
  if (!value) return rows;
  const sign = sort?.descending ? -1 : 1;
  return [...rows].sort((one, other) => {
    const [a, b] = [value(one), value(other)];
    return sign * (typeof a === 'number' ? a - Number(b) : collator.compare(a, String(b)));
  });
}
