import fs from 'node:fs';
import { expect, test } from 'vitest';
import { sysdeck } from '../support/cli';
import { scratch } from '../support/files';

const CONFIG =
  '[paths]\nscan = ~/src\n[filter-regexps]\nskip = /build/$\nskip = \\.png$\ninclude = ^/logo\n';
/** The oldest first. */
const FILES = {
  'src/old.py.bak': '',
  'src/run': '#!/usr/bin/env -S python3.11 -u\n',
  'src/Makefile.in': '',
  'src/logo.png': '',
  'src/other.png': '',
  'src/build/made.py': '',
  'src/unknown': 'text',
};

function home(config: string | Buffer = CONFIG) {
  const { dir, at } = scratch({ ...FILES, '.filetag.ini': config });
  Object.keys(FILES).forEach((name, age) => fs.utimesSync(at(name), age + 1, age + 1));
  fs.symlinkSync('run', at('src/link.py'));
  const run = (...args) =>
    sysdeck(['filetag', ...args], { cwd: dir, home: at('state'), env: { HOME: dir } });
  const list = async (...args) => (await run(...args)).stdout.replaceAll(`${dir}/src/`, '');
  return { at, run, list };
}

test('lists from the index, the newest first and each file once', async () => {
  const { at, run, list } = home();
  expect((await run('py')).stderr).toContain('no index yet');
  await run('-u');
  fs.rmSync(at('src/run'));
  expect(await list('py', 'make')).toBe('Makefile.in\nrun\nold.py.bak\n');
  expect(await list('-e0', 'py')).toBe('old.py.bak\0');
  expect(await list('image', 'png', 'image+png')).toBe('logo.png\n');
  expect(await list('image+py')).toBe('');
});

test('prints the tags of files, and scans without an index', async () => {
  const { run, list } = home();
  expect((await run('-p', 'src/run', 'src/logo.png')).stdout).toBe(
    'src/run :: py\nsrc/logo.png :: image png\n',
  );
  expect(await list('--in', 'src')).toMatch(/^ +2 py\n +1 image\n/);
});

test('reads its own sample, and settings as Notepad saves them', async () => {
  const { at, run, list } = home(
    Buffer.from(`\uFEFF${CONFIG.replaceAll('\n', '\r\n')}`, 'utf16le'),
  );
  expect(await list('-u', 'image')).toBe('logo.png\n');
  fs.writeFileSync(at('sample.ini'), (await run('-c', 'help')).stdout);
  expect(await list('-c', 'sample.ini', '--in', 'src', 'image')).toBe('other.png\nlogo.png\n');
});

test.each([
  ['[paths]\nscna = x', 'line 2: [paths] scna is not a setting'],
  ['[paths]\nscan = gone', 'gone: no such file'],
  ['[paths]\nscan = src\ndb = src/unknown', 'is no index of Sysdeck'],
])('%j is refused', async (config, message) => {
  const { at, run } = home(config);
  expect(await run('-u')).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(fs.readFileSync(at('src/unknown'), 'utf8')).toBe('text');
});
