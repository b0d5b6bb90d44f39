import { expect, test } from 'vitest';
import { briefNames } from '../../../../app/tools/logs/brief-names';
import { Distribution } from '../../../../app/tools/logs/investigate/distribution';
import { variableRegex } from '../../../../app/tools/logs/investigate/variables';
import { scratch } from '../../../support/files';
import { line, openLogs } from '../../../support/logs';

test("a regex's fields belong to its source, and can be filtered, counted and pinned", async () => {
  const { at } = scratch({ a: line(1, 'port 22') + line(2, 'port 5432'), b: line(3, 'port 8080') });
  const { api, rows, messages } = await openLogs([at('a'), at('b')]);
  await api.update({ query: 'port>100', columns: ['port'] });
  expect(await api.unknownFields()).toEqual(['port']);
  await api.setExtract({ pattern: 'port (?<port>\\d+)', keys: [at('a')] });
  expect(await messages()).toEqual(['port 5432']);
  expect(await api.unknownFields()).toEqual([]);
  await api.update({ query: '' });
  expect((await rows()).map(({ cells }) => cells)).toEqual([['22'], ['5432'], [null]]);
  expect(await api.fieldSample()).toEqual([{ name: 'port', values: ['22', '5432'] }]);
  await expect(api.setExtract({ pattern: 'port', keys: [] })).rejects.toThrow('names no field');
});

test('a numeric field has its spread, across units and over time', async () => {
  const took = (n) => (n === 100 ? '2s' : n === 1 ? '900us' : `${n}ms`);
  const entries = Array.from({ length: 100 }, (_, n) => line(n, `took=${took(n + 1)} by=ann`));
  const { at } = scratch({ log: entries.join('') + line(99, 'took=never') });
  const { api } = await openLogs([at('log')]);
  const numbers = await api.fieldNumbers({ name: 'took', bars: 2 });
  expect(numbers).toMatchObject({
    kind: 'duration',
    min: 0.9,
    median: 50.5,
    p95: 95,
    max: 2000,
    others: 1,
  });
  expect(numbers.bars.map(({ count, max }) => [count, max])).toEqual([
    [60, 60],
    [40, 2000],
  ]);
  expect(await api.fieldNumbers({ name: 'by', bars: 2 })).toBeNull();
});

test('past its limit, a distribution keeps three digits, and its ends exactly', () => {
  const numbers = new Distribution(100);
  for (let n = 1; n <= 12_345; n++) numbers.add(n);
  expect([numbers.exact, numbers.spread()]).toEqual([
    false,
    { count: 12_345, min: 1, median: 6170, p95: 11_700, max: 12_345 },
  ]);
});

test('the timeline spans what the filter leaves', async () => {
  const entries = Array.from({ length: 600 }, (_, n) =>
    line(n * 6, n >= 100 && n < 110 ? 'bad' : 'ok'),
  );
  const { at } = scratch({ log: entries.join('') });
  const { api, rows } = await openLogs([at('log')]);
  await api.update({ query: 'bad' });
  const [first] = await rows();
  const { from, to } = await api.histogram({ bars: 150, by: 'level' });
  expect([from, to - from]).toEqual([first.time, 54.5e6]);
});

test.each([
  [
    'lab sshd[*]: Failed for * from * port * *',
    3,
    'Mar  5 lab sshd[1]: Failed for ann from ::1 port 22 ssh2',
    '22',
  ],
  [
    'lab sshd[*]: Failed for * from * port * *',
    0,
    'lab sshd[71]: Failed for ann from ::1 port 22 ssh2',
    '71',
  ],
  ['GET /orders/* 200', 0, '1.2.3.4 - - [x] "GET /orders/58 HTTP/1.1" 200 5', '58'],
  ['slept for *', 0, '{"msg":"slept for 12ms","level":"info"}', '12ms'],
  ['[main] took * (*)', 1, '10:00 [main] INFO took 5s (7/9)', '7/9'],
])('a variable part of %s becomes a regex', (template, variable, example, value) => {
  expect(new RegExp(variableRegex(template, variable, example)).exec(example).groups.value).toBe(
    value,
  );
});

test.each([
  ['gateway.log orders-api.log', 'gateway orders-api'],
  ['shop-prod-web-01.access.log shop-prod-web-02.access.log', 'web-01 web-02'],
  [
    'shop-prod-eu-web-01.access.log shop-prod-eu-web-02.access.log db.log',
    'shop-web-01 shop-web-02 db',
  ],
  ['alpha/app.log beta/app.log', 'alpha beta'],
  ['app.log app.txt', 'app.log app.txt'],
])('%s are told apart by %s', (names, brief) => {
  expect(briefNames(names.split(' ')).join(' ')).toBe(brief);
});
