import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { choose } from '../../../../app/tools/files/dupes/choose';
import { findDupes } from '../../../../app/tools/files/dupes/find';
import { removeDupes } from '../../../../app/tools/files/dupes/remove';
import { undoBatch } from '../../../../app/platform/journal/history';
import { quiet, snapshot, workspace } from './support';

const ACTIONS = ['trash', 'hardlink', 'symlink'];
const setsIn = async (...paths) => (await findDupes(paths, 1, quiet)).sets;
const verdictsIn = async (dir, keep = 'first') => choose(await setsIn(dir), { keep, byHand: {} });

test('tells files apart by size, beginning and end; links are no duplicates', async () => {
  const body = 'x'.repeat(40_000);
  const { dir, at } = workspace({
    a: `${body}1`,
    b: `${body}1`,
    end: `${body}2`,
    start: `1${body}`,
    linked: 'z',
    e1: '',
    e2: '',
  });
  fs.linkSync(at('linked'), at('linked2'));
  fs.linkSync(at('b'), at('b2'));
  fs.symlinkSync('a', at('soft'));
  fs.symlinkSync('.', at('again'));
  expect(await setsIn(dir, at('again'), at('a'))).toMatchObject([
    [
      { path: at('a'), links: [] },
      { path: at('b'), links: [at('b2')] },
    ],
  ]);
});

test.each([
  ['oldest', 'long-name'],
  ['newest', 'mid'],
  ['shortest', 'z'],
  ['first', 'first'],
])('the rule %s keeps %s', async (keep, name) => {
  const { dir, at } = workspace({ first: '1', 'long-name': '1', mid: '1', z: '1' });
  fs.utimesSync(at('long-name'), 1e9, 1e9);
  fs.utimesSync(at('mid'), 4e9, 4e9);
  expect((await verdictsIn(dir, keep))[0].keeper.path).toBe(at(name));
});

test('the trash follows freedesktop.org, and is not searched', async () => {
  const { dir, at, env } = workspace({ a: '1', 'b 100%.txt': '1' });
  const { batch } = await removeDupes(await verdictsIn(dir), 'trash', quiet);
  const trash = `${env.XDG_DATA_HOME}/Trash`;
  const [name] = fs.readdirSync(`${trash}/files`);
  const info = fs.readFileSync(`${trash}/info/${name}.trashinfo`, 'utf8').split('\n');
  expect(info.slice(0, 2)).toEqual(['[Trash Info]', `Path=${at('b%20100%25.txt')}`]);
  expect(info[2]).toMatch(/^DeletionDate=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/);
  expect(await setsIn(env.HOME, dir)).toEqual([]);
  await undoBatch(batch, quiet);
  expect([snapshot(dir), snapshot(trash)]).toEqual([{ a: '1', 'b 100%.txt': '1' }, {}]);
});

test.each(['hardlink', 'symlink'])('undo makes a %s a file of its own again', async (action) => {
  const { dir, at } = workspace({ a: '1', 'sub/b': '1' });
  fs.chmodSync(at('sub/b'), 0o700);
  const { mode } = fs.statSync(at('sub/b'));
  fs.utimesSync(at('sub/b'), 1e9, 1e9);
  const { batch } = await removeDupes(await verdictsIn(dir), action, quiet);
  expect(fs.statSync(at('sub/b')).ino).toBe(fs.statSync(at('a')).ino);
  expect(fs.lstatSync(at('sub/b')).isSymbolicLink()).toBe(action === 'symlink');
  await undoBatch(batch, quiet);
  expect(fs.lstatSync(at('sub/b'))).toMatchObject({ mode, mtimeMs: 1e12, nlink: 1 });
  expect(snapshot(dir)).toEqual({ a: '1', 'sub/b': '1' });
});

test.each(ACTIONS)('%s spares a copy whose kept copy went or changed unseen', async (action) => {
  const { dir, at } = workspace({ a1: 'aa', a2: 'aa', b1: 'b', b2: 'b' });
  const verdicts = await verdictsIn(dir);
  fs.rmSync(at('a1'));
  fs.writeFileSync(at('b1'), 'c');
  const { done, problems } = await removeDupes(verdicts, action, quiet);
  expect([done, problems.length]).toEqual([0, 2]);
  expect(snapshot(dir)).toEqual({ a2: 'aa', b1: 'c', b2: 'b' });
});

test.each(ACTIONS)('two opposite plans to %s leave a copy', async (action) => {
  const { dir, at } = workspace({ a: '1', b: '1' });
  const sets = await setsIn(dir);
  const plans = [true, false].map((kept) => ({ [at('a')]: kept, [at('b')]: !kept }));
  await Promise.all(
    plans.map((byHand) => removeDupes(choose(sets, { keep: 'first', byHand }), action, quiet)),
  );
  expect(new Set(Object.values(snapshot(dir)))).toEqual(new Set(['1']));
});

test('no choice by hand removes the last copy, and undo restores all', async () => {
  const files = fc.array(fc.tuple(fc.constantFrom('1', '2', '33'), fc.boolean()), { maxLength: 7 });
  await fc.assert(
    fc.asyncProperty(files, fc.constantFrom(...ACTIONS), async (entries, action) => {
      const contents = Object.fromEntries(entries.map(([content], index) => [index, content]));
      const { dir, at } = workspace(contents);
      const byHand = Object.fromEntries(entries.map(([, kept], index) => [at(`${index}`), kept]));
      const verdicts = choose(await setsIn(dir), { keep: 'oldest', byHand });
      const { batch, problems } = await removeDupes(verdicts, action, quiet);
      expect(problems).toEqual([]);
      expect(new Set(Object.values(snapshot(dir)))).toEqual(new Set(Object.values(contents)));
      if (batch) await undoBatch(batch, quiet);
      expect(snapshot(dir)).toEqual(contents);
    }),
    { numRuns: 25 },
  );
});
