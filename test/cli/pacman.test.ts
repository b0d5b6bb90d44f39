// Real dpkg and pacman install packages that the test makes, into a root of its own.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseMtree } from '../../app/tools/system/packages/files/pacman';
import { toBytes } from '../../app/platform/files/name-bytes';
import { sysdeck } from '../support/cli';
import { lacks, scratch } from '../support/files';

const env = { ...process.env, LC_ALL: 'C.UTF-8', PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
const asRoot = (...argv) => execFileSync('fakeroot', argv, { env, stdio: 'pipe' });
const linesOf = (text) => text.split('\n').filter(Boolean);

function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(root.at(name)), { recursive: true });
    fs.writeFileSync(root.at(name), content);
  }
}

function installDeb(root, name, files, fields = '') {
  const control = `Package: ${name}\nVersion: 1\nArchitecture: all\nMaintainer: nobody\n${fields}Description: x\n`;
  const source = scratch({ 'DEBIAN/control': control, ...files });
  const deb = scratch().at('a.deb');
  fs.chmodSync(source.dir, 0o755);
  asRoot('dpkg-deb', '-Znone', '--build', source.dir, deb);
  asRoot('dpkg', `--root=${root.dir}`, '--log=/dev/null', '--install', deb);
}

/** /bin is a link to /usr/bin, one file is diverted, and one has changed hands. */
function debianRoot() {
  const root = scratch({ 'var/lib/dpkg/status': '' });
  installDeb(root, 'tool', {
    'DEBIAN/conffiles': '/etc/my tool.conf\n',
    'etc/my tool.conf': 'a=1',
    'bin/tool': 'tool',
    'usr/bin/pager': 'old pager',
    'usr/share/tool/moved': 'old',
    'usr/share/tool/read mé': 'text',
  });
  const divert = ['--package', 'better', '--rename', '--add', '/usr/bin/pager'];
  asRoot('dpkg-divert', `--root=${root.dir}`, ...divert);
  installDeb(root, 'better', { 'usr/bin/pager': 'new pager' });
  installDeb(root, 'heir', { 'usr/share/tool/moved': 'new' }, 'Replaces: tool\n');
  fs.renameSync(root.at('bin/tool'), root.at('usr/bin/tool'));
  fs.rmdirSync(root.at('bin'));
  fs.symlinkSync('usr/bin', root.at('bin'));
  return root;
}

describe.skipIf(['dpkg', 'fakeroot'].some(lacks))('with dpkg', () => {
  test('pacman-fsck finds what dpkg --verify finds, and skips what it is told to', async () => {
    const root = debianRoot();
    const fsck = (...args) => sysdeck(['pacman-fsck', '-r', root.dir, ...args]);
    expect(await fsck()).toMatchObject({ status: 0, stdout: '', stderr: '' });
    write(root, { 'etc/my tool.conf': 'a=2', 'usr/bin/tool': 'TOOL', 'usr/bin/pager.distrib': '' });
    fs.rmSync(root.at('usr/share/tool/read mé'));
    const { status, stdout } = await fsck();
    expect([status, linesOf(stdout)]).toEqual([
      1,
      [
        'changed     /bin/tool (tool)',
        'changed     /etc/my tool.conf (tool, config)',
        'changed     /usr/bin/pager.distrib (tool)',
        'missing     /usr/share/tool/read mé (tool)',
      ],
    ]);
    const pathsBy = async (...args) =>
      JSON.parse((await fsck('--json', ...args)).stdout).map((one) => one.path);
    const byDpkg = spawnSync('dpkg', [`--root=${root.dir}`, '--verify'], { env, encoding: 'utf8' });
    // dpkg 1.21 does not check a file that is diverted.
    expect(await pathsBy('-X', 'distrib')).toEqual(byDpkg.stdout.match(/\/(?!.*distrib).*/g));
    expect(await pathsBy('-x', 'etc/ /usr/bin/', '-X', 'mé$')).toEqual([]);
    expect(await pathsBy('-p', 'better')).toEqual([]);
    expect(await pathsBy('-p', root.at('var/lib/dpkg/info/tool.md5sums'), '-s', 'nx')).toHaveLength(
      3,
    );
    expect((await fsck('-v')).stderr).toBe(
      'sysdeck: [1/3] better\nsysdeck: [2/3] heir\nsysdeck: [3/3] tool\n',
    );
  });

  test('an absolute link stays inside the root, and a FIFO is not waited for', async () => {
    const root = debianRoot();
    fs.rmSync(root.at('bin'));
    fs.symlinkSync('/usr/bin', root.at('bin'));
    fs.rmSync(root.at('usr/bin/pager'));
    execFileSync('mkfifo', [root.at('usr/bin/pager')]);
    expect((await sysdeck(['pacman-fsck', '-r', root.dir])).stdout).toBe(
      'changed     /usr/bin/pager: no longer a file (better)\n',
    );
  });

  test('pacman-extra-files prints the exact bytes of what is not owned, in byte order', async () => {
    const root = debianRoot();
    const added = [
      'etc/Z',
      'etc/own/a',
      'etc/own.d',
      'usr/bin/\u{1f600}',
      'usr/bin/\uff21',
      'usr/lost+found/x',
    ];
    write(root, Object.fromEntries(added.map((name) => [name, ''])));
    fs.writeFileSync(toBytes(root.at('etc/caf\udce9')), '');
    const extra = (...args) => sysdeck(['pacman-extra-files', '-r', root.dir, ...args]);
    const all =
      '/etc/Z\n/etc/caf\udce9\n/etc/own.d\n/etc/own/\n/etc/own/a\n/usr/bin/\uff21\n/usr/bin/\u{1f600}\n';
    expect(await extra()).toMatchObject({ status: 0, bytes: toBytes(all) });
    expect((await extra('--fold', '/etc')).stdout).toMatch(/\n\/etc\/own\/\n$/);
    expect((await extra('-0', '/bin')).stdout).toBe('/usr/bin/\uff21\0/usr/bin/\u{1f600}\0');
    expect(await extra('/nowhere')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no such file'),
    });
  });
});

function archRoot() {
  const source = scratch({
    '.PKGINFO': 'pkgname = tool\npkgver = 1-1\narch = any\nbackup = etc/tool.conf\n',
    'etc/tool.conf': 'a=1',
    'usr/bin/tool': 'tool',
    'usr/share/read mé #1': 'text',
  });
  fs.symlinkSync('tool', source.at('usr/bin/alias'));
  const root = scratch({ 'var/lib/pacman/conf': '[options]\nSigLevel = Never\n' });
  const [tar, conf] = [scratch().at('tool.pkg.tar'), root.at('var/lib/pacman/conf')];
  const pack = (...args) => asRoot('bsdtar', '-C', source.dir, ...args, '.PKGINFO', 'etc', 'usr');
  const keys = '--options=!all,use-set,type,uid,gid,mode,time,size,md5,sha256,link';
  pack('-czf', source.at('.MTREE'), '--format=mtree', keys);
  pack('-cf', tar, '.MTREE');
  const places = [
    '--config',
    conf,
    '--root',
    root.dir,
    '--cachedir',
    source.dir,
    '--hookdir',
    source.dir,
  ];
  asRoot('pacman', ...places, '--logfile', source.at('log'), '--noconfirm', '-U', tar);
  return root;
}

test.skipIf(['pacman', 'bsdtar', 'fakeroot'].some(lacks))(
  'both read what pacman installed',
  async () => {
    const root = archRoot();
    const fsck = (...args) => sysdeck(['pacman-fsck', '-r', root.dir, ...args]);
    expect(await fsck()).toMatchObject({ status: 0, stdout: '', stderr: '' });
    write(root, { 'etc/tool.conf': 'a=2', 'usr/share/read mé #1': 'TEXT', 'etc/mine': '' });
    for (const name of ['tool', 'alias']) fs.rmSync(root.at(`usr/bin/${name}`));
    fs.symlinkSync('other', root.at('usr/bin/alias'));
    const database = root.at('var/lib/pacman/local');
    for (const where of [database, `${database}/tool-1-1`, `${database}/tool-1-1/mtree`, 'tool']) {
      expect(linesOf((await fsck('-p', where)).stdout).sort()).toEqual([
        'changed     /etc/tool.conf (tool, config)',
        'changed     /usr/bin/alias: no longer a link to tool (tool)',
        'changed     /usr/share/read mé #1 (tool)',
        'missing     /usr/bin/tool (tool)',
      ]);
    }
    expect((await sysdeck(['pacman-extra-files', '-r', root.dir])).stdout).toBe('/etc/mine\n');
    fs.truncateSync(`${database}/tool-1-1/mtree`, 30);
    expect(await fsck()).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^bad list .*\(tool\)\n$/),
    });
    expect(await fsck('-s', 'parse')).toMatchObject({ status: 0, stdout: '' });
  },
);

test('a name in an mtree comes back as its bytes', () => {
  const escaped = (byte) => `\\${byte.toString(8).padStart(3, '0')}`;
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1 }), (name) => {
      const { entries } = parseMtree(`#mtree\n./${[...name].map(escaped).join('')} size=1\n`, 'x');
      expect(toBytes(entries[0].path)).toEqual(Buffer.from([0x2f, ...name]));
    }),
  );
});

test.each([
  [['-r', '.'], 1, 'neither pacman nor dpkg has installed anything in .'],
  [['-p', './'], 1, './ holds no packages of pacman or dpkg'],
  [['-s', 'all'], 2, '-s takes nx, access, nohash, parse; not "all"'],
])('pacman-fsck %j is refused', async (args, status, message) => {
  expect(await sysdeck(['pacman-fsck', ...args], { cwd: scratch().dir })).toMatchObject({
    status,
    stderr: `sysdeck: ${message}\n`,
  });
});
