// Answers for the rows in sight. The thread keeps its indexes, so scrolling scans nothing twice.
import type { TextStyle } from '../../contract/data';
import type { Sort } from '../../contract/sql';
import { serveTasks } from '../../platform/workers';
import { originOf, type Values } from './held';
import { clip, lineStarts } from './views/scan';
import { orderOf } from './views/sort';
import { MAX_SHOWN_COLUMNS, tableOf, tableRows } from './views/table';
import { textOf } from './views/text';
import { treeOf } from './views/tree';

const MAX_LINE_BYTES = 4000;

interface Page extends Pick<Values, 'json' | 'origin'> {
  id: string;
  from: number;
  count: number;
}

/** Remembers what was made for the `size` keys that were used last. */
function recent<T>(size: number) {
  const made = new Map<string, T>();
  return (key: string, make: () => T): T => {
    const value = made.get(key) ?? make();
    made.delete(key);
    made.set(key, value);
    for (const oldest of made.keys()) if (made.size > size) made.delete(oldest);
    return value;
  };
}

// One tree for the input, and one for the result.
const trees = recent<ReturnType<typeof treeOf>>(2);
const tables = recent<ReturnType<typeof tableOf>>(1);
const orders = recent<number[]>(1);
const texts = recent<{ text: Buffer; starts: number[] }>(1);

export const tasks = serveTasks({
  tree: ({ id, json, from, count, toggled }: Page & { toggled: number[] }) =>
    trees(id, () => treeOf(Buffer.from(json)))(toggled, from, count),
  table({ id, json, from, count, sort }: Page & { sort?: Sort }) {
    const table = tables(id, () => tableOf(Buffer.from(json), MAX_SHOWN_COLUMNS));
    const { columns, moreColumns, length: total } = table;
    const order = sort && orders(`${id} ${JSON.stringify(sort)}`, () => orderOf(table, sort));
    return { columns, moreColumns, total, rows: tableRows(table, from, count, order) };
  },
  lines({ id, json, from, count, style, origin }: Page & { style: TextStyle }) {
    const { text, starts } = texts(`${id} ${style}`, () => {
      const text = textOf(Buffer.from(json), style, originOf(origin));
      return { text, starts: lineStarts(text) };
    });
    const rows = starts.slice(from, from + count).map((start, index) => {
      const end = starts[from + index + 1] ?? text.length;
      return clip(text, start, end, MAX_LINE_BYTES).replace(/\r?\n$/, '');
    });
    return { total: starts.length, rows };
  },
});
