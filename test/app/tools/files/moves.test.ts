import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { stampOf } from '../../../../app/platform/files/stamp';
import { runBatch } from '../../../../app/platform/journal/batch';
import { listBatches, undoBatch } from '../../../../app/platform/journal/history';
import { renameByHash } from '../../../../app/tools/files/hashname/rename';
import { numbered } from '../../../../app/tools/files/moves/extension';
import { followPaths } from '../../../../app/tools/files/moves/follow';
import { planMoves } from '../../../../app/tools/files/moves/plan';
import { HELLO, quiet, snapshot, workspace } from './support';

afterEach(() => vi.restoreAllMocks());

/** Files that only their inodes and content tell apart, as after unpacking an archive. */
function alikeFiles(names) {
  const space = workspace(Object.fromEntries(names.map((name) => [name, name])));
  for (const name of names) fs.utimesSync(space.at(name), 1e9, 1e9);
  return space;
}

function plan(at, wanted, alternative = undefined) {
  const proposals = Object.entries(wanted).map(([from, to]) => ({
    row: { path: at(from), label: from, status: 'rename', to: at(to) },
    to: at(to),
    stamp: stampOf(fs.statSync(at(from))),
  }));
  const change = { tool: 'test', title: 'Test', steps: planMoves(proposals, alternative) };
  return { change, rows: proposals.map(({ row }) => row) };
}

test('whatever the wanted names, files end where the preview says, and undo restores them', async () => {
  const names = ['a', 'b', 'c', 'd', 'e'];
  const wishes = fc.dictionary(fc.constantFrom(...names), fc.constantFrom(...names, 'f', 'new/g'));
  const permutations = fc
    .shuffledSubarray(names, { minLength: 5 })
    .map((order) => Object.fromEntries(names.map((name, at) => [name, order[at]])));
  await fc.assert(
    fc.asyncProperty(fc.oneof(wishes, permutations), fc.boolean(), async (given, numbers) => {
      const { dir, at } = alikeFiles(names);
      const before = snapshot(dir);
      const wanted = Object.fromEntries(Object.entries(given).filter(([from, to]) => from !== to));
      const { change, rows } = plan(at, wanted, numbers ? numbered : undefined);
      const moved = rows.filter(({ status }) => status === 'rename');
      if (numbers) expect(moved).toEqual(rows);
      const { batch, ...outcome } = await runBatch(change, quiet);
      expect(outcome).toEqual({ done: moved.length, problems: [] });
      const below = (file) => path.relative(dir, file).replaceAll(path.sep, '/');
      const placeOf = (name) => moved.find(({ label }) => label === name)?.to ?? at(name);
      expect(snapshot(dir)).toEqual(
        Object.fromEntries(names.map((name) => [below(placeOf(name)), name])),
      );
      if (batch) expect(await undoBatch(batch, quiet)).toMatchObject(outcome);
      expect([snapshot(dir), fs.readdirSync(dir)]).toEqual([before, names]);
    }),
    { numRuns: 50 },
  );
});

/** Saves the files and the journal around each link and unlink, as a kill would leave them. */
function recordMoments(dir, history) {
  const moments = [];
  const keep = workspace().dir;
  const { linkSync } = fs;
  for (const name of ['linkSync', 'unlinkSync']) {
    const original = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      original(...args);
      const copy = fs.mkdtempSync(`${keep}/`);
      for (const file of fs.readdirSync(dir)) linkSync(`${dir}/${file}`, `${copy}/${file}`);
      const record = `${history()}/${fs.readdirSync(history())[0]}/batch.json`;
      moments.push({ copy, record, text: fs.readFileSync(record) });
    });
  }
  return moments;
}

test('chains and swaps are undone from every moment of the batch and of its undo', async () => {
  const { dir, at } = alikeFiles(['a', 'b', 'c', 'x', 'y']);
  const before = snapshot(dir);
  const moments = recordMoments(dir, () => `${process.env.SYSDECK_HOME}/files/history`);
  const { change } = plan(at, { a: 'b', b: 'c', c: 'a', x: 'y', y: 'z' });
  await undoBatch((await runBatch(change, quiet)).batch, quiet);
  vi.restoreAllMocks();
  expect(moments).toHaveLength(24);
  for (const { copy, record, text } of moments) {
    fs.rmSync(dir, { recursive: true });
    fs.renameSync(copy, dir);
    fs.writeFileSync(record, text);
    expect((await undoBatch(listBatches().batches[0].id, quiet)).problems).toEqual([]);
    expect(snapshot(dir)).toEqual(before);
  }
});

test('a swap that fails halfway is taken back whole', async () => {
  const { dir, at } = alikeFiles(['a', 'b', 'c']);
  const { change } = plan(at, { a: 'b', b: 'c', c: 'a' });
  fs.appendFileSync(at('b'), '!');
  const { done, problems } = await runBatch(change, quiet);
  expect([done, problems.length]).toEqual([0, 3]);
  expect(snapshot(dir)).toEqual({ a: 'a', b: 'b!', c: 'c' });
});

test('a swap is undone after an editor replaced both files', async () => {
  const { dir, at } = alikeFiles(['a', 'b']);
  const { batch } = await runBatch(plan(at, { a: 'b', b: 'a' }).change, quiet);
  for (const name of ['a', 'b']) {
    fs.writeFileSync(at('saving'), `${fs.readFileSync(at(name))} edited`);
    fs.renameSync(at('saving'), at(name));
  }
  await undoBatch(batch, quiet);
  expect(snapshot(dir)).toEqual({ a: 'a edited', b: 'b edited' });
});

test('a name is not freed by a file that cannot leave', () => {
  const { at } = alikeFiles(['a', 'b', 'c']);
  const { rows, change } = plan(at, { a: 'b', b: 'c' });
  expect([rows.map(({ status }) => status), change.steps]).toEqual([['conflict', 'conflict'], []]);
});

test('paths are followed through a swap and a renamed folder', () => {
  const moves = [
    ['/a', '/t'],
    ['/b', '/a'],
    ['/t', '/b'],
    ['/d', '/e', 'folder'],
  ];
  const whole = (file) => path.resolve(file);
  const after = followPaths(['/a', '/b', '/d/x', '/dd'].map(whole));
  const steps = moves.map(([from, to, type]) => ({ path: whole(from), to: whole(to), type }));
  expect(after(steps)).toEqual(['/b', '/a', '/e/x', '/dd'].map(whole));
});

const hashname = (dir, options) =>
  renameByHash({ paths: [dir], recursive: true, algorithm: 'fgtk', ...options }, quiet);

test('hashname takes a name that the same batch frees', async () => {
  const { dir } = workspace({ a: 'hello\n', [HELLO]: 'other' });
  const { rows } = await hashname(dir, { naming: { style: 'replace' } });
  expect(rows.map(({ status }) => status)).toEqual(['rename', 'rename']);
  expect(snapshot(dir)[HELLO]).toBe('hello\n');
});

test.each([
  ['a-1.2.tar.gz', 'insert', `a-1.2.${HELLO}.tar.gz`],
  ['a.pkg.tar.zst.sig', 'replace', `${HELLO}.pkg.tar.zst.sig`],
  ['a.=0000.sql.xz', 'tag', 'a.=rwsq.sql.xz'],
  ['my.notes.txt', 'insert', `my.notes.${HELLO}.txt`],
  ['log.1.gz', 'insert', `log.1.${HELLO}.gz`],
])('with whole extensions, %s is named once', async (name, style, expected) => {
  const { dir } = workspace({ [name]: 'hello\n' });
  const options = { naming: { style, length: 4 }, wholeExt: true };
  await hashname(dir, options);
  expect(fs.readdirSync(dir)).toEqual([expected]);
  expect((await hashname(dir, options)).rows[0].status).toBe('unchanged');
});
