import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { makeAuthority, startProxy, startReceiver } from '../app/tools/rules/receivers';
import { lacks, onPath, ROOT } from '../support/files';
import { see, showPanel } from '../support/page';
import { DEPENDENCIES, foreignPackages, packagesIn, toolsOfBuild } from './packages';
import { openWindow, run, workFolder } from './support';
import { useCommands, usePanels } from './tour';

const FUSE_MARKER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';
const OFFLINE = Boolean(process.env.SYSDECK_TEST_OFFLINE);
const IS_ROOT = process.getuid?.() === 0;

const work = workFolder();
const unpacked = (name) => path.join(work, 'unpacked', name);
let deb;

const field = async (name) => (await run('dpkg-deb', ['--field', deb, name])).trim();

async function buildDeb() {
  const args = ['--out', work, ...(OFFLINE ? ['--offline'] : [])];
  const printed = await run('npm', ['run', '-s', 'package:deb', '--', ...args], { cwd: ROOT });
  return printed.trim().split('\n').at(-1);
}

function apt(...args) {
  const argv = ['apt-get', '-y', '-o', 'DPkg::Lock::Timeout=300', ...args];
  return IS_ROOT ? run(argv[0], argv.slice(1)) : run('sudo', ['-n', ...argv]);
}

describe.skipIf(!onPath('dpkg-deb') || process.platform !== 'linux')('the deb', () => {
  beforeAll(async () => {
    deb = path.resolve(process.env.SYSDECK_TEST_DEB ?? (await buildDeb()));
    await run('dpkg-deb', ['--extract', deb, unpacked('')]);
  });

  test('is marked as a test build if, and only if, it is one', async () => {
    expect((await field('Version')).endsWith('~test')).toBe(OFFLINE);
    expect((await field('Description')).includes('TEST BUILD')).toBe(OFFLINE);
  });

  test("holds the dependencies, this platform's alone, and no tool of the build", () => {
    const modules = unpacked('opt/Sysdeck/resources/app.asar.unpacked/node_modules');
    const packages = packagesIn(modules);
    expect(packages.map(({ name }) => name)).toEqual(expect.arrayContaining(DEPENDENCIES));
    expect([...foreignPackages(packages), ...toolsOfBuild(packages)]).toEqual([]);
  });

  test('has the fuses set in the binary', () => {
    const binary = fs.readFileSync(unpacked('opt/Sysdeck/sysdeck-app'));
    // The marker is followed by a version, a length, and a digit for each fuse.
    const start = binary.indexOf(FUSE_MARKER) + FUSE_MARKER.length + 2;
    const [, , nodeOptions, inspect, integrity, onlyAsar] = binary.toString(
      'ascii',
      start,
      start + 6,
    );
    expect([nodeOptions, inspect, integrity, onlyAsar]).toEqual(['0', '0', '1', '1']);
  });

  test.skipIf(lacks('readelf'))('depends on every library that it links against', async () => {
    const direct = (await field('Depends')).match(/lib[\w.+-]+/g);
    const weak = ['recommends', 'suggests', 'conflicts', 'breaks', 'replaces', 'enhances'];
    const flags = ['--recurse', '--installed', ...weak.map((kind) => `--no-${kind}`)];
    const all = (await run('apt-cache', ['depends', ...flags, ...direct])).match(/^lib[^\s:]+/gm);
    const script = 'dpkg-query --listfiles "$@" 2>/dev/null; find "$0" -name "*.so*"';
    const provided = await run('sh', ['-c', script, unpacked(''), ...all]);
    const binaries = ['-type', 'f', '(', '-executable', '-o', '-name', '*.so*', '-o'];
    const readAll = ['-name', '*.node', ')', '-exec', 'readelf', '--dynamic', '{}', ';'];
    const headers = await run('find', [unpacked('opt'), ...binaries, ...readAll]);
    const needed = [...headers.matchAll(/\(NEEDED\).*\[(.+)\]/g)].map(([, name]) => name);
    expect(needed).toEqual(expect.arrayContaining(['libnss3.so', 'libduckdb.so']));
    expect(needed.filter((name) => !provided.includes(`/${name}\n`))).toEqual([]);
  });

  test.skipIf(lacks('desktop-file-validate'))('has a menu entry with its icon', async () => {
    const entry = unpacked('usr/share/applications/app.sysdeck.Sysdeck.desktop');
    expect(await run('desktop-file-validate', [entry])).toBe('');
    const value = (key) => new RegExp(`^${key}=(\\S+)`, 'm').exec(fs.readFileSync(entry))[1];
    const icon = `usr/share/icons/hicolor/scalable/apps/${value('Icon')}.svg`;
    expect([value('Exec'), icon].filter((file) => !fs.existsSync(unpacked(file)))).toEqual([]);
    expect(value('MimeType')).toContain('text/x-log;');
  });

  test.skipIf(lacks('man'))('has a manual page that lists the commands', async () => {
    const page = await run('man', ['--local-file', unpacked('usr/share/man/man1/sysdeck.1.gz')]);
    expect(page).toMatch(/COMMANDS[^]*logs, liac[^]*hashname[^]*completions\s+Print the/);
  });

  test.skipIf(lacks('lintian'))('gets no error from lintian', async () => {
    // An error makes it fail.
    expect(await run('lintian', ['--allow-root', '--fail-on', 'error', deb])).not.toMatch(/^E:/m);
  });

  // It changes the system, so it waits to be asked, and never replaces a Sysdeck that is in use.
  const mayInstall = IS_ROOT || process.env.SYSDECK_TEST_SUDO;
  describe.skipIf(!mayInstall || fs.existsSync('/opt/Sysdeck'))('installed with apt', () => {
    const sysdeck = '/usr/bin/sysdeck';
    const purge = () => apt('--no-auto-remove', 'purge', 'sysdeck');

    beforeAll(async () => {
      const install = ['--no-install-recommends', '--no-remove', 'install', deb];
      const plan = await apt('--simulate', ...install);
      expect(plan.match(/^(Inst|Remv) \S+/gm), 'what apt would change').toEqual(['Inst sysdeck']);
      await apt(...install);
    });
    afterAll(() => fs.existsSync('/opt/Sysdeck') && purge());

    test('each panel works', async () => usePanels(await openWindow(sysdeck)));

    test('the commands work', () => useCommands(sysdeck));

    test('the command is on the PATH, and needs no Node', async () => {
      const PATH = path.join(work, 'bin');
      fs.mkdirSync(PATH);
      for (const name of ['sysdeck', 'readlink', 'dirname'])
        fs.symlinkSync(`/usr/bin/${name}`, path.join(PATH, name));
      expect(await run('sysdeck', ['jq', '-n', '6 * 7'], { env: { PATH } })).toBe('42\n');
    });

    test('a program that a command starts is not told to run as Node', async () => {
      const script = 'echo "[$ELECTRON_RUN_AS_NODE]"';
      expect(await run(sysdeck, ['json-log', '--', 'sh', '-c', script])).toContain('[]');
    });

    test('HTTPS goes through a company’s proxy and trusts its authority, whatever the fuses', async () => {
      const { ca, tls } = makeAuthority();
      const [hook, proxy] = [await startReceiver(undefined, tls), await startProxy()];
      const url = `https://hooks.test:${hook.port}/`;
      const untrusting = { https_proxy: proxy.target, no_proxy: 'other.test' };
      const env = { ...untrusting, NODE_EXTRA_CA_CERTS: ca };
      await expect(
        run(sysdeck, ['tping', '--timeout', '2', url], { env: untrusting }),
      ).rejects.toThrow('certificate');
      await run(sysdeck, ['tping', url], { env });

      const page = await openWindow(sysdeck, [], env);
      await showPanel(page, 'Alerts');
      await page.getByRole('button', { name: 'Alert on a log' }).click();
      await page.getByLabel('Kind of action 1').selectOption('webhook');
      await page.getByLabel('Address').fill(url);
      await page.getByRole('button', { name: 'Send a test' }).click();
      await see(page.getByRole('dialog')).toContainText('It worked.');
      expect(hook.requests.at(-1).json.text).toContain('test');
    });

    test.skipIf(lacks('fish'))('a shell finds the completions by itself', async () => {
      const env = { HOME: work, XDG_DATA_DIRS: '/usr/share' };
      const offered = await run('fish', ['-c', 'complete -C "sysdeck hashn"'], { env });
      expect(offered).toMatch(/^hashname\t/);
    });

    test('removing it leaves nothing behind', async () => {
      const listed = (await run('dpkg-query', ['--listfiles', 'sysdeck'])).trim().split('\n');
      const own = [
        ...listed.filter((file) => /sysdeck/i.test(file)),
        '/etc/apparmor.d/sysdeck-app',
      ];
      expect(own).toContain(sysdeck);
      await purge();
      expect(own.filter((file) => fs.lstatSync(file, { throwIfNoEntry: false }))).toEqual([]);
    });
  });
});
