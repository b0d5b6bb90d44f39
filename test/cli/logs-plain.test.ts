// --highlight, --extract, and regexes that run away.
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { jsonLines, line } from '../support/logs';
import { logs } from './logs-support';

const FILES = {
  'auth.log':
    line(1, 'gate sshd[41]: Invalid user ann from 192.0.2.7 port 50022') +
    line(3, 'gate sshd[42]: Failed password for root from 192.0.2.7 port 513'),
  'api.log': line(2, 'ERROR GET /orders/7 took 12ms\n\tat shop.Orders.get(Orders.java:3)'),
};
const NAMES = Object.keys(FILES);
const PORT = ['--extract', 'port (?<port>\\d+)'];

describe('--highlight', () => {
  test.each([[[]], [['-f']], [['--sort']], [['--tail', '3']]])(
    'adds colours and nothing else, with %j',
    async (flags) => {
      const plain = await logs(FILES, ...flags, ...NAMES);
      const { stdout } = await logs(FILES, '--highlight', '-c', ...flags, ...NAMES);
      expect(stripVTControlCharacters(stdout)).toBe(plain.stdout);
      expect(stdout).toContain('\x1b[36m12ms\x1b[39m');
      expect(stdout).toContain('\x1b[90mat shop.Orders');
      const [first, second] = stdout.match(/\[38;5;\d+m192\.0\.2\.7/g);
      expect(second).toBe(first);
    },
  );

  test('keeps the order of a log so long that threads colour it', async () => {
    const log = Array.from({ length: 60_000 }, (_, n) => line(n, `${'word '.repeat(35)}${n}ms`));
    const { stdout } = await logs({ log: log.join('') }, '--highlight', '-c', 'log');
    expect(stdout === log.join('').replace(/\d+ms/g, '\x1b[36m$&\x1b[39m')).toBe(true);
  });

  test('leaves piped output alone without -c', async () => {
    expect((await logs(FILES, '--highlight', 'api.log')).stdout).toBe(FILES['api.log']);
  });
});

describe('--extract', () => {
  test.each([[[]], [['--sort']]])('makes fields for the query, with %j', async (flags) => {
    const { stdout } = await logs(FILES, ...PORT, '--query', 'port<1024', ...flags, ...NAMES);
    expect(stdout).toMatch(/^.* port 513\n$/);
  });

  test('its fields are in JSON, CSV and SQL', async () => {
    const json = await logs(FILES, ...PORT, '--json', ...NAMES);
    expect(jsonLines(json.stdout).map(({ fields }) => fields.port)).toEqual([
      '50022',
      undefined,
      '513',
    ]);
    const csv = await logs(FILES, ...PORT, '--csv', 'auth.log');
    expect(csv.stdout.match(/\w+(?=\r\n)/g)).toEqual(['port', '50022', '513']);
    const sql = await logs(
      FILES,
      ...PORT,
      '--csv',
      '--sql',
      'SELECT sum(port) FROM logs',
      ...NAMES,
    );
    expect(sql.stdout).toContain('50535');
  });

  test('a regex without a named group is refused', async () => {
    expect(await logs(FILES, '--extract', 'port (\\d+)', ...NAMES)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('names no field'),
    });
  });
});

test.each([
  [['--count', '--grep', '(a+)+$'], /^1\n$/, 'line 30001'],
  [['--tail', '1', '--grep', '(a+)+$'], /ends in a\n$/, 'the entry "2024'],
  [['--json', '--extract', '(?<run>(a+)+)$'], /"run":"a".*\n$/, 'line 30001'],
])('%j names the entry that a regex runs away on, and goes on', async (flags, output, entry) => {
  // Large enough to be counted in ranges.
  const filler = line(1, 'INFO nothing of note').repeat(30_000);
  const log = filler + line(2, `${'a'.repeat(60)}!`) + line(3, 'ends in a');
  const { status, stdout, stderr } = await logs({ log }, ...flags, 'log');
  expect(stdout.slice(-300)).toMatch(output);
  expect(stderr).toMatch(new RegExp(`^sysdeck: .*log: ${entry}.* was skipped.*\n$`));
  expect(status).toBe(1);
});
