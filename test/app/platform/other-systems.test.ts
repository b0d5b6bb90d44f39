// The choices made for macOS and Windows. Their system calls and programs are not run here.
import fs from 'node:fs';
import picomatch from 'picomatch';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { writeAtomic } from '../../../app/platform/files/atomic';
import { parseTarget } from '../../../app/platform/net/target';
import { notifyDesktop } from '../../../app/platform/notify';
import { shellArgv, startProcess } from '../../../app/platform/processes';
import { expand, splitGlob } from '../../../app/logs/source/file/expand';
import { isSameFile, stampOf } from '../../../app/platform/files/stamp';
import { findDupes } from '../../../app/tools/files/dupes/find';
import { planMoves } from '../../../app/tools/files/moves/plan';
import { expectValidName } from '../../../app/tools/files/moves/targets';
import { undoMove } from '../../../app/platform/journal/move';
import { placeInTrash } from '../../../app/platform/journal/trash';
import { changeClipboard } from '../../../app/tools/toolbox/clipboard';
import { loadBelow } from '../../../app/tools/wait/conditions';
import { noProcessMatches } from '../../../app/tools/wait/pgrep';
import { scratch } from '../../support/files';
import { quiet, snapshot, systemError, workspace } from '../tools/files/support';
import { fakePrograms } from '../tools/wait/fixtures';
import { pretend } from './watch/support';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test.each([
  ['\\', String.raw`C:\logs\*.log`, 'C:/logs', '*.log'],
  ['\\', String.raw`C:\*.log`, 'C:/', '*.log'],
  ['\\', String.raw`C:\Program Files (x86)\app\**\*.log`, 'C:/Program Files (x86)/app', '**/*.log'],
  ['\\', String.raw`\\server\share\*.log`, '//server/share', '*.log'],
  ['\\', String.raw`..\*.log`, '..', '*.log'],
  ['/', '/*.log', '/', '*.log'],
  ['/', '*.log', '.', '*.log'],
  ['/', './*.log', '.', '*.log'],
  ['/', '/var/@(a|b)/*.log', '/var', '@(a|b)/*.log'],
  ['/', '/var/{a,b}/x.log', '/var', '{a,b}/x.log'],
])('with %s between folders, %s is looked for in %s', (sep, glob, folder, pattern) => {
  expect(splitGlob(glob, picomatch.scan, sep)).toEqual([folder, pattern]);
});

test('a glob finds files in a folder with brackets in its name', async () => {
  const { at } = scratch({ 'Programs (x86)/a.log': '' });
  expect((await expand(at('Programs (x86)/*.log'))).files).toEqual([at('Programs (x86)/a.log')]);
});

test('where every inode is 0, an undo does not take two files for one', async () => {
  const { dir, at } = scratch({ old: 'a newcomer', new: 'moved' });
  for (const name of ['statSync', 'lstatSync']) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((file, how) => {
      const stats = real(file, how);
      return stats && Object.assign(stats, { ino: how?.bigint ? 0n : 0 });
    });
  }
  expect(isSameFile(at('old'), `${dir}/./old`)).toBe(true);
  const step = { path: at('old'), to: at('new'), stamp: stampOf(fs.lstatSync(at('new'))) };
  await expect(undoMove(step, { temporary: 'none' }, true)).rejects.toThrow('another file has');
  expect(snapshot(dir)).toEqual({ old: 'a newcomer', new: 'moved' });
});

describe('where neighbouring inode numbers pass 2^53, as on NTFS', () => {
  function neighbours(files) {
    const space = workspace(files);
    const inodes = Object.keys(files).map((name) => fs.statSync(space.at(name)).ino);
    for (const name of Object.keys(files)) fs.utimesSync(space.at(name), 1e9, 1e9);
    for (const name of ['statSync', 'lstatSync']) {
      const real = fs[name];
      vi.spyOn(fs, name).mockImplementation((file, how) => {
        const stats = real(file, how);
        if (!stats?.isFile()) return stats;
        const ino = 2n ** 60n + BigInt(inodes.indexOf(Number(stats.ino)));
        return Object.assign(stats, { ino: how?.bigint ? ino : Number(ino) });
      });
    }
    return space;
  }

  test('files of one size and time are not taken for hard links', async () => {
    const { dir, at } = neighbours({ a: '1', b: '2', c: '1' });
    expect((await findDupes([dir], 1, quiet)).sets).toMatchObject([
      [
        { path: at('a'), links: [] },
        { path: at('c'), links: [] },
      ],
    ]);
  });

  test('a file may take the name that its neighbour leaves', () => {
    const { at } = neighbours({ a: '1', b: '22' });
    const proposals = Object.entries({ a: 'b', b: 'c' }).map(([from, to]) => ({
      row: { path: at(from), label: from, status: 'rename', to: at(to) },
      to: at(to),
      stamp: stampOf(fs.statSync(at(from))),
    }));
    expect(planMoves(proposals).map(({ to }) => to)).toEqual([at('c'), at('b')]);
  });
});

describe('on Windows', () => {
  test.each(['console.txt', 'com10', 'a.nul', '.aux', 'é 😀'])('%s is a good name', (name) => {
    pretend('win32');
    expect(() => expectValidName(name)).not.toThrow();
  });

  test.each([
    ['a .cmd file', () => startProcess(['npm.cmd', 'test']), 'needs "cmd /c" before it'],
    ['a missing program', () => startProcess(['./nonesuch']).status, 'not found; a .cmd or .bat'],
    ['a Unix socket', () => parseTarget('unix:a.sock'), 'a socket is a named pipe'],
    ['a process name', () => noProcessMatches(['rsync'])(), 'give its id'],
    ['the load', () => loadBelow(1, '2')(), 'keeps no load average'],
    ['the trash', () => placeInTrash('\\\\host\\a'), 'a network share has no Recycle Bin'],
    ['a notification', () => notifyDesktop({ title: 'a', body: '' }), 'need the desktop app'],
    ['a colon in a name', () => expectValidName('a:b'), 'Windows does not allow'],
    ['a tab in a name', () => expectValidName('a\tb'), 'has a control character'],
    ['a last dot in a name', () => expectValidName('etc.'), 'ends in a dot or a space'],
    ['the name of a device', () => expectValidName('aux.tar.gz'), 'means the device AUX'],
  ])('%s gets a clear message', async (_, attempt, message) => {
    pretend('win32');
    await expect(Promise.resolve().then(attempt)).rejects.toThrow(message);
  });

  test('a named pipe is a target, and the shell is PowerShell', () => {
    pretend('win32');
    const path = String.raw`\\.\pipe\app`;
    expect(parseTarget(path)).toEqual({ kind: 'unix', path });
    expect(shellArgv('npm test').join(' ')).toMatch(
      /^powershell\.exe .*-ExecutionPolicy RemoteSigned -Command npm test$/,
    );
  });

  test('a file that is open elsewhere is waited for, and then left as it is', async () => {
    const { dir, at } = scratch({ a: 'old' });
    pretend('win32');
    const rename = vi.spyOn(fs.promises, 'rename').mockRejectedValueOnce(systemError('EBUSY'));
    await writeAtomic(at('a'), 'new');
    rename.mockRejectedValue(systemError('EPERM'));
    await expect(writeAtomic(at('a'), 'newer')).rejects.toThrow('open in another program');
    expect(snapshot(dir)).toEqual({ a: 'new' });
  });
});

test('on macOS, the clipboard programs get a UTF-8 locale', async () => {
  const { at } = scratch();
  const programs = fakePrograms({ pbpaste: 'echo $LC_ALL', pbcopy: `cat > ${at('copied')}` });
  vi.stubEnv('PATH', `${programs}:${process.env.PATH}`);
  pretend('darwin');
  await changeClipboard((text) => text.trim(), false);
  expect(fs.readFileSync(at('copied'), 'utf8')).toBe('en_US.UTF-8');
});
