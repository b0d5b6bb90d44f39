import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { sysdeck } from '../support/cli';
import { scratch } from '../support/files';

const request = (second, ip, status) =>
  `${ip} - - [05/Mar/2024:10:00:0${second} +0000] "GET / HTTP/1.1" ${status} 5\n`;
const FILES = {
  'access.log.gz': zlib.gzipSync(request(0, '10.0.0.1', 200) + request(3, '10.0.0.2', 503)),
  'api.log':
    '{"time":"2024-03-05T10:00:01Z","level":"info","msg":"done \\ud83d","response":{"status":200},"took":"1.5s","id":"007"}\n' +
    '{"time":"2024-03-05T10:00:04Z","level":"error","msg":"failed","status":"503","took":"20ms","ok":false}\n',
  'job.log': '2024-03-05 10:00:02 WARN backup Status=late line=9\n  at run\n',
};

async function query(sql, ...more) {
  const args = ['logs', '--json', '--sql', sql, ...more, ...Object.keys(FILES)];
  const { stdout, ...rest } = await sysdeck(args, { cwd: scratch(FILES).dir });
  return {
    ...rest,
    rows: stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

test('one typed column serves every format, and keeps a stray word apart', async () => {
  const { rows, stderr } = await query(
    'SELECT status, status_text AS text, count(*) AS n FROM logs GROUP BY ALL ORDER BY 1',
  );
  expect(rows).toEqual([
    { status: 200, text: '200', n: 2 },
    { status: 503, text: '503', n: 2 },
    { status: null, text: 'late', n: 1 },
  ]);
  expect(stderr).toContain('status is NULL where it is not a number (1, such as "late")');
  expect(
    (await query('SELECT sum(took) AS ms, min(id) AS id, bool_or(ok) AS ok FROM logs')).rows,
  ).toEqual([{ ms: 1520, id: '007', ok: false }]);
});

test('times are in a zone whose offset has minutes', async () => {
  const { rows } = await query('SELECT max(time) AS last FROM logs', '--tz', '+05:30');
  expect(rows).toEqual([{ last: '2024-03-05T15:30:04+05:30' }]);
});

test('the table has the entries that pass the filter, in the order of time', async () => {
  const { rows } = await query('FROM logs', '--level', 'warn', '--tz', '+00:00');
  expect(rows.map(({ source }) => source.replace(/.*[/\\]/, ''))).toEqual([
    'job.log',
    'access.log.gz',
    'api.log',
  ]);
  expect(rows[0]).toMatchObject({
    time: '2024-03-05T10:00:02+00:00',
    line: 1,
    level: 'warn',
    text: FILES['job.log'].trimEnd(),
    message: 'backup Status=late line=9\n  at run',
    pattern: 'backup Status=late line=*',
    field_line: 9,
  });
  expect((await query("SELECT message FROM logs WHERE message LIKE 'done%'")).rows).toEqual([
    { message: 'done \uFFFD' },
  ]);
});

test('no entries give no rows, and a wrong name or another file an error', async () => {
  const none = await query(
    "SELECT ip FROM logs WHERE status >= 500 AND path LIKE '/%'",
    '--grep',
    'absent',
  );
  expect(none).toMatchObject({ status: 0, rows: [] });
  expect(await query('SELECT nope FROM logs')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('line 1, column 8'),
  });
  expect((await query("FROM read_text('job.log')")).stderr).toContain('nothing else');
});

test('patterns are those of --patterns', async () => {
  const input = ['ann', 'bob', 'cy', 'ann']
    .map((user) => `2024-03-05 10:00:00 INFO session opened for ${user}\n`)
    .join('');
  const { stdout } = await sysdeck(
    ['logs', '--csv', '--sql', 'SELECT pattern, count(*) AS n FROM logs GROUP BY 1'],
    { input },
  );
  expect(stdout).toBe('pattern,n\nsession opened for *,4\n');
});

test.each([
  ['SELECT ip, status, bytes FROM logs', ['a.log']],
  ['SELECT source, level, ip, count(*) FROM logs GROUP BY ALL ORDER BY ALL', ['a.log', 'b.log']],
  ['SELECT first(ip), last(ip), count(*) FROM logs', ['b.log', 'a.log']],
  ['SELECT text, status FROM logs', ['--level', 'error', '--grep', 'trace', 'a.log']],
  ['SELECT count(*), max(status) FROM logs', ['--grep', 'nowhere', 'a.log']],
])('large files, read without the index, answer %s as with it', async (sql, args) => {
  const lines = (from) =>
    Array.from({ length: 18_000 }, (_, n) => {
      const entry = request(
        from + Math.floor(n / 9000),
        `10.0.${from}.${n % 7}`,
        n % 50 ? 200 : 503,
      );
      return n % 300 === 0 ? `${entry}  trace ${n}\n` : entry;
    }).join('');
  const { dir } = scratch({ 'a.log': `Title\n${lines(0)}`, 'b.log': lines(1) });
  const run = (...more) => sysdeck(['logs', '--csv', '--sql', sql, ...more, ...args], { cwd: dir });
  const direct = await run();
  expect(direct.status).toBe(0);
  // The files are in order, so sorting only calls for the index.
  expect(direct).toEqual(await run('--sort'));
});
