import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { runBatch } from '../../../../app/platform/journal/batch';
import { undoBatch } from '../../../../app/platform/journal/history';
import { planPatternNames } from '../../../../app/tools/files/rename/plan';
import { lacksMakers, makePhoto, makePicture, makeTrack } from './recordings';
import { HELLO, quiet, snapshot, workspace } from './support';

const plan = (dir, find, replacement, options = {}, ticks = undefined) =>
  planPatternNames(
    [dir],
    { kind: 'pattern', rules: [{ find, replacement }], ...options },
    quiet,
    ticks,
  );

/** Each file's new name, or else its status. */
async function names(dir, ...pattern) {
  const { rows } = await plan(dir, ...pattern);
  return Object.fromEntries(
    rows.map(({ label, status, to }) => [
      label,
      status === 'rename' ? path.relative(dir, to) : status,
    ]),
  );
}
const folderOf = (...files) => workspace(Object.fromEntries(files.map((name) => [name, name])));

test.each([
  ['a b c.txt', ' ', '_', {}, 'a_b_c.txt'],
  ['a b c.txt', ' ', '_', { limit: 1 }, 'a_b c.txt'],
  ['a b c.txt', ' ', '_', { limit: -1 }, 'a b_c.txt'],
  ['a.b.tar.gz', '.', '-', { literal: true, keepExtension: true }, 'a-b.tar.gz'],
  ['a.txt', '(.*)', 'x-$1', {}, 'x-a.txt'],
  ['a.txt', '$', '-old', { keepExtension: true }, 'a-old.txt'],
  ['Ep7.mkv', 'ep(\\d+)', 'E{1:3}', { ignoreCase: true }, 'E007.mkv'],
  ['1-2', '(?P<a>\\d)-(\\d)', '\\2${1}0{a}$<a>\\g<a>$&', {}, '2101111-2'],
  ['a.tar.gz', '', 'x{n:3}', { start: 9 }, 'x009.tar.gz'],
  ['a.jpg', '', '{%03d}', {}, '001.jpg'],
  ['a.jpg', '', 'x{n}.jpg', {}, 'x1.jpg'],
  ['a.jpg', '', 'x{n}{ext}', {}, 'x1.jpg'],
  ['a.jpg', '', '{ext}/{name}', {}, 'jpg/a.jpg'],
  ['README', '', '{name|lower}.{ext}', {}, 'readme'],
  ['Ça va, HTTPServer.JPG', '', '{name|ascii|kebab}.{ext|lower}', {}, 'ca-va-http-server.jpg'],
  ["it's A day.MP3", '', '', { case: 'title' }, "It's A Day.MP3"],
  ['My File.TXT', '', '', { case: 'snake' }, 'my_file.txt'],
  ['😀x', '^.', '{{\\$5}}', {}, '{$5}x'],
  ['a.txt', '', '{hash}-{md5:4}-{size}', {}, `${HELLO}-b194-6.txt`],
  ['a.txt', '', '{date:YYYY/MMM/DD[ at ]HH.mm}', {}, '2001/Sep/09 at 01.46.txt'],
  ['a.txt', '', '{taken?date}', {}, '2001-09-09.txt'],
  ['a.txt', '', '{taken}', {}, 'failed'],
  ['a.txt', 'a', '', {}, 'failed'],
  ['a.txt', '^', '../', {}, 'failed'],
  ['a.txt', '^', '/', {}, 'failed'],
])('%s, with %j as %j and %j, is %s', async (name, find, replacement, options, expected) => {
  vi.stubEnv('TZ', 'UTC');
  const { dir, at } = workspace({ [name]: 'hello\n' });
  fs.utimesSync(at(name), 1e9, 1e9);
  expect(await names(dir, find, replacement, options)).toEqual({ [name]: expected });
});

test.each([
  ['{nope}', 'is no group of the regex'],
  ['$2', 'no such group'],
  ['{n', 'stands alone'],
  ['{name|shout}', 'the filters are'],
  ['{date:%Y}', 'a date is made of'],
  ['{date:yyyy-dd}', 'a date is made of'],
  ['{n:x}', 'give a number'],
])('%s is refused', async (replacement, message) => {
  await expect(plan(folderOf('a').dir, '(a)', replacement)).rejects.toThrow(message);
});

test('counts in natural order, past what is excluded or unticked, and afresh in each folder', async () => {
  const { dir, at } = folderOf('10', '9', '8', '7', 'sub/1', '.hidden');
  const options = { depth: 0, exclude: ['7'], step: 5, countPerFolder: true };
  expect(await names(dir, '', 'n{n}', options, { all: true, except: [at('8')] })).toEqual({
    8: 'unticked',
    9: 'n1',
    10: 'n6',
    'sub/1': 'sub/n1',
  });
  expect(await names(dir, '', 'n{n}', { sort: 'size', reverse: true })).toMatchObject({ 10: 'n1' });
});

test('renames folders after what they hold, links as links, and undoes it all', async () => {
  const { dir, at } = folderOf('a 1/b 2/c 3', 'a 1/d 4');
  fs.symlinkSync('nowhere', at('l 5'));
  const before = snapshot(dir);
  const { change } = await plan(dir, ' ', '_', { depth: 0, targets: 'both' });
  const { batch, done } = await runBatch(change, quiet);
  expect([done, Object.keys(snapshot(dir)), fs.readlinkSync(at('l_5'))]).toEqual([
    5,
    ['a_1/b_2/c_3', 'a_1/d_4'],
    'nowhere',
  ]);
  expect(await undoBatch(batch, quiet)).toMatchObject({ done: 5, problems: [] });
  expect([snapshot(dir), fs.readlinkSync(at('l 5'))]).toEqual([before, 'nowhere']);
});

test('a pair is numbered or refused together', async () => {
  const { dir } = folderOf('a.jpg', 'b.jpg', 'b.raw', 'b.jpg.xmp');
  expect(await names(dir, '', 'x', { pair: true, numberClashes: true })).toEqual({
    'a.jpg': 'x.jpg',
    'b.jpg': 'x (2).jpg',
    'b.raw': 'x (2).raw',
    'b.jpg.xmp': 'x (2).jpg.xmp',
  });
  expect(await names(dir, '', 'x', { pair: true })).toEqual({
    'a.jpg': 'x.jpg',
    'b.jpg': 'conflict',
    'b.raw': 'skipped',
    'b.jpg.xmp': 'skipped',
  });
});

describe.skipIf(lacksMakers)('what files say of themselves', () => {
  test("a photo has its camera's time in any zone, and a video the local one", async () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    const { dir, at } = workspace({ 'broken.jpg': Buffer.from('ffd8ffe1ffff457869660000', 'hex') });
    makePhoto(at('a.jpg'), '2024:05:17 23:30:00');
    makePhoto(at('b.tif'), '2019:01:02 03:04:05');
    makePicture(at('c.mp4'), { creation_time: '2020-06-01T20:00:00Z' });
    expect(await names(dir, '', '{n} {taken:YYYY-MM-DD HH}', { sort: 'taken' })).toEqual({
      'b.tif': '1 2019-01-02 03.tif',
      'c.mp4': '2 2020-06-02 05.mp4',
      'a.jpg': '3 2024-05-17 23.jpg',
      'broken.jpg': 'failed',
    });
    expect(await names(dir, '^a', '{camera}')).toEqual({ 'a.jpg': 'X100_V.jpg' });
  });

  test.each(['mp3', 'flac', 'm4a', 'opus'])('a track in %s has its tags', async (extension) => {
    const { dir, at } = workspace();
    makeTrack(at(`a.${extension}`), { title: 'Déjà vu', artist: 'AC/DC', track: '3/12' });
    expect(Object.values(await names(dir, '', '{artist}/{track:2} {title}'))).toEqual([
      `AC_DC/03 Déjà vu.${extension}`,
    ]);
  });
});
