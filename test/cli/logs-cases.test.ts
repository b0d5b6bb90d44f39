// Small logs of each kind, with their right times and levels.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { sysdeck } from '../support/cli';
import { ROOT, scratch } from '../support/files';
import { jsonLines, openLogs } from '../support/logs';

const FOLDER = path.join(ROOT, 'test/fixtures/log-cases');
const CASES = JSON.parse(fs.readFileSync(path.join(FOLDER, 'cases.json'), 'utf8'));

function copied() {
  const { dir, at } = scratch();
  const written = new Date('2026-03-05T12:00:00Z');
  for (const name of fs.readdirSync(FOLDER)) {
    fs.copyFileSync(path.join(FOLDER, name), at(name));
    fs.utimesSync(at(name), written, written);
  }
  return { dir, at };
}

test.each(CASES)('$file $args', async ({ file, args, env, times, levels, anywhere = [] }) => {
  const { stdout, status } = await sysdeck(['logs', '--json', file, ...args], {
    cwd: copied().dir,
    env,
  });
  const all = jsonLines(stdout);
  const timed = all.filter(({ time }) => time && !anywhere.includes(time));
  expect([status, timed.map(({ time }) => time)]).toEqual([0, times]);
  expect(all.map(({ time }) => time)).toEqual(expect.arrayContaining(anywhere));
  if (levels) expect((times.length > 0 ? timed : all).map(({ level }) => level)).toEqual(levels);
});

test('the window shows them all in the order of the command, with the same times and levels', async () => {
  const { at } = copied();
  const files = [...new Set(CASES.map(({ file }) => at(file))), at('outlier-peer.log')];
  const printed = jsonLines(
    (await sysdeck(['logs', '--json', ...files], { env: { TZ: process.env.TZ } })).stdout,
  );
  const rows = await (await openLogs(files)).rows();
  const shown = rows.map(({ time, level, line }) => [
    time === null ? null : new Date(time / 1000).toISOString(),
    level === 'none' ? null : level,
    line,
  ]);
  expect(shown).toEqual(printed.map(({ time, level, line }) => [time, level, line]));
});

test.each([
  'export.tsv',
  'iis.log',
  'grafana.csv',
  'mariadb-one-query.log',
  'compose-redis.log',
  'ps-dump.log',
])('%s is printed just as it is, with its header', async (name) => {
  const file = path.join(FOLDER, name);
  expect((await sysdeck(['logs', file])).stdout).toBe(fs.readFileSync(file, 'utf8'));
});

test.each([[[]], [['--grep', 'INFO']]])(
  'a line of 20 MB is printed whole, with what follows it: %j',
  async (flags) => {
    const text = `2026-03-05 10:00:01 INFO ${'ö'.repeat(10e6)}\n  more\n2026-03-05 10:00:02 INFO next\n`;
    const file = scratch({ log: text }).at('log');
    expect((await sysdeck(['logs', ...flags, file])).stdout === text).toBe(true);
    expect((await sysdeck(['logs', '--count', ...flags, file])).stdout).toBe('2\n');
  },
);

test('a header is no entry to count, and --read-as text takes the lines as they are', async () => {
  const file = path.join(FOLDER, 'newest-first.csv');
  expect((await sysdeck(['logs', '--count', file])).stdout).toBe('3\n');
  const [header, ...rows] = fs.readFileSync(file, 'utf8').split(/(?<=\n)/);
  expect((await sysdeck(['logs', file])).stdout).toBe([header, ...[...rows].reverse()].join(''));
  expect((await sysdeck(['logs', '--read-as', 'text', file])).stdout).toBe(
    [header, ...rows].join(''),
  );
  expect((await sysdeck(['logs', '--stats', file])).stdout).toContain('Table, newest first');
});
