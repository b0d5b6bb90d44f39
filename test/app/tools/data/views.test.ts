import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tableChart } from '../../../../app/tools/data/views/chart';
import { sampleOf } from '../../../../app/tools/data/views/sample';
import { tableOf, tableRows } from '../../../../app/tools/data/views/table';
import { textOf } from '../../../../app/tools/data/views/text';
import { treeOf } from '../../../../app/tools/data/views/tree';

const compact = (...values) => Buffer.from(values.map((v) => `${JSON.stringify(v)}\n`).join(''));
const chart = (rows, choice) => tableChart(tableOf(compact(rows), 100), choice);
const values = fc.array(fc.jsonValue({ stringUnit: 'grapheme' }), { maxLength: 3 });

test('the text is indented as JSON.stringify does it', () => {
  fc.assert(
    fc.property(values, (list) => {
      const expected = list.map((value) => `${JSON.stringify(value, null, 2)}\n`).join('');
      expect(textOf(compact(...list), 'json').toString()).toBe(expected);
    }),
  );
});

test('the path of every tree row leads to its value', () => {
  fc.assert(
    fc.property(values, (list) => {
      const { rows, total } = treeOf(compact(...list))([], 0, 500);
      expect(rows).toHaveLength(total);
      for (const { root, path, text } of rows) {
        const value = path.reduce((parent, step) => parent[step], list[root]);
        expect(JSON.stringify(value).startsWith(text.replace(/…$/, ''))).toBe(true);
      }
    }),
  );
});

test('a tree gives any run of rows, and opens a node far down', () => {
  const tree = treeOf(compact(Array.from({ length: 5000 }, (_, id) => ({ id, on: true }))));
  const [row] = tree([], 4000, 1).rows;
  expect(row).toMatchObject({ path: [3999], size: 2, open: false });
  const opened = tree([row.node], 4001, 3);
  expect(opened.total).toBe(5003);
  expect(opened.rows.map(({ path }) => path)).toEqual([[3999, 'id'], [3999, 'on'], [4000]]);
});

test('a table has a column for every key, and tells absent from null', () => {
  const table = tableOf(compact({ a: 1 }, { b: '', a: null }), 100);
  expect(table.columns.map(({ name, numeric }) => [name, numeric])).toEqual([
    ['a', true],
    ['b', false],
  ]);
  expect(tableRows(table, 0, 9).map(({ cells }) => cells.map((cell) => cell?.text))).toEqual([
    ['1', undefined],
    ['null', '""'],
  ]);
});

test('CSV keeps text from becoming a formula, and numbers as numbers', () => {
  const rows = {
    '@k': { '=h': '=1+1', n: -5 },
    b: { '=h': ' +x;=2', n: '-5' },
    c: { '=h': '\t"' },
  };
  expect(textOf(compact(rows), 'csv').toString()).toBe(
    `key,'=h,n\r\n'@k,'=1+1,-5\r\nb,"' +x;=2",'-5\r\nc,"'\t""",\r\n`,
  );
});

test("raw text leaves jq's own @csv output alone", () => {
  expect(textOf(compact('"=1+1",2'), 'raw').toString()).toBe('"=1+1",2\n');
});

test('a long series is thinned without losing a spike', async () => {
  const { ys, used } = await chart(
    Array.from({ length: 50_000 }, (_, n) => (n === 31_337 ? 99 : n % 7)),
    { kind: 'series' },
  );
  expect(used).toBe(50_000);
  expect(ys.length).toBeLessThanOrEqual(2000);
  expect(ys).toContain(99);
});

test('a series runs along time, in order', async () => {
  const rows = [
    { id: 1, at: '1970-01-01T00:02:00Z', load: 2 },
    { id: 2, at: '1970-01-01T00:01:00Z', load: 3 },
    { id: 3, at: '1970-01-01T00:03:00Z' },
  ];
  expect(await chart(rows, { kind: 'series' })).toMatchObject({
    time: true,
    xs: [60, 120],
    ys: [3, 2],
    skipped: 1,
  });
});

test('a histogram counts every number once, and counts text', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 }),
      async (numbers) => {
        const { ys } = await chart(numbers, { kind: 'histogram' });
        expect(ys.reduce((sum, count) => sum + count)).toBe(numbers.length);
        expect(ys.length).toBeLessThan(60);
      },
    ),
  );
  expect(await chart([1, 1, 3], { kind: 'histogram' })).toMatchObject({ bin: 1, ys: [2, 0, 1] });
  expect(await chart(['a', 'b', 'b'], { kind: 'histogram' })).toMatchObject({
    labels: ['b', 'a'],
    ys: [2, 1],
  });
});

test('a sample is small and keeps the keys that follow a long list', () => {
  const items = Array.from({ length: 50_000 }, (_, id) => ({ id, name: 'host' }));
  const sample = JSON.parse(sampleOf(compact({ items, blob: 'x'.repeat(1e6), last: { a: 1 } })));
  expect(sample).toEqual({ items: items.slice(0, 40), blob: '', last: { a: 1 } });
});
