// The Logs panel's calls on a table, held to the same calls on the files that were shipped to it.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../../../support/files';
import { onEachServer } from '../../../support/fleet';
import { line, openLogs } from '../../../support/logs';

const LEVELS = ['INFO', 'INFO', 'DEBUG', 'WARN', 'INFO', 'ERROR', 'INFO'];
const USERS = ['ann', 'bob', "o'hara"];

function log(count, secondOf) {
  const message = (n) =>
    n % 50 === 7
      ? 'pool exhausted\n  at Pool.take(Pool.java:7)'
      : `served user=${USERS[n % 3]} took=${n % 2 ? `${n % 90}ms` : `0.${n % 9}s`} n=${n}`;
  return Array.from({ length: count }, (_, n) =>
    line(secondOf(n), `${LEVELS[n % 7]} ${message(n)}`),
  ).join('');
}

const brief = ({ time, level, line, pieces, moreLines }) =>
  `${time} ${level} ${line} ${pieces.map(({ text }) => text).join('')} ${moreLines}`;

onEachServer((fleet) => {
  /** One panel with three files, and one with the first `tables` of them each in a table. */
  async function twoPanels(tables) {
    const { at } = scratch({
      'a.log': log(2400, (n) => (n >> 1) + (n > 2000 ? 90_000 : 0)),
      'b.log': log(300, (n) => n * 3 + 0.25),
      'c.log': log(700, (n) => n + 600.5),
    });
    const files = ['a.log', 'b.log', 'c.log'].map(at);
    const addresses = [];
    for (const file of files.slice(0, tables)) addresses.push((await fleet.shipped(file)).address);
    const panels = [await openLogs(files), await openLogs([...addresses, ...files.slice(tables)])];
    /** Asks both panels, and gives the answer in which they agree. */
    async function same(ask) {
      const [expected, found] = [await ask(panels[0].api), await ask(panels[1].api)];
      expect(found).toEqual(expected);
      return found;
    }
    const show = (changes) =>
      same(async (api) => {
        await api.update(changes);
        await api.fieldNames();
        const { total, shown, queryProblem } = await api.state();
        return { total, shown, queryProblem };
      });
    return { same, show, at, addresses, api: panels[1].api };
  }

  async function page(api, anchor, before = 20, after = 30) {
    const { rows, ...place } = await api.rows({ anchor, before, after, find: '' });
    return { ...place, rows: rows.map(brief) };
  }
  const idOfRow = async (api, index) =>
    (await api.rows({ anchor: { kind: 'row', index }, before: 0, after: 1, find: '' })).rows[0].id;
  const rowOf = async (api, found) =>
    found && {
      wrapped: found.wrapped === true,
      row: (await page(api, { kind: 'entry', id: found.id }, 0, 1)).focus,
    };

  test(
    'two tables and a file are paged, searched and copied as three files are',
    { timeout: 600_000 },
    async () => {
      const { same, show, at } = await twoPanels(2);
      expect(await show({})).toEqual({ total: 3400, shown: 3400 });
      for (const index of [0, 1701, 1730, 1731, 2990, 900, 3399]) {
        await same((api) => page(api, { kind: 'row', index }));
        await same(async (api) =>
          page(api, { kind: 'entry', id: await idOfRow(api, index) }, 3, 3),
        );
      }
      await same((api) => page(api, { kind: 'end' }));
      await same(async (api) =>
        rowOf(api, await api.locate({ kind: 'typed', text: '2024-03-05 10:12:01', zone: 'UTC' })),
      );
      for (const [index, backwards] of [
        [0, true],
        [1800, false],
        [1810, true],
        [2000, false],
        [3399, false],
      ]) {
        await same(async (api) => {
          const from = { kind: 'row', index };
          const found = await api.locate({
            kind: 'match',
            query: 'pool',
            from,
            backwards,
            inclusive: false,
          });
          return [await rowOf(api, found), await api.countMatches({ query: 'pool', id: found.id })];
        });
      }
      await same(async (api) =>
        api.text({ first: await idOfRow(api, 1900), last: await idOfRow(api, 1500) }),
      );
      await same(async (api) => [
        await api.export({ path: at('out'), format: 'text' }),
        fs.readFileSync(at('out'), 'utf8'),
      ]);
    },
  );

  test(
    'the timeline, fields and patterns of a table and files are those of files',
    { timeout: 600_000 },
    async () => {
      const { same, show } = await twoPanels(1);
      const from = Date.UTC(2024, 2, 5, 10, 5) * 1000;
      for (const changes of [
        {},
        { query: `level:>=warn user="o'hara" took>50ms` },
        { query: '/(?<=n=)\\d+5$/ OR pool', span: { from, to: from + 600e6 } },
      ]) {
        const { shown } = await show(changes);
        expect(shown).toBeGreaterThan(50);
        await same((api) => page(api, { kind: 'row', index: shown >> 1 }));
        await same((api) => api.histogram({ bars: 60, by: 'level' }));
        await same((api) => api.fieldValues({ name: 'n' }));
        await same((api) => api.fieldNumbers({ name: 'took', bars: 20 }));
        await same((api) => api.patterns({ kind: 'common' }));
      }
      await show({ query: 'nope>1 user=ann', span: null });
      expect(await same((api) => api.unknownFields())).toEqual(['nope']);
    },
  );

  test('a table that grows is followed, and an entry keeps its id, detail and bookmark', async () => {
    const { at } = scratch({ 'a.log': log(100, (n) => n + 10) });
    const { address, name } = await fleet.shipped('--host', 'web1', at('a.log'));
    const { api, rows } = await openLogs([address]);
    const { id, line: number, time } = (await rows())[20];
    fs.writeFileSync(at('late.log'), line(0, 'ERROR late'));
    await fleet.ship(address, at('late.log'));
    await expect.poll(async () => (await api.state()).total).toBe(101);
    expect((await page(api, { kind: 'entry', id })).focus).toBe(21);
    const detail = await api.entry({ id, find: '' });
    expect([detail.origin, detail.fields]).toEqual([
      at('a.log'),
      expect.arrayContaining([
        ['host', 'web1'],
        ['n', '20'],
      ]),
    ]);
    const bookmark = { source: address, line: number, time, text: '', note: '' };
    expect(await api.locate({ kind: 'bookmark', bookmark })).toEqual({ id });
    expect(
      await api.locate({
        kind: 'bookmark',
        bookmark: { ...bookmark, source: at('a.log'), time: time + 3600e6 },
      }),
    ).toEqual({ id });
    expect(await api.locate({ kind: 'text', path: address, text: 'n=20' })).toEqual({ id });
    expect((await api.state()).sources).toMatchObject([
      { name, entries: 101, status: { state: 'live' } },
    ]);
  });

  test('rows that are just alike each have a place of their own', async () => {
    await fleet.sql(`CREATE TABLE default.same ENGINE = MergeTree() ORDER BY time AS
      SELECT toDateTime(1700000000 + intDiv(number, 100)) AS time, 'again' AS message FROM system.numbers LIMIT 300`);
    const { api } = await openLogs([fleet.address('default.same')]);
    await api.fieldNames();
    const { rows, start } = await api.rows({
      anchor: { kind: 'end' },
      before: 130,
      after: 0,
      find: '',
    });
    expect(new Set(rows.map(({ id }) => id)).size).toBe(130);
    for (const at of [0, 29, 30, 129])
      expect((await page(api, { kind: 'entry', id: rows[at].id })).focus).toBe(start + at);
  });

  test('what the server cannot decide for many entries is refused by name', async () => {
    await fleet.sql(`CREATE TABLE default.many ENGINE = MergeTree() ORDER BY time AS
      SELECT toDateTime(1700000000 + number) AS time, 'aa' AS message FROM system.numbers LIMIT 250000`);
    const { api } = await openLogs([fleet.address('default.many')]);
    await api.update({ query: '/(a)\\1/' });
    await api.fieldNames();
    expect(await api.state()).toMatchObject({
      total: 250_000,
      shown: 0,
      queryProblem: {
        message: expect.stringContaining('ClickHouse cannot decide /(a)\\1/ for 250,000 entries'),
      },
    });
  });

  test('the SQL view runs on the server, over what the filter shows', async () => {
    const { at } = scratch({ 'a.log': log(700, (n) => n) });
    const { api } = await openLogs([(await fleet.shipped(at('a.log'))).address]);
    await api.update({ query: 'level:error' });
    const { id, tables } = await api.sqlOpen({ zone: 'UTC' });
    expect(tables).toMatchObject([{ name: 'logs', rows: 100, dialect: 'ClickHouse' }]);
    expect(tables[0].columns).toContainEqual({ name: 'took', type: 'Float64', kind: 'number' });
    const { result } = await api.sqlRun({
      id,
      sql: 'SELECT level, count(*) AS n, max(took) FROM logs GROUP BY 1',
    });
    expect(await api.sqlRows({ id: result.id, from: 0, count: 5 })).toEqual([
      ['error', '100', '800'],
    ]);
    expect(await api.sqlRun({ id, sql: 'SELECT nope FROM logs' })).toEqual({
      problem: { message: expect.stringContaining('nope') },
    });
  });

  test('an address with a password is not stored', async () => {
    const { api, home } = await openLogs([]);
    const path = fleet.address('logs.any', 'ann:hunter2');
    await expect(api.open({ inputs: [{ kind: 'path', path }] })).rejects.toThrow(
      /^a ClickHouse address cannot hold a password[^2]*$/,
    );
    const files = fs
      .readdirSync(home, { recursive: true, withFileTypes: true })
      .filter((one) => one.isFile());
    expect(
      files.map((one) => fs.readFileSync(`${one.parentPath}/${one.name}`, 'utf8')).join(),
    ).not.toContain('hunter2');
  });
});
