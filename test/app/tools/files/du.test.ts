import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { openUsage } from '../../../../app/tools/files/du/open';
import { readFolder } from '../../../../app/tools/files/du/read-folder';
import { topFiles, viewUsage } from '../../../../app/tools/files/du/view';
import { scratch } from '../../../support/files';
import { quiet } from './support';

const open = (path, apparent = true) => openUsage(path, { apparent, oneFileSystem: false }, quiet);
const names = (items) => items.map(({ name }) => name);
const isGnu = process.platform === 'linux';

function awkwardTree() {
  const tree = scratch({
    'a/big': Buffer.alloc(90_000),
    'a/deep/small': 'x',
    'b/mid': Buffer.alloc(9000),
    sparse: '',
  });
  fs.truncateSync(tree.at('sparse'), 50 * 2 ** 20);
  fs.linkSync(tree.at('a/big'), tree.at('b/same'));
  fs.symlinkSync('a', tree.at('link'));
  if (isGnu) fs.writeFileSync(Buffer.from(`${tree.dir}/caf\xe9`, 'latin1'), 'name');
  return tree;
}

test.runIf(isGnu)(
  'takes the space that GNU du says, with hard links and sparse files',
  async () => {
    const { dir } = awkwardTree();
    const theirs = parseInt(execFileSync('du', ['-s', '-B1', dir], { encoding: 'utf8' }));
    expect((await open(dir, false)).folders[0].size).toBe(theirs);
    expect(theirs).toBeLessThan(2 ** 20);
  },
);

test.runIf(isGnu)('counts the lengths that GNU du -b does', async () => {
  const { dir } = awkwardTree();
  const theirs = parseInt(execFileSync('du', ['-sb', dir], { encoding: 'utf8' }));
  expect((await open(dir)).folders[0].size).toBe(theirs);
});

test('leaves out folders of another device', () => {
  const { dir } = scratch({ 'mounted/a': '' });
  const { dev } = fs.statSync(dir);
  expect(names(readFolder(dir, { apparent: true, device: dev }).folders)).toEqual(['mounted']);
  expect(readFolder(dir, { apparent: true, device: dev + 1 }).folders).toEqual([]);
});

test('a view has the largest and the latest, and zooms', async () => {
  const { dir, at } = awkwardTree();
  fs.utimesSync(at('a/deep/small'), 4e9, 4e9);
  const tree = await open(dir);
  const view = viewUsage(tree, 0);
  expect(names(view.largest).slice(0, 3)).toEqual(['sparse', 'big', 'mid']);
  expect(view.recentFiles[0].path).toBe(at('a/deep/small'));
  expect(view.recentFolders[0]).toMatchObject({ name: 'a', modified: 4e12 });
  const zoomed = viewUsage(tree, view.recentFolders[0].folder);
  expect([names(zoomed.trail), names(zoomed.largest)]).toEqual([
    [dir, 'a'],
    ['big', 'small'],
  ]);
});

test('the largest files are found among many', async () => {
  const sizes = Array.from({ length: 60 }, (_, index) => (index * 37) % 61);
  const { dir } = scratch(
    Object.fromEntries(sizes.map((size, index) => [`${index % 9}/${size}`, Buffer.alloc(size)])),
  );
  expect(names(topFiles(await open(dir), 0, 'size', 3))).toEqual(['60', '59', '58']);
});

const SAVED =
  '700\t/srv/www/café.jpg\n200\t/srv/www/a b\n1000\t/srv/www\n50\t/srv/log\n1100\t/srv\n';

test.each([
  ['as du wrote it', SAVED],
  ['sorted, under a title', `Usage of web1\n\n${SAVED.split('\n').reverse().join('\n')}`],
  ['with a total', `${SAVED}1100\ttotal\n`],
  ['with NULs', SAVED.replaceAll('\n', '\0')],
  ['with times', SAVED.replaceAll('\t', '\t2024-05-17 09:30\t')],
  ['from Windows', Buffer.from(`\uFEFF${SAVED.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['in a code page', Buffer.from(SAVED, 'latin1')],
])('reads saved output %s', async (_, content) => {
  const view = viewUsage(await open(scratch({ saved: content }).at('saved')), 0);
  expect(view.top).toMatchObject({
    path: '/srv',
    size: 1100,
    parts: [{ size: 1000 }, { size: 50 }],
  });
  expect(view.largest.map(({ path }) => path)).toEqual([
    '/srv/www/café.jpg',
    '/srv/www/a b',
    '/srv/log',
  ]);
});

test.each([
  ['4.0K\t./a\n1.2M\t.\n', 'rounded'],
  ['just words\n', 'neither a folder nor output of du -b'],
])('refuses %j', async (content, message) => {
  await expect(open(scratch({ saved: content }).at('saved'))).rejects.toThrow(message);
});

test('a damaged line of saved output is reported rather than misread', async () => {
  const { problems, folders } = await open(scratch({ saved: '5\t./a\n4 276\t.\n' }).at('saved'));
  expect(problems).toMatchObject([{ reason: expect.stringContaining('4 276') }]);
  expect(folders[0].size).toBe(5);
});
