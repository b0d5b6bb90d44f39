import fs from 'node:fs';
import { expect, test } from 'vitest';
import { privateHome, snapshot } from '../app/tools/files/support';
import { sysdeck } from '../support/cli';
import { scratch } from '../support/files';

function folder(...names) {
  const files = Object.fromEntries(names.map((name) => [name, `${names.indexOf(name)}`]));
  const { dir, at } = scratch(files);
  const env = privateHome();
  return { dir, at, files, run: (...args) => sysdeck(args, { cwd: dir, env }) };
}

test('rename previews, shifts a series with -x, and undoes it', async () => {
  const { dir, files, run } = folder('1.txt', '2.txt');
  const args = ['rename', '-r', '{n}', '--start', '2'];
  expect(await run(...args)).toMatchObject({
    status: 0,
    stdout: '1.txt -> 2.txt\n2.txt -> 3.txt\n',
  });
  expect(snapshot(dir)).toEqual(files);
  await run(...args, '-x');
  expect(snapshot(dir)).toEqual({ '2.txt': '0', '3.txt': '1' });
  expect((await run('rename', '--undo')).status).toBe(0);
  expect(snapshot(dir)).toEqual(files);
});

test('one clash stops a whole batch, unless -F numbers it', async () => {
  const { dir, files, run } = folder('a b', 'a_b', 'c d');
  for (const args of [
    ['rename', '-x', ' ', '_'],
    ['rnm-simple', 'c d', 'a b'],
  ]) {
    const { status, stderr } = await run(...args);
    expect([status, snapshot(dir)]).toEqual([1, files]);
    expect(stderr).toContain('nothing was renamed, as 1 new name is taken');
  }
  await run('rename', '-xF', ' ', '_');
  expect(snapshot(dir)).toEqual({ a_b: '1', 'a_b (2)': '0', c_d: '2' });
});

test('rnm-simple changes only the last part of each path, in silence', async () => {
  const { dir, run } = folder('é 1/ü 2', 'é 1/other 3');
  expect((await run('rnm-simple', '-n', 'é 1/ü 2')).stdout).toBe('ü 2 -> u_2\n');
  expect(await run('rnm-simple', 'é 1/', 'é 1/ü 2')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
  expect(snapshot(dir)).toEqual({ 'e_1/u_2': '0', 'e_1/other 3': '1' });
});

test('rnm-trunc lists, then shortens children before parents and numbers what is taken', async () => {
  const long = 'x'.repeat(60);
  const { dir, files, run } = folder(`${long}/${long}1.txt`, `${long}/${long}2.txt`);
  expect((await run('rnm-trunc', '-l', '49', '.')).status).toBe(2);
  expect((await run('rnm-trunc', '-l', '50', '.')).stdout.split('\n')).toHaveLength(4);
  expect(snapshot(dir)).toEqual(files);
  expect(await run('rnm-trunc', '-qxl', '50', '.')).toMatchObject({ stdout: '', stderr: '' });
  const cut = (length) => `${'x'.repeat(length)}…`;
  expect(fs.readdirSync(`${dir}/${cut(47)}`)).toEqual(
    [`${cut(40)}.txt.01`, `${cut(43)}.txt`].sort(),
  );
  await run('rnm-trunc', '--undo');
  expect(snapshot(dir)).toEqual(files);
});

test('a runaway regex ends rename and pysed at the first file', async () => {
  const slow = `${'a'.repeat(60)}!`;
  const { at, run } = folder(slow, 'one', 'two');
  for (const name of ['one', 'two']) fs.writeFileSync(at(name), slow);
  const runs = [
    run('rename', '(a+)+$', 'x'),
    run('pysed', '(a+)+$', 'x', '--in', '.'),
    run('pysed', '(a+)+$', 'x', 'one'),
  ];
  for (const { status, stderr } of await Promise.all(runs)) {
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^.*the regex was stopped.*\n$/)]);
  }
});

test('repr +j indents lines of JSON, and changes nothing but white space', async () => {
  const input = 'plain\n{"id":12345678901234567890,"a":[1.50,{}],"s":"x\\",:[y"}\n{broken\n';
  const { stdout } = await sysdeck(['repr', '-c', '+j'], { input });
  expect(stdout).toBe(
    'plain\n{\n  "id": 12345678901234567890,\n  "a": [\n    1.50,\n    {}\n  ],\n  "s": "x\\",:[y"\n}\n{broken\n',
  );
});

test.each([
  ['commas', '"a,1",b\nb,"a,1"\né,sub/ü\n'],
  [
    'Excel',
    Buffer.from('sep=;\r\nPlan;\r\nOld;New\r\na,1;b\r\n;\r\nb;a,1\r\né;sub/ü\r\n', 'latin1'),
  ],
  ['UTF-16', Buffer.from('\uFEFFa,1\tb\r\nb\ta,1\r\ne\u0301 \t sub/ü\r\n', 'utf16le')],
])('rename swaps and moves as a table with %s says', async (_, table) => {
  const { dir, at, run } = folder('a,1', 'b', 'é');
  expect((await run('rename', '-x', '--csv', scratch({ table }).at('table'), dir)).status).toBe(0);
  expect(['a,1', 'b', 'sub/ü'].map((name) => fs.readFileSync(at(name), 'utf8'))).toEqual([
    '1',
    '0',
    '2',
  ]);
});
