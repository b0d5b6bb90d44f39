import fs from 'node:fs';
import { expect, test } from 'vitest';
import { startSysdeck, sysdeck } from '../support/cli';
import { scratch } from '../support/files';

const FILES = {
  'hosts.csv': 'host,load\nweb,0.4\ndb,2.5\n',
  'events.jsonl': '{"host":"db","n":3}\n',
};
const sql = (args, options = {}) =>
  sysdeck(['sql', ...args], { cwd: scratch(FILES).dir, ...options });
const leftIn = (home) =>
  fs.readdirSync(home, { recursive: true }).filter((name) => /\d-\w{6}$/.test(name));

test('joins files, and reads stdin', async () => {
  const joined = await sql([
    '--json',
    'FROM hosts JOIN events USING (host)',
    ...Object.keys(FILES),
  ]);
  expect(joined).toMatchObject({
    status: 0,
    stdout: '{"host":"db","load":2.5,"n":3}\n',
    stderr: '',
  });
  const piped = await sql(['--csv', '--no-header', 'SELECT sum(column1) AS n FROM stdin'], {
    input: '1\n2\n',
  });
  expect(piped.stdout).toBe('n\n3\n');
});

test('shows a fault under its place, and reads only the files that it was given', async () => {
  const { status, stdout, stderr } = await sql(['SELECT lod FROM hosts', 'hosts.csv']);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(
    /^sysdeck: line 1, column 8: .*"load".*\n {2}SELECT lod FROM hosts\n {9}\^\n$/,
  );
  expect((await sql(["FROM 'events.jsonl'", 'hosts.csv'])).stderr).toContain('nothing else');
  expect((await sql(['FROM gone', 'gone.csv'])).stderr).toMatch(
    // On Windows, Node's errors give the whole path.
    /^sysdeck: (?:\w:.*\\)?gone\.csv: no such file or directory\n$/,
  );
});

test.each([
  ['a query', 'SELECT sum(range) FROM range(1000000000000000)'],
  ['a wait for stdin', 'FROM stdin'],
])('Ctrl+C ends %s and leaves nothing', async (_, query) => {
  const home = scratch().dir;
  const running = startSysdeck(['sql', query], { home });
  await expect.poll(() => leftIn(home)).toHaveLength(1);
  running.child.kill('SIGINT');
  expect(await running.status).toBe(130);
  expect(leftIn(home)).toEqual([]);
});

test('what a killed query left is removed by the next', async () => {
  const home = scratch().dir;
  const running = startSysdeck(['sql', 'FROM stdin'], { home });
  await expect.poll(() => leftIn(home)).toHaveLength(1);
  running.child.kill('SIGKILL');
  await running.status;
  expect((await sql(['--csv', 'SELECT 1 AS n'], { home })).stdout).toBe('n\n1\n');
  expect(leftIn(home)).toEqual([]);
});
