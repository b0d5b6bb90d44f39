import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { SYSDECK } from '../support/cli';
import { lacks } from '../support/files';
import { workplace } from '../support/workplace';

const BIG = Buffer.alloc(600_000, 'secret ');

test('every way to give the passphrase gives the same key', async () => {
  const { run } = workplace({
    plain: ' @pä ss\r\nsecond line\n',
    windows: Buffer.from('\uFEFF@pä ss\r\n', 'utf16le'),
  });
  const { bytes } = await run(['crypt', '-e', '-k', '@@pä ss'], { input: 'hello' });
  for (const key of ['@plain', '@windows']) {
    expect((await run(['crypt', '-d', '-k', key], { input: bytes })).stdout).toBe('hello');
  }
  const input = Buffer.concat([Buffer.from('@pä ss\n'), bytes]);
  expect((await run(['crypt', '-d', '-k', '@0', '-', '-'], { input })).stdout).toBe('hello');
});

test('a wrong passphrase or damage gives no output, and costs no file', async () => {
  const { run, at, names } = workplace({ big: BIG, old: 'old' });
  await run(['crypt', '-e', '-k', 'right', 'big', 'sealed']);
  expect(await run(['crypt', '-d', '-k', 'wrong', 'sealed', 'old'])).toMatchObject({
    status: 1,
    stderr: 'sysdeck: wrong passphrase, or not a file that crypt encrypted\n',
  });
  fs.truncateSync(at('sealed'), 550_000);
  const input = fs.readFileSync(at('sealed'));
  for (const operands of [['sealed', 'new'], ['sealed'], []]) {
    expect(await run(['crypt', '-d', '-k', 'right', ...operands], { input })).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('damaged or cut off'),
    });
  }
  expect([names(), fs.readFileSync(at('old'), 'utf8')]).toEqual([['big', 'old', 'sealed'], 'old']);
  const streamed = await run(['crypt', '-d', '--stream', '-k', 'right'], { input });
  expect([streamed.status, streamed.bytes.length]).toEqual([1, 2 * 262_144]);
});

test('a file that is replaced keeps its mode and link, and undo brings it back', async () => {
  const { run, at } = workplace({ big: BIG, old: 'old' });
  fs.chmodSync(at('old'), 0o640);
  fs.symlinkSync('old', at('link'));
  await run(['crypt', '-e', '-k', 'k', 'big', 'sealed']);
  const preview = await run(['crypt', '-d', '--dry-run', 'sealed', 'link']);
  expect(preview.stdout).toBe('sealed -> link, which goes to the trash\n');
  await run(['crypt', '-d', '-k', 'k', 'sealed', 'new']);
  await run(['crypt', '-d', '-k', 'k', 'sealed', 'link']);
  expect(fs.readFileSync(at('old')).equals(BIG)).toBe(true);
  expect(['old', 'new'].map((name) => fs.statSync(at(name)).mode & 0o777)).toEqual([0o640, 0o600]);
  await run(['crypt', '--undo']);
  expect(fs.readFileSync(at('link'), 'utf8')).toBe('old');
});

test.each([
  [['-k', 'k', 'a'], 'give -e or -d'],
  [['-e', '-k', 'k', 'a', './a'], 'SRC and DST are the same file'],
  [['-e', '-k', '', 'a', 'b'], 'the passphrase is empty'],
])('%j is wrong usage', async (args, message) => {
  const { run, names } = workplace({ a: 'text' });
  expect(await run(['crypt', ...args])).toMatchObject({
    status: 2,
    stderr: `sysdeck: ${message}\n`,
  });
  expect(names()).toEqual(['a']);
});

test('Ctrl+C leaves no output', async () => {
  const { start, names } = workplace();
  const running = start(['crypt', '-e', '-k', 'k', '-', 'out']);
  running.child.stdin.write(BIG);
  await expect.poll(names).toEqual(['_tmp.out']);
  running.child.kill('SIGINT');
  expect([await running.status, names()]).toEqual([130, []]);
});

test.skipIf(lacks('script'))('asks twice on the terminal, and shows nothing', async () => {
  const { run, dir, home } = workplace({ a: 'text' });
  const terminal = spawn('script', ['-qec', '"$NODE" "$SYSDECK" crypt -e - b < a', '/dev/null'], {
    cwd: dir,
    env: { ...process.env, SYSDECK_HOME: home, NODE: process.execPath, SYSDECK },
  });
  onTestFinished(() => void terminal.kill());
  let shown = '';
  terminal.stdout.on('data', (text) => (shown += text));
  for (const prompt of ['Passphrase: ', 'Again: ']) {
    await expect.poll(() => shown).toContain(prompt);
    terminal.stdin.write('opex\x7fn\r');
  }
  expect([(await once(terminal, 'close'))[0], shown]).toEqual([
    0,
    expect.not.stringMatching(/ope/),
  ]);
  expect((await run(['crypt', '-d', '-k', 'open', 'b'])).stdout).toBe('text');
});
