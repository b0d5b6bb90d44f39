import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { PathWatcher } from '../../../../app/platform/watch/path-watcher';
import {
  linuxMounts,
  macMounts,
  networkMountAt,
} from '../../../../app/platform/watch/network-mounts';
import { scratch } from '../../../support/files';
import { fakeEvents, pretend } from './support';

const linux = process.platform === 'linux';
afterEach(() => void vi.restoreAllMocks());

/** `after(script)` runs a shell script in the folder, and gives the next burst in words. */
function watch(files, { roots = ['.'], ...options } = {}) {
  const { dir, at } = scratch(files);
  const watcher = new PathWatcher({ paths: roots.map(at), debounceMs: 50, ...options });
  onTestFinished(() => watcher.close());
  async function after(script) {
    execFileSync('sh', ['-ec', script], { cwd: dir });
    let changes = [];
    while (changes.length === 0) ({ changes } = await watcher.next());
    const name = (file) => path.relative(dir, file);
    return changes
      .map(({ kind, path, from }) => `${kind} ${from ? `${name(from)}>` : ''}${name(path)}`)
      .sort();
  }
  return { after, watcher, at };
}

const SAVES = [
  'echo 1 > a.txt',
  'echo 22 > a.txt.new; mv a.txt.new a.txt',
  'touch 4913; rm 4913; mv a.txt a.txt~; echo 333 > a.txt; chmod 600 a.txt; rm a.txt~',
  'echo 4444 > a.txt___jb_tmp___; mv a.txt a.txt___jb_old___; mv a.txt___jb_tmp___ a.txt; rm a.txt___jb_old___',
  'rm a.txt; echo 55555 > a.txt',
];

describe.each([
  ['events', {}],
  ['polling', { pollMs: 50 }],
  ['chokidar’s events', { followSymlinks: true }],
])('by %s', (_, mode) => {
  test.each(['.', 'a.txt'])(
    'every way of saving is one write, every time, watching %s',
    async (root) => {
      const { after } = watch({ 'a.txt': '' }, { roots: [root], ...mode });
      for (const save of [...SAVES, ...SAVES]) expect(await after(save)).toEqual(['write a.txt']);
    },
  );

  test('creating, renaming and deleting, in folders made at once and then moved', async () => {
    const { after } = watch({}, mode);
    expect(await after('mkdir -p a/b; echo x > a/b/f')).toEqual([
      'create a',
      'create a/b',
      'create a/b/f',
    ]);
    expect(await after('mv a z')).toEqual(['rename a/b/f>z/b/f', 'rename a/b>z/b', 'rename a>z']);
    expect(await after('echo y >> z/b/f')).toEqual(['write z/b/f']);
    expect(await after('rm -r z/b')).toEqual(['delete z/b', 'delete z/b/f']);
  });

  test('a write that keeps the size and the mtime is one; a change of mode is none', async () => {
    const { after } = watch({ a: '1', b: '' }, mode);
    const rewrite = (text) => `printf ${text} > a; touch -d @1700000000 a`;
    await after(rewrite(1));
    expect(await after(`chmod 600 b; ${rewrite(2)}`)).toEqual(['write a']);
    expect(await after(rewrite(3))).toEqual(['write a']);
    expect(await after('touch -r a a; touch b')).toEqual(['write b']);
  });

  test.runIf(linux)('names that are not UTF-8, in a folder that has one', async () => {
    const { after } = watch({}, mode);
    const name = 'n=$(printf "caf\\351")';
    expect(await after(`${name}; mkdir $n`)).toEqual(['create caf\udce9']);
    expect(await after(`${name}; touch $n/$n`)).toEqual(['create caf\udce9/caf\udce9']);
    expect(await after(`${name}; echo x > $n/$n`)).toEqual(['write caf\udce9/caf\udce9']);
  });

  test('the watched folder may go, with its parent, and come back', async () => {
    const { after, watcher, at } = watch({ 'up/src/f': '' }, { roots: ['up/src'], ...mode });
    expect(await after('rm -r up')).toEqual(['delete up/src', 'delete up/src/f']);
    expect(watcher.report().missing).toEqual([at('up/src')]);
    expect(await after('mkdir -p up/src; touch up/src/g')).toEqual([
      'create up/src',
      'create up/src/g',
    ]);
    expect(await after('rm -r up; mkdir -p up/src; echo x > up/src/g')).toEqual(['write up/src/g']);
    expect(await after('echo y >> up/src/g')).toEqual(['write up/src/g']);
  });
});

test('a watched link is followed', async () => {
  const target = scratch({ real: '' }).at('real');
  const { after } = watch({}, { roots: ['link'] });
  expect(await after(`ln -s ${target} link`)).toEqual(['create link']);
  expect(await after(`echo x > ${target}`)).toEqual(['write link']);
});

test('include and ignore globs', async () => {
  const { after } = watch(
    { 'src/x': '', 'src/vendor/x': '', 'out/x': '' },
    { include: ['*.ts'], ignore: ['vendor', 'out/'] },
  );
  expect(await after('touch a.ts a.js src/.b.ts src/vendor/c.ts out/d.ts')).toEqual([
    'create a.ts',
    'create src/.b.ts',
  ]);
});

test('.gitignore files apply from the repository down, and are read again when they change', async () => {
  const { after } = watch(
    {
      '.git/HEAD': '',
      '.gitignore': '\uFEFF*.o\r\nbuild/\r\n',
      'app/lib/.gitignore': '!keep.o\n/local\n',
    },
    { roots: ['app'], gitignore: true },
  );
  const script = 'cd app; mkdir build; touch a.c a.o local build/x lib/keep.o lib/b.o lib/local';
  expect(await after(script)).toEqual([
    'create app/a.c',
    'create app/lib/keep.o',
    'create app/local',
  ]);
  expect(await after('echo a.c > app/.gitignore')).toEqual(['create app/.gitignore']);
  expect(await after('echo x | tee app/a.c app/local')).toEqual(['write app/local']);
});

test.each([
  [['write'], ['create new', 'write w']],
  [['delete'], ['delete d']],
  [['rename'], ['rename r>s']],
])('only %s', async (kinds, changes) => {
  const { after } = watch({ w: '', d: '', r: '' }, { kinds });
  expect(await after('echo x > w; echo x > new; mkdir folder; mv r s; rm d')).toEqual(changes);
});

test('nothing is lost when the kernel’s queue overflows', async () => {
  const { after } = watch({ a: '', b: '', last: '' });
  const flood = 'i=0; while [ $i -lt 10000 ]; do echo >> a; echo >> b; i=$((i+1)); done';
  expect(await after(`${flood}; echo x > last`)).toEqual(['write a', 'write b', 'write last']);
});

test.runIf(process.platform === 'linux')(
  'running out of watches is explained, and polling takes over',
  async () => {
    // The real limit is shared by the whole machine, so only the kernel's answer is imitated.
    const full = vi.spyOn(fs, 'watch').mockImplementation(() => {
      throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
    });
    onTestFinished(() => full.mockRestore());
    const { after, watcher } = watch({ f: '' });
    expect(watcher.report().problem).toMatch(
      /out of inotify watches.*fs\.inotify\.max_user_watches/,
    );
    expect(await after('echo x > f')).toEqual(['write f']);
  },
);

test('nothing is lost under one root when another has overflowed the queue', async () => {
  const { after } = watch(
    { 'busy/a': '', 'busy/b': '', 'calm/c': '' },
    { roots: ['busy', 'calm'] },
  );
  const flood = 'i=0; while [ $i -lt 10000 ]; do echo >> busy/a; echo >> busy/b; i=$((i+1)); done';
  expect(await after(`${flood}; echo x > calm/c`)).toContain('write calm/c');
});

test('links are followed if asked, but not round in a circle', async () => {
  const outside = scratch({ 'lib/a': '', file: '' });
  const { after, watcher } = watch({ 'sub/x': '' }, { followSymlinks: true });
  const links = `ln -s ${outside.at('lib')} ${outside.at('file')} .; ln -s .. sub/up; ln -s none broken`;
  expect(await after(links)).toEqual(
    ['broken', 'file', 'lib', 'lib/a', 'sub/up'].map((name) => `create ${name}`),
  );
  expect(await after(`echo x > ${outside.at('lib/a')}`)).toEqual(['write lib/a']);
  expect(await after(`echo x > ${outside.at('file')}`)).toEqual(['write file']);
  expect(watcher.report().files).toBe(5);
});

test('a copy is reported once, with its folder, when it has stopped growing', async () => {
  const { after, watcher, at } = watch({}, { settleMs: 1000 });
  fs.mkdirSync(at('album'));
  const grow = () => fs.appendFileSync(at('album/film'), 'x');
  grow();
  const growing = setInterval(grow, 100);
  onTestFinished(() => clearInterval(growing));
  expect(await after('touch small')).toEqual(['create small']);
  expect((await watcher.next()).changes).toEqual([]);
  clearInterval(growing);
  expect(await after(':')).toEqual(['create album', 'create album/film']);
  expect(await after('mv album/film film')).toEqual(['rename album/film>film']);
});

describe('a network mount', () => {
  const table =
    '/dev/sda / ext4 rw\nnas:/x /mnt/my\\040nas nfs4 rw\ntmpfs /mnt/my\\040nas/tmp tmpfs rw\n';
  const mac = '/dev/disk1 on / (apfs, sealed, local)\n//me@nas/x on /Volumes/x y (smbfs, nodev)\n';
  test.each([
    ['/mnt/my nas/a', linuxMounts(table), 'nfs4'],
    ['/mnt', linuxMounts(table), 'nfs4'],
    ['/mnt/my nas2', linuxMounts(table), undefined],
    ['/mnt/my nas/tmp/a', linuxMounts(table), undefined],
    ['/Volumes/x y/a', macMounts(mac), 'smbfs'],
    ['/Users', macMounts(mac), undefined],
  ])('is known at %s', (file, mounts, type) => expect(networkMountAt(file, mounts)).toBe(type));

  test.runIf(linux)('is polled', async () => {
    fakeEvents();
    const read = fs.readFileSync;
    vi.spyOn(fs, 'readFileSync').mockImplementation((file, ...rest) =>
      file === '/proc/self/mounts' ? 'nas:/x / nfs4 rw' : read(file, ...rest),
    );
    const { after, watcher } = watch({ f: '' });
    expect(watcher.report().networkMount).toBe('nfs4');
    expect(await after('echo x > f')).toEqual(['write f']);
  });
});

describe('with the events that other systems document', () => {
  test('macOS: a write that sends none is found', async () => {
    pretend('darwin');
    fakeEvents();
    expect(await watch({ log: '' }).after('echo x >> log')).toEqual(['write log']);
  });

  test('Windows: an 8.3 name is the long one, and a deleted folder’s watch is closed', async () => {
    pretend('win32');
    const watches = fakeEvents();
    const { after, at, watcher } = watch({ 'src/long file.txt': '' });
    const root = watches.get(at('.'));
    fs.writeFileSync(at('src/long file.txt'), 'x');
    root.send('change', 'src\\LONGFI~1.TXT');
    expect(await after(':')).toEqual(['write src/long file.txt']);
    fs.rmSync(at('.'), { recursive: true });
    root.send('rename', '\\\\?\\C:\\watched');
    expect(root.closed).toBe(true);
    await expect.poll(() => watcher.report().missing).toEqual([at('.')]);
  });
});
