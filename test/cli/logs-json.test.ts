import { expect, test } from 'vitest';
import { sysdeck } from '../support/cli';
import { scratch } from '../support/files';
import { jsonLines } from '../support/logs';

async function entriesOf(text, ...flags) {
  const { at } = scratch({ log: text });
  const { stdout } = await sysdeck(['logs', '--json', '--tz', 'UTC', ...flags, at('log')]);
  return jsonLines(stdout);
}

const docker = (time, log) => JSON.stringify({ log: `${log}\n`, stream: 'stdout', time });

test.each([
  ['2024-03-05 10:00:00 a', '.000'],
  ['2024-03-05 10:00:00,12 id=123456789012', '.120'],
  ['2024-03-05T10:00:00.123456Z a', '.123456'],
  ['2024-03-05T11:00:00.1230004+01:00 a', '.123000400'],
  ['{"ts":1709632800123456789,"msg":"a"}', '.123456789'],
  ['{"ts":1709632800.1234567,"msg":"a"}', '.123456700'],
  ['{"timestamp":{"seconds":1709632800,"nanos":1007},"msg":"a"}', '.000001007'],
  ['@4000000065e6ed2a075bcd15 a', '.123456789'],
  [docker('2024-03-05T10:00:00.123456789Z', 'a'), '.123456789'],
  [docker('2024-03-05T10:00:00.5Z', '2024-03-05T10:00:00.499999999Z a'), '.500'],
])('--json keeps the precision of %s', async (line, fraction) => {
  expect((await entriesOf(`${line}\n${line}\n`))[1]).toMatchObject({
    time: `2024-03-05T10:00:00${fraction.slice(0, 4)}Z`,
    exactTime: `2024-03-05T10:00:00${fraction}Z`,
  });
});

test.each([[[]], [['--sort']], [['--tail', '5']]])('--json has the fields %j', async (flags) => {
  const text = 'title\n2024-03-05T10:00:00.000000001Z INFO __proto__=1 say="a \\"b\\""\n  rows=7\n';
  const [title, entry] = await entriesOf(text, ...flags);
  expect(title).toMatchObject({ time: null, exactTime: null, fields: {} });
  expect(entry.exactTime).toBe('2024-03-05T10:00:00.000000001Z');
  expect(Object.entries(entry.fields)).toEqual([
    ['__proto__', '1'],
    ['say', 'a "b"'],
    ['rows', '7'],
  ]);
});

test.each(['--json', '--csv'])('%s is the same when other threads write it', async (flag) => {
  const line = (n) =>
    `${new Date(1e12 + n).toISOString()} WARN n=${n} ${n % 999 ? 'é' : '"\t'.repeat(9000)} ${'.'.repeat(400)}\n`;
  const lines = Array.from({ length: 8000 }, (_, n) => line(n));
  const { at } = scratch({ a: lines.join(''), b: lines.slice(10).join('') });
  const printed = async (...flags) =>
    (await sysdeck(['logs', flag, ...flags, at('a'), at('b')])).stdout;
  const threaded = await printed();
  expect(threaded.split('\n').length).toBeGreaterThan(15_990);
  expect(threaded === (await printed('--line-buffering'))).toBe(true);
});
