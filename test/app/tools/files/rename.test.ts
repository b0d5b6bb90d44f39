import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { hashPaths } from '../../../../app/tools/files/hashname/hash';
import { planRenames } from '../../../../app/tools/files/hashname/plan';
import { renameByHash } from '../../../../app/tools/files/hashname/rename';
import { runBatch } from '../../../../app/platform/journal/batch';
import { listBatches, undoBatch } from '../../../../app/platform/journal/history';
import { onWindows } from '../../../support/files';
import { killRounds, OTHER_DEVICE } from './kills.js';
import { folderOnOtherDevice, HELLO, quiet, snapshot, systemError, workspace } from './support';

afterEach(() => vi.restoreAllMocks());

const request = (dir, options = {}) => ({
  paths: [dir],
  recursive: true,
  algorithm: 'fgtk',
  naming: { style: 'insert' },
  ...options,
});
const rename = (dir, options) => renameByHash(request(dir, options), quiet);
const plan = async (dir, options) =>
  planRenames(await hashPaths(request(dir, options), quiet), request(dir, options));
const statuses = (rows) => Object.fromEntries(rows.map(({ label, status }) => [label, status]));
const refuse = (name, code) =>
  vi.spyOn(fs, name).mockImplementation(() => {
    throw systemError(code);
  });

describe('the plan', () => {
  test('keeps both of two files that would get one name', async () => {
    const { dir } = workspace({ 'a.txt': 'hello\n', 'b.txt': 'hello\n' });
    const { rows } = await rename(dir, { naming: { style: 'replace' } });
    expect(statuses(rows)).toEqual({ 'a.txt': 'rename', 'b.txt': 'duplicate' });
    expect(snapshot(dir)).toEqual({ [`${HELLO}.txt`]: 'hello\n', 'b.txt': 'hello\n' });
  });

  test('passes over links, FIFOs, repositories and names that grow too long', async () => {
    const long = 'é'.repeat(124);
    const { dir, at } = workspace({ [long]: '1', '.git/HEAD': '2', 'worktree/.git': '3' });
    fs.symlinkSync(long, at('link'));
    execFileSync('mkfifo', [at('pipe')]);
    const before = snapshot(dir);
    const { rows, batch } = await rename(dir);
    expect(statuses(rows)).toEqual({ [long]: 'failed', link: 'skipped', pipe: 'skipped' });
    expect(rows.find(({ label }) => label === long).note).toContain('too long');
    expect([batch, snapshot(dir)]).toEqual([undefined, before]);
  });

  test('reports a file that cannot be read', async () => {
    const { dir } = workspace({ secret: '1' });
    refuse('openSync', 'EACCES');
    expect((await plan(dir)).rows).toMatchObject([{ status: 'failed', note: 'EACCES' }]);
  });

  test('sees names that differ by case as one where the file system does', async () => {
    const { dir, at } = workspace({ 'in/a.JPG': 'hello\n', 'in/b.jpg': 'hello\n', 'out/x': '' });
    const options = { naming: { style: 'replace' }, moveDir: at('out') };
    const planned = async () => statuses((await plan(`${dir}/in`, options)).rows);
    if (!fs.existsSync(at('out/X'))) expect((await planned())['b.jpg']).toBe('rename');
    const { lstatSync } = fs;
    vi.spyOn(fs, 'lstatSync').mockImplementation((file, how) =>
      lstatSync(file === at('out/X') ? at('out/x') : file, how),
    );
    expect(await planned()).toEqual({ 'a.JPG': 'rename', 'b.jpg': 'duplicate' });
  });
});

describe.each([
  ['with hard links', () => undefined],
  ['without hard links', () => void refuse('linkSync', 'EPERM')],
  ...(OTHER_DEVICE ? [['across devices', folderOnOtherDevice]] : []),
])('moving %s', (_, prepare) => {
  function setUp() {
    const space = workspace({ 'a.txt': 'hello\n' });
    const moveDir = prepare();
    return { ...space, moveDir, to: path.join(moveDir ?? space.dir, `a.${HELLO}.txt`) };
  }

  test('keeps content, mode and time, there and back', async () => {
    const { dir, at, moveDir, to } = setUp();
    fs.chmodSync(at('a.txt'), 0o440);
    fs.utimesSync(at('a.txt'), 1e9, 1e9);
    const { mode } = fs.statSync(at('a.txt'));
    const { batch } = await rename(dir, { moveDir });
    expect(fs.statSync(to)).toMatchObject({ mode, mtimeMs: 1e12, nlink: 1 });
    expect(fs.existsSync(at('a.txt'))).toBe(false);
    expect(await undoBatch(batch, quiet)).toMatchObject({ done: 1, problems: [] });
    expect(snapshot(dir)).toEqual({ 'a.txt': 'hello\n' });
    expect(fs.statSync(at('a.txt'))).toMatchObject({ mode, mtimeMs: 1e12 });
    expect(fs.existsSync(to)).toBe(false);
  });

  test('never replaces a file that appeared after the plan', async () => {
    const { dir, at, moveDir, to } = setUp();
    const { change } = await plan(dir, { moveDir });
    fs.writeFileSync(to, 'newcomer');
    expect((await runBatch(change, quiet)).problems[0].reason).toContain('exists already');
    expect([to, at('a.txt')].map((file) => fs.readFileSync(file, 'utf8'))).toEqual([
      'newcomer',
      'hello\n',
    ]);
  });

  test('leaves a file that changed after the plan', async () => {
    const { dir, at, moveDir, to } = setUp();
    const { change } = await plan(dir, { moveDir });
    fs.appendFileSync(at('a.txt'), 'more');
    expect((await runBatch(change, quiet)).problems[0].reason).toContain('changed after');
    expect([snapshot(dir), fs.existsSync(to)]).toEqual([{ 'a.txt': 'hello\nmore' }, false]);
  });

  test('undo never overwrites, and can be tried again', async () => {
    const { dir, at, moveDir, to } = setUp();
    const { batch } = await rename(dir, { moveDir });
    fs.writeFileSync(at('a.txt'), 'newcomer');
    expect((await undoBatch(batch, quiet)).problems[0].reason).toContain('another file has');
    expect([to, at('a.txt')].map((file) => fs.readFileSync(file, 'utf8'))).toEqual([
      'hello\n',
      'newcomer',
    ]);
    fs.rmSync(at('a.txt'));
    await undoBatch(batch, quiet);
    expect(snapshot(dir)).toEqual({ 'a.txt': 'hello\n' });
  });
});

test.skipIf(!OTHER_DEVICE)('a copy that comes out wrong leaves the original', async () => {
  const { dir } = workspace({ 'a.txt': 'hello\n' });
  const moveDir = folderOnOtherDevice();
  vi.spyOn(fs.promises, 'copyFile').mockImplementation((_, to) =>
    fs.promises.writeFile(to, 'hellO\n'),
  );
  expect((await rename(dir, { moveDir })).rows[0].note).toContain('copy differs');
  expect([snapshot(dir), snapshot(moveDir)]).toEqual([{ 'a.txt': 'hello\n' }, {}]);
});

describe('the journal', () => {
  test('nothing moves if it cannot be written', async () => {
    const { dir, env } = workspace({ a: '1' });
    fs.mkdirSync(`${env.SYSDECK_HOME}/files`, { recursive: true });
    fs.writeFileSync(`${env.SYSDECK_HOME}/files/history`, '');
    await expect(rename(dir)).rejects.toThrow('nothing was changed');
    expect(snapshot(dir)).toEqual({ a: '1' });
  });

  test('an older batch can be undone before a later one', async () => {
    const { dir, at } = workspace({ 'one/a': 'hello\n', 'two/b': 'hello\n' });
    const older = await rename(at('one'));
    await rename(at('two'));
    await undoBatch(older.batch, quiet);
    expect(Object.keys(snapshot(dir))).toEqual(['one/a', `two/b.${HELLO}`]);
    expect(listBatches().batches.map(({ state }) => state)).toEqual(['applied', 'undone']);
  });

  test('a cancelled batch stops between files, and is undone like any other', async () => {
    const { dir } = workspace({ a: '1', b: '2', c: '3' });
    let asked = 0;
    const work = { ...quiet, cancelled: () => ++asked > 2 };
    const { done, batch } = await runBatch((await plan(dir)).change, work);
    expect([done, (await undoBatch(batch, quiet)).done]).toEqual([2, 2]);
    expect(snapshot(dir)).toEqual({ a: '1', b: '2', c: '3' });
  });

  test('a batch waits while another process holds the lock', async () => {
    const { dir, env } = workspace({ a: 'hello\n' });
    const ticket = `${env.SYSDECK_HOME}/files/locks/${process.ppid}-0`;
    fs.mkdirSync(path.dirname(ticket), { recursive: true });
    fs.writeFileSync(ticket, '');
    const progress = vi.fn();
    const running = runBatch((await plan(dir)).change, { progress });
    await expect.poll(() => progress.mock.calls.length).toBeGreaterThan(1);
    expect(snapshot(dir)).toEqual({ a: 'hello\n' });
    fs.rmSync(ticket);
    expect((await running).done).toBe(1);
  });

  test.each([
    ['{"version":1,"da', 'is damaged'],
    ['{"version":2,"data":{}}', 'newer Sysdeck'],
  ])('a record such as %s is reported and kept', async (text, problem) => {
    const { dir, env } = workspace({ a: '1' });
    const { batch } = await rename(dir);
    const file = `${env.SYSDECK_HOME}/files/history/${batch}/batch.json`;
    fs.writeFileSync(file, text);
    expect(listBatches()).toEqual({ batches: [], problems: [expect.stringContaining(problem)] });
    await expect(undoBatch(batch, quiet)).rejects.toThrow(problem);
    expect(fs.readFileSync(file, 'utf8')).toBe(text);
  });
});

test.runIf(onWindows)('a file that another program holds keeps its one name', async () => {
  const { dir, at } = workspace({ 'a.txt': 'hello\n' });
  const { change } = await plan(dir);
  // libuv's UV_FS_O_EXLOCK shares the file with nobody.
  const held = fs.openSync(at('a.txt'), 0x10000000);
  const { problems } = await runBatch(change, quiet).finally(() => fs.closeSync(held));
  expect([problems.length, snapshot(dir)]).toEqual([1, { 'a.txt': 'hello\n' }]);
});

test('whatever the names, no content is lost and undo restores them all', async () => {
  const notOnWindows = onWindows ? [] : ['A', '.', '\n', '\xff'];
  const name = fc
    .array(fc.constantFrom('a', '.b', '\xc3\xa9', '=0', HELLO, ...notOnWindows), {
      minLength: 1,
      maxLength: 4,
    })
    .map((parts) => parts.join(''))
    .filter((text) => !/^\.\.?$/.test(text));
  const files = fc.dictionary(name, fc.constantFrom('hello\n', '', 'x', 'y'), { maxKeys: 8 });
  const naming = fc.constantFrom(
    { style: 'insert' },
    { style: 'replace' },
    { style: 'tag', length: 1 },
  );
  await fc.assert(
    fc.asyncProperty(files, naming, async (contents, naming) => {
      const { dir } = workspace();
      for (const [file, content] of Object.entries(contents)) {
        fs.writeFileSync(Buffer.from(`${dir}/${file}`, 'latin1'), content);
      }
      const { rows, batch } = await rename(dir, { naming });
      expect(rows.filter(({ status }) => status === 'failed')).toEqual([]);
      expect(Object.values(snapshot(dir)).sort()).toEqual(Object.values(contents).sort());
      if (batch) await undoBatch(batch, quiet);
      expect(snapshot(dir)).toEqual(contents);
    }),
    { numRuns: 40 },
  );
});

test('kill -9 in the middle of a batch or its undo loses nothing', async () => {
  expect(await killRounds({ kills: 6, seed: 1 })).toMatchObject({
    kills: 6,
    lost: 0,
    notRestored: 0,
  });
});
