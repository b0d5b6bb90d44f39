import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacksMakers, makeTrack } from '../app/tools/files/recordings';
import { privateHome, snapshot } from '../app/tools/files/support';
import { sysdeck } from '../support/cli';
import { scratch } from '../support/files';
import { canMount, smallDisk } from '../support/small-disk';

function library(files = {}) {
  const { dir, at } = scratch(files);
  const env = privateHome();
  return { dir, at, run: (...args) => sysdeck(['pick-tracks', ...args], { cwd: dir, env }) };
}

test.skipIf(lacksMakers)(
  'copies flat under names from tags, each real file once, and undoes it',
  async () => {
    const { dir, at, run } = library({
      'in/a/plain.mp3': '1',
      'in/b/plain.mp3': '2',
      'in/x.txt': '',
    });
    makeTrack(at('in/1.mp3'), {
      title: 'Who? Me',
      artist: 'Guest',
      album_artist: 'AC/DC',
      track: '3/12',
    });
    makeTrack(at('in/2.ogg'), { title: 'Только' });
    fs.symlinkSync('..', at('in/a/loop'));
    fs.symlinkSync('1.mp3', at('in/link.mp3'));
    expect((await run('-o', 'in', 'out/music')).status).toBe(0);
    expect(fs.readdirSync(at('out/music'))).toEqual([
      'Who__Me_[3]_--_AC_DC.mp3',
      'plain.mp3',
      'plain_(2).mp3',
      'Только.ogg',
    ]);
    expect((await run('in', 'out/music')).stderr).toBe('sysdeck: 4 tracks in place already\n');
    await run('--undo');
    expect(fs.readdirSync(dir)).toEqual(['in']);
    await run('-M', '-f', '{tracknumber:02d} {title}', 'in');
    expect(fs.existsSync(at('in/03_Who__Me.mp3'))).toBe(true);
  },
);

test.each([
  ['lines', 'in/é.mp3\nin/b.flac\n'],
  ['NULs', 'in/é.mp3\0in/b.flac\0'],
  ['a playlist from Windows', Buffer.from('#EXTM3U\r\nin/é.mp3\r\n\r\nin/b.flac\r\n', 'latin1')],
  ['UTF-16', Buffer.from('\uFEFFin/é.mp3\r\nin/b.flac\r\n', 'utf16le')],
])('moves what is listed in %s', async (_, list) => {
  const { at, run } = library({ 'in/é.mp3': '1', 'in/b.flac': '2', 'in/c.mp3': '3', list });
  await run('-lm', '--any-ext', 'list', 'out');
  expect([fs.readdirSync(at('in')), fs.readdirSync(at('out'))]).toEqual([
    ['c.mp3'],
    ['b.flac', 'é.mp3'],
  ]);
});

test('an error stops it before any change, unless -i is given', async () => {
  const { at, run } = library({ 'a.mp3': '1' });
  expect([(await run('a.mp3', 'gone', 'out')).status, fs.existsSync(at('out'))]).toEqual([
    1,
    false,
  ]);
  expect([(await run('-i', 'a.mp3', 'gone', 'out')).status, snapshot(at('out'))]).toEqual([
    1,
    { 'a.mp3': '1' },
  ]);
});

describe.skipIf(!canMount)('on a disk of 8 MiB', () => {
  const tracks = (prefix, count) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, n) => [
        `${prefix}${n}.mp3`,
        Buffer.alloc(2 ** 20, prefix + n),
      ]),
    );
  const count = (dir, prefix) =>
    fs.readdirSync(dir).filter((name) => name.startsWith(prefix)).length;

  test('stops before the room to leave is touched, where a dry run said', async () => {
    const [{ run }, disk] = [library(tracks('new', 10)), smallDisk()];
    const args = ['-s', '2.5', '--seed', 'x', '.', disk.dir];
    const { stdout } = await run('--dry-run', ...args);
    expect(await run(...args)).toMatchObject({
      status: 0,
      stdout,
      stderr: expect.stringContaining('no room for 5 tracks'),
    });
    expect(count(disk.dir, 'new')).toBe(5);
  });

  test.each([
    [['-c', '3M'], 5, 3],
    [['-a'], 4, 4],
  ])('%j makes room by way of the trash, and undo brings all back', async (flags, old, added) => {
    const [{ run }, disk] = [library(tracks('new', 4)), smallDisk(tracks('old', 7))];
    expect((await run(...flags, '.', disk.dir)).status).toBe(0);
    expect([count(disk.dir, 'old'), count(disk.dir, 'new')]).toEqual([old, added]);
    expect((await run('--undo')).status).toBe(0);
    expect([count(disk.dir, 'old'), count(disk.dir, 'new')]).toEqual([7, 0]);
  });

  test('deletes only when told to, and nothing for a size that is out of reach', async () => {
    const [{ dir }, disk] = [library(tracks('new', 1)), smallDisk(tracks('old', 8))];
    const env = { XDG_DATA_HOME: disk.at('.data') };
    const run = (...flags) => sysdeck(['pick-tracks', ...flags, dir, disk.dir], { env });
    expect((await run('-c', '1')).stderr).toContain('--for-good deletes instead');
    expect((await run('-c', '1G', '--for-good')).stderr).toContain('would not be free');
    expect(count(disk.dir, 'old')).toBe(8);
    await run('-c', '1', '--for-good');
    expect([count(disk.dir, 'old'), count(disk.dir, 'new')]).toEqual([7, 1]);
  });
});
