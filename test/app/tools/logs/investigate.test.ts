import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseQuery } from '../../../../app/logs/filter/parse';
import { Session } from '../../../../app/logs/sink/index/session';
import { ROOT, scratch } from '../../../support/files';
import { jsonLines, line, openLogs } from '../../../support/logs';

const SAMPLE = path.join(ROOT, 'samples/logs');
const sampleTime = (clock) => Date.parse(`2026-03-05T${clock}Z`) * 1000;
const INCIDENT = { from: sampleTime('14:12:00'), to: sampleTime('14:13:00') };
const sampleLines = (name) => fs.readFileSync(path.join(SAMPLE, name), 'utf8').trim().split('\n');

test('filters over many blocks agree with a plain search', async () => {
  const entries = Array.from({ length: 60_000 }, (_, n) =>
    line(n, `${n % 7 ? 'INFO' : 'ERROR'} job ${n} took=${n % 1000}`),
  );
  const half = (odd) => entries.filter((_, n) => n % 2 === odd).join('');
  const { at } = scratch({ even: half(0), odd: half(1) });
  const { api, rows } = await openLogs([at('even'), at('odd')]);
  for (const [query, passes] of [
    ['', () => true],
    ['/job \\d*99 /', (n) => n % 100 === 99],
    ['level:error -source:odd', (n) => n % 14 === 0],
    ['level:error OR (source:odd took<10)', (n) => n % 7 === 0 || (n % 2 && n % 1000 < 10)],
    ['took>=998 level:info', (n) => n % 1000 >= 998 && n % 7 > 0],
  ]) {
    await api.update({ query });
    await rows();
    const expected = [...entries.keys()].filter(passes);
    const last = await api.rows({ anchor: { kind: 'end' }, before: 1, after: 1, find: '' });
    expect([last.shown, last.rows.at(-1).line]).toEqual([
      expected.length,
      Math.floor(expected.at(-1) / 2) + 1,
    ]);
  }
  const { indexBytes, total } = await api.state();
  expect(indexBytes / total).toBeLessThan(32);
});

test('a mistake in the query is pointed at while the last good one stays in force', async () => {
  const { api, rows } = await openLogs([SAMPLE]);
  await api.update({ query: 'level:fatal' });
  await api.update({ query: 'level:fatal "oops' });
  expect(await rows()).toHaveLength(1);
  expect((await api.state()).queryProblem).toEqual({
    message: 'this quote is not closed',
    range: [12, 17],
  });
});

test('an entry on which a regex runs away is named and skipped, and the rest go on', async () => {
  const { at } = scratch({ log: line(1, `${'a'.repeat(60)}!`) + line(2, 'banana') });
  const { api, rows, messages } = await openLogs([at('log')]);
  await api.update({ query: '/(a+)+$/' });
  expect(await messages()).toEqual(['banana']);
  expect((await api.state()).queryProblem.message).toContain('log: line 1 was skipped');
  await api.update({ query: 'aaa', highlights: ['/(a+)+$/'] });
  expect(await rows()).toHaveLength(1);
});

test('rows carry colours, marks and fields as pieces of text', async () => {
  const { at } = scratch({
    text: line(1, 'WARN \x1b[31mred\x1b[0m <b>timeout</b> \x07'),
    json: '{"time":1709632802,"level":"info","msg":"hi","user":{"id":7}}\n',
  });
  const { api, rows } = await openLogs([at('text'), at('json')]);
  await api.update({ highlights: ['hi'] });
  expect(JSON.parse(JSON.stringify((await rows('TIMEOUT')).map(({ pieces }) => pieces)))).toEqual([
    [
      { text: 'red', hue: 'red' },
      { text: ' <b>' },
      { text: 'timeout', mark: 'match' },
      { text: '</b> ␇' },
    ],
    [
      { text: 'hi', mark: 0 },
      { text: '  ', hue: 'grey' },
      { text: 'user.id', hue: 'grey', token: { kind: 'key', text: 'user.id' } },
      { text: '=', hue: 'grey' },
      { text: '7', token: { kind: 'value', text: '7', field: 'user.id' } },
    ],
  ]);
});

test('the histogram counts what is shown, by level or source, over the zoomed span', async () => {
  const { api, rows } = await openLogs([SAMPLE]);
  await rows();
  const totals = async (by) =>
    Object.fromEntries(
      (await api.histogram({ bars: 50, by })).series.map(({ name, counts }) => [
        path.basename(name),
        counts.reduce((a, b) => a + b),
      ]),
    );
  expect((await totals('source'))['gateway.log']).toBe(sampleLines('gateway.log').length);
  await api.update({ span: INCIDENT, query: 'source:orders' });
  await rows();
  const errors = sampleLines('orders-api.log').filter((one) =>
    /T14:12:.*"level":"error"/.test(one),
  );
  expect((await totals('level')).error).toBe(errors.length);
});

test('patterns are common, rare or new in the span, and each selects its own count', async () => {
  const { api, rows } = await openLogs([SAMPLE]);
  const patterns = async (kind) => (await api.patterns({ kind })).patterns;
  const templates = async (kind) => (await patterns(kind)).map(({ template }) => template);
  const common = await patterns('common');
  expect(common[0].template).toBe('request completed');
  expect(await templates('rare')).toEqual(expect.arrayContaining(['connection pool exhausted']));
  expect(await templates('rare')).not.toContain('request completed');
  for (const { template, count } of common) {
    await api.update({ query: `pattern:${JSON.stringify(template)}` });
    expect([template, (await rows()).length]).toEqual([template, count]);
  }
  await api.update({ query: '', span: INCIDENT });
  expect((await templates('new')).slice(0, 3)).toEqual([
    'deploy started',
    'running migration',
    '[*] LOG: statement: ALTER TABLE orders',
  ]);
  expect(await templates('new')).not.toContain('request completed');
});

test("a field's top values follow the filter", async () => {
  const { api } = await openLogs([SAMPLE]);
  expect(await api.fieldNames()).toEqual(expect.arrayContaining(['status', 'route', 'ip', 'path']));
  await api.update({ query: 'status>=500' });
  const count = (status) =>
    sampleLines('gateway.log').filter((one) => one.includes(`" ${status} `)).length;
  expect((await api.fieldValues({ name: 'status' })).values).toEqual([
    ['503', count(503)],
    ['504', count(504)],
  ]);
});

test('places are found by match, time, text and bookmark', async () => {
  const { at } = scratch({
    log: ['ERROR m1', 'INFO m2', 'ERROR m3', 'INFO m4']
      .map((text, n) => line(n + 1, text))
      .join(''),
  });
  const { api, rows } = await openLogs([at('log')]);
  const all = await rows();
  async function locate(target) {
    const found = await api.locate(target);
    return found && all.find(({ id }) => id === found.id).text + (found.wrapped ? ' wrapped' : '');
  }
  const match = (query, index, backwards) =>
    locate({ kind: 'match', query, from: { kind: 'row', index }, backwards, inclusive: false });
  expect(await match('level:error', 0, false)).toBe('m3');
  expect(await match('level:error', 2, false)).toBe('m1 wrapped');
  expect(await match('/m[24]/', 2, true)).toBe('m2');
  expect(await match('absent', 0, false)).toBeNull();
  expect(
    await locate({ kind: 'typed', text: '11:00:02', zone: 'Europe/Berlin', near: all[0].time }),
  ).toBe('m2');
  expect(await locate({ kind: 'text', path: at('log'), text: line(3, 'ERROR m3').trim() })).toBe(
    'm3',
  );
  const bookmark = { source: at('log'), line: 4, time: all[3].time, text: 'm4', note: '' };
  expect(await locate({ kind: 'bookmark', bookmark })).toBe('m4');
});

test('the view is exported whole, but never over an open log', async () => {
  const text = line(1, 'ERROR m1\n  at frame') + line(2, 'INFO m2');
  const { at } = scratch({ log: text });
  const { api } = await openLogs([at('log')]);
  await api.update({ query: 'frame' });
  const exported = async (format) => {
    await api.export({ path: at('out'), format });
    return fs.readFileSync(at('out'), 'utf8');
  };
  expect(await exported('text')).toBe(line(1, 'ERROR m1\n  at frame'));
  expect(jsonLines(await exported('json'))).toMatchObject([
    { source: at('log'), line: 1, level: 'error' },
  ]);
  expect(await exported('csv')).toContain(
    ',1,error,"2024-03-05T10:00:01.000Z ERROR m1\n  at frame"\r\n',
  );
  fs.linkSync(at('log'), at('alias'));
  await expect(api.export({ path: at('alias'), format: 'text' })).rejects.toThrow(
    'one of the open logs',
  );
  expect(fs.readFileSync(at('log'), 'utf8')).toBe(text);
});

test('sources, filter and bookmarks come back after a restart, and by name', async () => {
  const first = await openLogs([SAMPLE]);
  const bookmarks = [{ source: 'x', line: 1, time: null, text: 'y', note: 'look here' }];
  await first.api.update({ query: 'level:fatal', bookmarks });
  await first.api.saveWorkspace({ name: 'Incident' });
  await first.engine.dispose();

  const { api, rows } = await openLogs([], { home: first.home });
  expect(await rows()).toHaveLength(1);
  await api.close({});
  expect(await rows()).toHaveLength(0);
  await api.loadWorkspace({ name: 'Incident' });
  expect(await rows()).toHaveLength(1);
  expect(await api.state()).toMatchObject({
    savedWorkspaces: ['Incident'],
    workspace: { bookmarks },
  });
});

test('a slow filter shows its first rows before it has read the rest', async () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const { at } = scratch(Object.fromEntries(names.map((name, n) => [name, line(n, 'found')])));
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 200));
  onTestFinished(() => clock.mockRestore());
  const shown = [];
  const plan = {
    inputs: names.map((name) => ({ kind: 'path', path: at(name) })),
    closed: [],
    settingsOf: () => ({ skew: 0 }),
    criteria: { terms: parseQuery('found'), span: null, hidden: [] },
    sorted: false,
  };
  const onRound = () => shown.push(session.view.length);
  const session = new Session(plan, {
    follow: false,
    alone: true,
    onRound,
    onFailure: expect.fail,
  });
  onTestFinished(() => session.close());
  await session.settled();
  expect([...new Set(shown)]).toEqual([1, 2, 3, 4, 5, 6]);
});
