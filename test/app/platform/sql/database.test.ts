import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sqlName } from '../../../../app/contract/sql';
import { Database } from '../../../../app/platform/sql/database';
import { textOf } from '../../../../app/platform/sql/print';
import { Result } from '../../../../app/platform/sql/result';
import { scratch } from '../../../support/files';

async function locked(options = {}) {
  const home = scratch({ 'other.csv': 'a\n1\n' });
  vi.stubEnv('SYSDECK_HOME', home.dir);
  const database = await Database.open({ zone: 'Europe/Berlin', ...options });
  onTestFinished(() => database.close());
  await database.run("CREATE TABLE t AS SELECT 'x' AS a, 1 AS b");
  await database.lock();
  async function text(sql, format = 'csv', task = {}) {
    let whole = '';
    for await (const piece of textOf(await Result.of(database, sql, task), format)) whole += piece;
    return whole;
  }
  const files = () =>
    fs
      .readdirSync(home.dir, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile());
  return { ...home, database, text, files };
}

test('a query reads its tables and nothing else', async () => {
  const { text, at, files } = await locked();
  const [other, made] = [at('other.csv'), at('made')];
  for (const sql of [
    `FROM '${other}'`,
    `FROM read_text('${other}')`,
    `FROM glob('${at('*')}')`,
    `COPY t TO '${made}'`,
    `ATTACH '${made}'`,
    `EXPORT DATABASE '${made}'`,
    `FROM enable_logging(storage = 'file', storage_path = '${made}')`,
    "FROM query('FROM enable_profiling()')",
    'SELECT (FROM system.main."Enable_Logging"())',
    'SUMMARIZE FROM checkpoint()',
    `LOAD '${made}'`,
    'SET enable_external_access = true',
    'DROP TABLE t',
    'UPDATE t SET b = 2',
    'SELECT 1; DROP TABLE t',
    'SELECT 1); DROP TABLE t; SELECT (1',
    'EXPLAIN ANALYZE DELETE FROM t',
  ]) {
    await expect(text(sql), sql).rejects.toThrow(/nothing else|only a query|one query|syntax/);
  }
  expect(await text('FROM t; -- still here')).toBe('a,b\nx,1\n');
  expect(await text('FROM unnest([1]) AS u(n), range(1) AS r(m)')).toBe('n,m\n1,0\n');
  expect(files()).toHaveLength(1);
  const settings = [
    'enable_external_access',
    'autoinstall_known_extensions',
    'autoload_known_extensions',
  ];
  for (const name of settings)
    expect(await text(`SELECT current_setting('${name}') AS v`)).toBe('v\nfalse\n');
});

test.each([
  ["SELECT 'é😀',\n  'é' frm t x", 2, 11, /syntax error/],
  ["SELECT 'é😀', nope FROM t", 1, 15, /"nope" not found/],
  ["SELECT 'é', a::INT FROM t", 1, 14, /convert string 'x'/],
  ['FROM\n nope', 2, 2, /nope does not exist!$/],
  [' -- nothing\n;', undefined, undefined, /empty/],
])('places the fault in %j', async (sql, line, column, message) => {
  const { problem } = await (await locked()).text(sql).catch((error) => error);
  expect(problem).toEqual({ line, column, message: expect.stringMatching(message) });
});

test('an endless query is cancelled, and closing ends one too', async () => {
  const { database, text } = await locked();
  const endless = 'SELECT sum(range) FROM range(1000000000000000)';
  const controller = new AbortController();
  const running = text(endless, 'csv', { signal: controller.signal });
  setTimeout(() => controller.abort(), 200);
  await expect(running).rejects.toThrow(/abort/);
  expect(await text('SELECT b FROM t')).toBe('b\n1\n');
  await Promise.all([expect(text(endless)).rejects.toThrow(/closed/), database.close()]);
});

test('rows past the memory limit go to disk, which is clean afterwards', async () => {
  const { database, text, files } = await locked({ memoryMiB: 64 });
  const result = await Result.of(database, "SELECT range, repeat('x', 200) FROM range(600000)");
  expect(files().length).toBeGreaterThan(1);
  expect((await result.rows(599_999, 5))[0][0]).toBe('599999');
  await expect(text('SELECT list(range) FROM range(1000000000)')).rejects.toThrow(
    /64 MiB of memory/,
  );
  await database.close();
  expect(files()).toHaveLength(1);
});

test('a sort takes in the rows that were cut off', async () => {
  const result = await Result.of((await locked()).database, 'FROM range(100)', {}, 3);
  expect(result).toMatchObject({ length: 3, cut: true });
  const sorted = await result.sorted({ column: 0, descending: true });
  expect(await sorted.rows(0, 9)).toEqual([['99'], ['98'], ['97']]);
});

test('JSON keeps numbers as numbers, with all their digits', async () => {
  const sql = `SELECT 9007199254740993 AS n, 1.50 AS n, 'nan'::DOUBLE AS x, NULL AS z, '1' AS s,
    {k: ['NaN'], v: 'inf'::DOUBLE} AS o, '2024-05-01 10:00:00Z'::TIMESTAMPTZ AS t, true AS b`;
  expect(await (await locked()).text(sql, 'json')).toBe(
    '{"n":9007199254740993,"n_2":1.50,"x":null,"z":null,"s":"1","o":{"k":["NaN"],"v":null},"t":"2024-05-01T12:00:00+02:00","b":true}\n',
  );
});

test('text stays text in a table and in CSV', async () => {
  const { text } = await locked();
  const sql = `FROM (VALUES ('日本', -5), ('=1,' || chr(27), 100), ('', NULL)) AS v(name, n)`;
  expect(await text(sql)).toBe('name,n\n日本,-5\n"\'=1,\x1b",100\n"",\n');
  expect((await text(sql, 'table')).split('\n')).toEqual([
    'name          n',
    '---------  ----',
    '日本         -5',
    '=1,\\u001b   100',
    '           NULL',
    '',
  ]);
});

test("each of DuckDB's keywords can be a name", async () => {
  const { database, text } = await locked();
  const words = (await database.rows('SELECT keyword_name FROM duckdb_keywords()')).flat();
  const names = words.map(sqlName);
  const sql = `SELECT ${names.join()} FROM (SELECT ${names.map((name) => `1 AS ${name}`).join()})`;
  expect(await text(sql)).toBe(`${words.join()}\n${words.map(() => 1).join()}\n`);
});
