import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { startSysdeck, sysdeck } from '../support/cli';
import { localPaths, scratch } from '../support/files';

test('yaml-to-pretty-json goes both ways', async () => {
  const input = "b: 12345678901234567890123\na:\n  - 'no'\n";
  const { stdout } = await sysdeck(['yaml-to-pretty-json'], { input });
  expect(stdout).toBe('{\n  "b": 12345678901234567890123,\n  "a": [\n    "no"\n  ]\n}\n');
  expect((await sysdeck(['yaml-to-pretty-json', '-r'], { input: stdout })).stdout).toBe(input);
  expect((await sysdeck(['yaml-to-pretty-json', '-S'], { input })).stdout).toMatch(/^\{\n {2}"a"/);
});

describe('yaml-flatten', () => {
  test('sorts keys, and keeps each value on one line of at most 100', async () => {
    const input = `z: {b.c: [1, true], a: "x\\ny"}\ne: {}\nl: ${'😀'.repeat(101)}\n---\nk: v`;
    expect((await sysdeck(['yaml-flatten'], { input })).stdout).toBe(
      `e:\nl: ${'😀'.repeat(100)}...\nz.a: "x\\ny"\nz.b_c.0: 1\nz.b_c.1: true\n\n---\n\nk: v\n`,
    );
  });

  test('takes -u, -t and -c', async () => {
    const { at } = scratch({ 'a.yaml': 'b: abcdef\na: abc' });
    await sysdeck(['yaml-flatten', '-u', '-t', '3', '-c', at('a.yaml')]);
    expect(fs.readFileSync(at('a.flat'), 'utf8')).toBe('b: abc...\na: abc\n');
  });
});

describe('yaml-diff', () => {
  const files = {
    'a/App.yml': 'port: 80\ntags: [x, y]',
    'b/app.yaml': 'tags:\n- y\n- x\nport: 80',
    'a/db.yaml': 'size: 1',
    'b/db.yaml': 'size: 2',
    'b/new.yaml': 'a: 1',
    'bad.yaml': 'a: [',
  };
  const diff = (...args) => sysdeck(['yaml-diff', ...args], { cwd: scratch(files).dir });

  test('exits as diff does', async () => {
    expect(await diff('-s', 'a/App.yml', 'b/app.yaml')).toMatchObject({ status: 0, stdout: '' });
    expect((await diff('a/App.yml', 'b/app.yaml')).status).toBe(1);
    expect(await diff('a/App.yml', 'bad.yaml')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('bad.yaml: line'),
    });
  });

  test('compares folders', async () => {
    expect((await diff('-s', 'a', 'b')).stdout).toBe(
      localPaths('--- a/db.yaml\n+++ b/db.yaml\n- .size: 1\n+ .size: 2\nOnly in B: b/new.yaml\n'),
    );
    expect(JSON.parse((await diff('-s', '-n', '1', '--json', 'a', 'b')).stdout).changes).toEqual([
      { path: '.size', before: 1, after: 2 },
    ]);
  });

  test('reformats without changing what any reader sees', async () => {
    const input = `z: &z {mode: 0644, b: yes, c: "yes", d: "text"}\na: [*z, !Ref x]\n`;
    const block = (indent) => `b: yes\n${indent}c: 'yes'\n${indent}d: text\n${indent}mode: 0644\n`;
    expect((await sysdeck(['yaml-diff', '-f', '-'], { input })).stdout).toBe(
      `a:\n  - ${block('    ')}  - !Ref x\nz:\n  ${block('  ')}`,
    );
  });
});

describe('ff-mozlz4', () => {
  test('finds the direction from stdin', async () => {
    const { bytes } = await sysdeck(['ff-mozlz4'], { input: '{"a":1}' });
    expect(bytes.toString('latin1')).toBe('mozLz40\0\x07\0\0\0\x70{"a":1}');
    expect((await sysdeck(['ff-mozlz4'], { input: bytes })).stdout).toBe('{"a":1}');
    expect((await sysdeck(['jq', '.a'], { input: bytes })).stdout).toBe('1\n');
  });

  test('replaces a file by its other form, which stays as private', async () => {
    const { dir, at } = scratch({ 's.json': '[1]' });
    fs.chmodSync(at('s.json'), 0o600);
    const { mode } = fs.statSync(at('s.json'));
    await sysdeck(['ff-mozlz4', at('s.json')]);
    expect(fs.readdirSync(dir)).toEqual(['s.json.mozlz4']);
    fs.copyFileSync(at('s.json.mozlz4'), at('r.jsonlz4'));
    await sysdeck(['ff-mozlz4', at('s.json.mozlz4')]);
    await sysdeck(['ff-mozlz4', at('r.jsonlz4')]);
    expect(fs.readdirSync(dir)).toEqual(['r.json', 'r.jsonlz4', 's.json']);
    expect(fs.readFileSync(at('s.json'), 'utf8')).toBe('[1]');
    expect(fs.statSync(at('s.json')).mode).toBe(mode);
  });

  test('loses nothing to a file in the way, or to a damaged one', async () => {
    const { dir, at } = scratch({ a: 'new', 'a.mozlz4': 'mozLz40\0old' });
    expect((await sysdeck(['ff-mozlz4', at('a')])).stderr).toContain('--force');
    expect((await sysdeck(['ff-mozlz4', '-f', at('a.mozlz4')])).stderr).toContain('damaged');
    expect(fs.readdirSync(dir).map((name) => fs.readFileSync(at(name), 'utf8'))).toEqual([
      'new',
      'mozLz40\0old',
    ]);
  });
});

describe('json-log', () => {
  const records = (stdout) =>
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
  const messages = (stdout) => records(stdout).map(({ level, message }) => `${level} ${message}`);
  const node = (script) => ['json-log', '--', process.execPath, '-e', script];

  test('wraps stdin, to its last line', async () => {
    const { stdout } = await sysdeck(['json-log'], { input: 'a "q"\r\n\né\tlast' });
    expect(messages(stdout)).toEqual(['INFO a "q"', 'INFO ', 'INFO é\tlast']);
    expect(stdout).toMatch(
      /^\{"@timestamp":"\d{4}-\d\d-\d\dT[\d:]{8}\.\d{3}Z","level":"INFO","message"/,
    );
  });

  test("wraps a command's two streams, and gives its status", async () => {
    const script = `process.stdout.write('é\\n'.repeat(1e5) + 'end'); process.stderr.write('bad'); process.exitCode = 3`;
    const { stdout, status } = await sysdeck(node(script));
    expect(status).toBe(3);
    const all = messages(stdout);
    expect(all).toHaveLength(100_002);
    expect(all.filter((line) => line !== 'INFO é').sort()).toEqual(['ERROR bad', 'INFO end']);
  });

  test('passes a signal on, and keeps the last words', async () => {
    const script = `process.on('SIGTERM', () => process.stdout.write('bye', () => process.exit(9))); console.log('up'); setInterval(() => {}, 1e3)`;
    const running = startSysdeck(node(script));
    await expect.poll(running.stdout).toContain('up');
    running.child.kill();
    expect(await running.status).toBe(9);
    expect(messages(running.stdout())).toEqual(['INFO up', 'INFO bye']);
  });

  test('keeps an unfinished line of stdin when it is stopped', async () => {
    const running = startSysdeck(['json-log']);
    running.child.stdin.write('one\ntw');
    await expect.poll(running.stdout).toContain('one');
    running.child.kill();
    await running.status;
    expect(messages(running.stdout())).toEqual(['INFO one', 'INFO tw']);
  });

  test('says when the command does not exist', async () => {
    expect(await sysdeck(['json-log', '--', 'no-such-program'])).toMatchObject({
      status: 127,
      stderr: expect.stringMatching(/^sysdeck: no-such-program: command not found(;.*)?\n$/),
    });
  });
});

test('yaml-to-pretty-json takes several files, and -c writes beside them, all or none', async () => {
  const { dir, at } = scratch({ 'a.yaml': 'a: 1', 'b.yml': '[]', 'b.json': 'old', 'bad.yml': '[' });
  const home = scratch().dir;
  const run = (...args) => sysdeck(['yaml-to-pretty-json', ...args], { cwd: dir, home });
  const written = () =>
    ['a.json', 'b.json'].map(
      (name) => fs.existsSync(at(name)) && fs.readFileSync(at(name), 'utf8'),
    );
  expect((await run('a.yaml', 'b.yml')).stdout).toBe('{\n  "a": 1\n}\n[]\n');
  expect((await run('-r', 'a.yaml', 'a.yaml')).stdout).toBe('a: 1\n---\na: 1\n');
  for (const args of [[], ['b.json'], ['a.yaml', 'bad.yml']])
    expect((await run('-c', ...args)).status).not.toBe(0);
  expect(written()).toEqual([false, 'old']);
  expect(await run('-c', 'a.yaml', 'b.yml')).toMatchObject({ status: 0, stdout: '' });
  expect(written()).toEqual(['{\n  "a": 1\n}\n', '[]\n']);
  await run('--undo');
  expect(written()).toEqual([false, 'old']);
});
