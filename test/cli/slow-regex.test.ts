// The commands that have no other test of a regex that runs away.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { startSysdeck, sysdeck } from '../support/cli';
import { scratch } from '../support/files';

const SLOW = `${'a'.repeat(50)}!`;
const REGEX = '(a+)+$|good';

test('logtail skips the line and the name, and goes on', async () => {
  const { dir, at } = scratch({ 'x.log': '', [SLOW]: '' });
  const { stdout, stderr } = startSysdeck([
    'logtail',
    '--print',
    '--match',
    REGEX,
    '--exclude',
    '(a+)+$',
    dir,
  ]);
  await expect.poll(stderr).toContain('following 1 file');
  expect(stderr()).toContain(`${SLOW} was skipped`);
  fs.appendFileSync(at('x.log'), `${SLOW}\ngood\n`);
  await expect.poll(stdout).toContain('"good"');
  expect(stderr()).toMatch(/x\.log: the entry "a+…" was skipped/);
});

test('yaml-diff skips the name, and compares the rest', async () => {
  const { dir: cwd } = scratch({ 'a/good': 'k: 1', 'b/good': 'k: 2', [`a/${SLOW}`]: 'k: 3' });
  const { stdout, stderr } = await sysdeck(['yaml-diff', '--fn-re', REGEX, 'a', 'b'], { cwd });
  expect(stderr).toContain(`${SLOW} was skipped`);
  expect(stdout).toContain('good');
});

test('resolve-hostnames says so, and writes no half-done file', async () => {
  const { dir: cwd, at } = scratch({ f: SLOW });
  const args = ['resolve-hostnames', '-m', '(a+a+)+$', '-f', 'f', '-o', 'f'];
  const { status, stderr } = await sysdeck(args, { cwd });
  expect([status, fs.readFileSync(at('f'), 'utf8')]).toEqual([1, SLOW]);
  expect(stderr).toContain('took too long');
});
