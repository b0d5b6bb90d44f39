import fs from 'node:fs';
import zlib from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { dataContract, tableNames } from '../../../../app/contract/data';
import { Database } from '../../../../app/platform/sql/database';
import { csvToJson, dialectOf } from '../../../../app/tools/data/formats/csv';
import { rowsOf } from '../../../../app/tools/data/sql/csv-rewrite';
import { startEngine } from '../../../support/engine';
import { scratch } from '../../../support/files';

async function opened(files, { api } = startEngine(dataContract)) {
  const { at } = scratch(files);
  const sources = Object.keys(files).map((name) => ({ path: at(name) }));
  const { id, tables, warnings } = await api.sqlOpen({ sources, read: {} });
  const run = async (sql) => (await api.sqlRun({ id, sql })).result;
  async function rows(sql = 'FROM t') {
    const text = await api.sqlText({ id: (await run(sql)).id, format: 'json' });
    return text
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }
  const types = tables[0].columns.map(({ type }) => type);
  return { api, at, tables, types, warnings, run, rows };
}

const CLEAN = 'host,load,seen\nCafé Zürich,1234.5,2024-01-31\n"b, ""c""\nd",2,\n';

test.each(
  Object.entries({
    clean: CLEAN,
    'a BOM and CRLF': `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`,
    'UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
    'a code page': iconv.encode(CLEAN, 'windows-1252'),
    'a title and blank rows': `Hosts of May\n\n${CLEAN},,\n\n`,
    'a title in quotes': `"Hosts\nof May",,\n${CLEAN}`,
    'semicolons and decimal commas':
      'host;load;seen\nCafé Zürich;1.234,5;2024-01-31\n"b, ""c""\nd";2;\n',
    'a declared separator and a short row':
      'sep=|\nhost|load|seen\nCafé Zürich|1,234.5|2024-01-31\n"b, ""c""\nd"|2\n',
    'spaces after commas':
      'host, load, seen\nCafé Zürich, 1234.5, 2024-01-31\n"b, ""c""\nd", 2, \n',
    gzip: zlib.gzipSync(CLEAN),
  }),
)('CSV with %s gives the clean result', async (_, content) => {
  const { rows, types } = await opened({ 't.csv': content });
  expect(types).toEqual(['VARCHAR', 'DOUBLE', 'DATE']);
  expect(await rows()).toEqual([
    { host: 'Café Zürich', load: 1234.5, seen: '2024-01-31' },
    {
      host: 'b, "c"\nd'.replace('\n', String(content).includes('\r\n') ? '\r\n' : '\n'),
      load: 2,
      seen: null,
    },
  ]);
});

test('a late row decides the type and the encoding', async () => {
  const text = `a,b,c,d\n${'1,2,x,2024-01-01\n'.repeat(70_000)}1.5,n/a,Café à Zürich,2024-02-30\n`;
  const { rows, types, warnings } = await opened({ 't.csv': iconv.encode(text, 'windows-1252') });
  expect(types).toEqual(['DOUBLE', 'VARCHAR', 'VARCHAR', 'VARCHAR']);
  expect(await rows('SELECT sum(a) AS a, min(c) AS c FROM t')).toEqual([
    { a: 70_001.5, c: 'Café à Zürich' },
  ]);
  expect(warnings[1]).toMatch(/column "b" stays text: "n\/a" is not a number/);
});

const cell = fc.constantFrom(
  '',
  '1',
  '-20',
  '007',
  '1.5',
  '1,5',
  '1,234',
  '1.234',
  '1 234',
  ' 3 ',
  '1e3',
  'true',
  'x',
  'a"b',
  'a\nb',
  ';',
);
const column = fc.uniqueArray(cell, { minLength: 1, maxLength: 3 });
const csvText = fc
  .tuple(
    fc.tuple(column, column, column),
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom('', 'Title\n'),
    fc.constantFrom('', '5\n', '\n'),
  )
  .map(([columns, delimiter, title, tail]) => {
    const quote = (text) => (/[",;\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const rows = [0, 1, 2].map((row) => columns.map((cells) => quote(cells[row % cells.length])));
    return `${title}${[['a', 'b', 'c'], ...rows].map((row) => `${row.join(delimiter)}\n`).join('')}${tail}`;
  });

test('SQL and jq read the same values from CSV', async () => {
  const engine = startEngine(dataContract);
  const property = fc.asyncProperty(csvText, async (text) => {
    const expected = JSON.parse(csvToJson(text, 't', {}).json, (_, value) =>
      value === '' ? null : value,
    );
    expect(await (await opened({ 't.csv': text }, engine)).rows()).toEqual(expected);
  });
  await fc.assert(property, { numRuns: 40 });
});

test('rows are the same wherever their text is cut', async () => {
  const property = fc.asyncProperty(
    csvText,
    fc.integer({ min: 1, max: 9 }),
    async (plain, size) => {
      const text = plain.replaceAll('\n', '\r\n');
      async function read(pieces) {
        const rows = [];
        for await (const batch of rowsOf(pieces, 't', dialectOf(text))) rows.push(...batch);
        return rows;
      }
      expect(await read(text.match(new RegExp(`.{1,${size}}`, 'gs')))).toEqual(await read([text]));
    },
  );
  await fc.assert(property);
});

test.each([
  ['t.csv', 'a,b\n1,2\n3,"4\n5,6\n', /t\.csv: line 3: this quoted cell is not closed/],
  ['t.csv', 'a,b\n1,2\n"3,4\n5,6', /t\.csv: line 3: this quoted cell is not closed/],
  ['t.csv', '\n\n', /t\.csv: is empty/],
  ['t.jsonl', '{"a":1}\n{"a":tru}\n', /t\.jsonl: line 2, column 6/],
  ['t.parquet', 'PAR1\x15 and no more of it', /t\.parquet: .*magic bytes/],
  ['t.csv.gz', zlib.gzipSync(CLEAN).subarray(0, -12), /t\.csv\.gz: truncated/],
])('refuses a damaged %s', async (name, content, message) => {
  await expect(opened({ [name]: content })).rejects.toThrow(message);
});

test('JSON lines keep their strings, and a late key is a column', async () => {
  const first = '{"v":"01-02-03","at":"2024-01-01T10:00:00+02:00","id":1,"in":{"v":"01-02-03"}}\n';
  const { rows, types } = await opened({
    't.jsonl': `\uFEFF${first.repeat(30_000)}{"id":"x","late":1.5}\n`,
  });
  expect(types).toEqual([
    'VARCHAR',
    'TIMESTAMP WITH TIME ZONE',
    'VARCHAR',
    'STRUCT("v" VARCHAR)',
    'DOUBLE',
  ]);
  expect(await rows('SELECT DISTINCT v, "in".v AS w, id, late FROM t ORDER BY id')).toEqual([
    { v: '01-02-03', w: '01-02-03', id: '1', late: null },
    { v: null, w: null, id: 'x', late: 1.5 },
  ]);
  const twins = await opened({ 't.json': '[{"id":"01-02-03","ID":2}]' });
  expect(await twins.rows()).toEqual([{ id: '01-02-03', ID_1: 2 }]);
});

test('Parquet joins CSV and YAML, whatever their names', async () => {
  const engine = startEngine(dataContract);
  const writer = await Database.open();
  const made = scratch().at('made');
  await writer.run(`COPY (SELECT 'db' AS host, 2.50 AS load) TO '${made}' (FORMAT parquet)`);
  await writer.close();
  const files = {
    "year=2024/it's [1].parquet": fs.readFileSync(made),
    "year=2024/it's 1.parquet": fs.readFileSync(made),
    'year=2024/roles.csv': 'host,role\ndb,store\n',
    'order.yaml': '- {host: db, rack: 4}',
  };
  const { rows } = await opened(files, engine);
  expect(
    await rows(
      'FROM it_s_1 JOIN it_s_1_2 USING (host, load) JOIN roles USING (host) JOIN "order" USING (host)',
    ),
  ).toEqual([{ host: 'db', load: 2.5, role: 'store', rack: 4 }]);
});

test('a table is named after its file', () => {
  const paths = ['a/Sales 2024.csv.gz', 'b/sales-2024.csv', '2024.tsv', 'größe.json', '-'];
  expect(tableNames([...paths.map((path) => ({ path })), { text: '' }])).toEqual([
    'Sales_2024',
    'sales_2024_2',
    '_2024',
    'größe',
    'stdin',
    'stdin_2',
  ]);
});

test('a second query does not read the file again, and results sort, chart and save', async () => {
  const { api, at, run } = await opened({ 't.csv': 'status\n200\n500\n200\n' });
  fs.rmSync(at('t.csv'));
  const { id } = await run('SELECT status, count(*) AS n FROM t GROUP BY 1 ORDER BY 1');
  const sort = { column: 1, descending: false };
  expect(await api.sqlRows({ id, from: 0, count: 9, sort })).toEqual([
    ['500', '1'],
    ['200', '2'],
  ]);
  expect(await api.sqlChart({ id, kind: 'series' })).toMatchObject({
    labels: ['200', '500'],
    ys: [2, 1],
  });
  await api.sqlExport({ id, format: 'csv', path: at('out.csv') });
  expect(fs.readFileSync(at('out.csv'), 'utf8')).toBe('status,n\n200,2\n500,1\n');
});

test('saved queries outlive the engine', async () => {
  const { api, engine, home } = startEngine(dataContract);
  for (const [name, sql] of [
    ['b', 'FROM x'],
    ['a', 'FROM y'],
    ['b', 'FROM z'],
    ['c', ''],
  ])
    await api.saveQuery({ name, sql });
  await api.deleteQuery({ name: 'c' });
  await engine.dispose();
  expect(await startEngine(dataContract, { home }).api.savedQueries()).toEqual([
    { name: 'a', sql: 'FROM y' },
    { name: 'b', sql: 'FROM z' },
  ]);
});
