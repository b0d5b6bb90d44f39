import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchOptions } from '../support/chromium';
import { ROOT, scratch } from '../support/files';
import { line } from '../support/logs';
import { see } from '../support/page';
import { foreignPackages, packagesIn } from './packages';
import { openWindow, run, start, workFolder } from './support';
import { useCommands, usePanels } from './tour';

const work = workFolder();
const NO_DISPLAY = { DISPLAY: '', WAYLAND_DISPLAY: '' };
const NOT_SOURCE = ['.git', 'node_modules', 'dist', 'release'].map((name) => path.join(ROOT, name));

async function tarball() {
  const printed = await run('npm', ['pack', '--silent', '--pack-destination', work], { cwd: ROOT });
  return path.join(work, printed.trim().split('\n').at(-1));
}

/** A repository of the files as they are now, committed or not. */
async function repository() {
  const cwd = path.join(work, 'repository');
  fs.cpSync(ROOT, cwd, { recursive: true, filter: (file) => !NOT_SOURCE.includes(file) });
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  await run('git', ['init', '-q'], { cwd });
  await run('git', ['add', '.'], { cwd });
  await run('git', [...author, 'commit', '-q', '--no-gpg-sign', '-m', 'Test'], { cwd });
  return `git+file://${cwd}`;
}

async function expectLogInBrowser(server) {
  const url = await server.said('stdout', /http:\/\/127\S+(?=\n)/);
  const browser = await chromium.launch(await launchOptions());
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  await see(page.getByRole('option')).toHaveText([/hello/]);
}

describe.each([
  ['tarball', tarball],
  ['repository', repository],
])('installed from the %s', (name, source) => {
  const cwd = path.join(work, `from the ${name}`);
  const sysdeck = path.join(cwd, 'node_modules/.bin/sysdeck');

  beforeAll(async () => {
    fs.mkdirSync(cwd);
    fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
    const flags = ['--prefer-offline', '--no-audit', '--no-fund'];
    await run('npm', ['install', ...flags, await source()], { cwd });
  });

  test('the commands work', () => useCommands(sysdeck));

  test('each panel works in the window', async () => usePanels(await openWindow(sysdeck)));

  test.skipIf(process.platform !== 'linux')('with no display, a browser serves', async () => {
    const file = scratch({ 'a.log': line(1, 'hello') }).at('a.log');
    await expectLogInBrowser(start(sysdeck, ['open', file], { env: NO_DISPLAY }));
  });

  test("the native parts are this platform's alone", () => {
    const packages = packagesIn(path.join(cwd, 'node_modules'));
    expect(packages.filter(({ cpu }) => cpu)).not.toEqual([]);
    expect(foreignPackages(packages)).toEqual([]);
  });

  test('the licences come along', () => {
    const read = (file) => fs.readFileSync(path.join(cwd, 'node_modules/sysdeck', file), 'utf8');
    expect(read('LICENSE')).toContain('fgtk');
    expect(read('dist/NOTICES.txt')).toContain('word list of BIP 39');
    expect(read('dist/renderer/NOTICES.txt')).toMatch(
      /variable\/inter [^]*variable\/jetbrains-mono/,
    );
  });
});

test.skipIf(process.platform !== 'linux')(
  'npm start says so when there is no display',
  async () => {
    const { dir } = scratch({ 'a.log': line(1, 'hello') });
    const args = ['--prefix', ROOT, '--silent', 'start', '--', 'a.log'];
    const server = start('npm', args, { cwd: dir, env: NO_DISPLAY });
    await expectLogInBrowser(server);
    expect(server.printed.stderr).toBe(
      'There is no display, so Sysdeck is serving its panels for a browser instead.\n',
    );
  },
);
