import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { HELLO, privateHome, snapshot } from '../app/tools/files/support';
import { sysdeck, SYSDECK } from '../support/cli';
import { lacks, localPaths, scratch } from '../support/files';

function shell(files = {}) {
  const { dir, at } = scratch(files);
  const env = privateHome();
  const run = (...args) => sysdeck(args, { cwd: dir, env });
  const pipe = (input, ...args) => sysdeck(args, { cwd: dir, env, input });
  return { dir, at, env, run, pipe };
}

describe('hashname', () => {
  test('previews, renames, checks and undoes', async () => {
    const { dir, at, run } = shell({ 'a.tar.gz': 'hello\n', '.bashrc': '' });
    const before = snapshot(dir);
    const stdout = `a.tar.gz -> a.tar.${HELLO}.gz\n.bashrc -> .bashrc.m0jz069jxj1tj\n`;
    expect(await run('rnm-hash', '-p', 'a.tar.gz', '.bashrc')).toMatchObject({ status: 0, stdout });
    expect(snapshot(dir)).toEqual(before);
    expect(await run('hashname', 'a.tar.gz', '.bashrc')).toMatchObject({ status: 0, stdout });
    fs.writeFileSync(at('.bashrc.m0jz069jxj1tj'), 'edited');
    expect(await run('hashname', '--check', '-R', '.')).toMatchObject({
      status: 1,
      stdout: `.bashrc.m0jz069jxj1tj: FAILED\na.tar.${HELLO}.gz: OK\n`,
    });
    expect((await run('hashname', '--history')).stdout).toContain(`2 files in ${dir}`);
    expect((await run('hashname', '--undo')).status).toBe(0);
    expect(snapshot(dir)).toEqual({ ...before, '.bashrc': 'edited' });
    expect((await run('hashname', '--undo')).stderr).toBe('sysdeck: there is nothing to undo\n');
  });

  test.each([
    [['-t'], 'h.=rwsq.txt'],
    [['-T', '2'], 'h.=rw.txt'],
    [['-r', '-d', 'out'], `out/${HELLO}.txt`],
    [['--algo', 'sha256', '--template', '{hash:8}.{ext}'], '5891b5b5.txt'],
  ])('%j gives %s', async (flags, name) => {
    const { at, run } = shell({ 'h.txt': 'hello\n', 'out/.keep': '' });
    const { files } = JSON.parse((await run('hashname', '--json', ...flags, 'h.txt')).stdout);
    expect(files).toMatchObject([{ status: 'rename', to: at(name) }]);
    expect(fs.readFileSync(at(name), 'utf8')).toBe('hello\n');
  });

  test('goes on past what it cannot rename, and fails', async () => {
    const { run } = shell({ a: 'hello\n', 'sub/b': '' });
    expect(await run('hashname', 'gone', 'sub', 'a')).toMatchObject({
      status: 1,
      stdout: `a -> a.${HELLO}\n`,
      stderr:
        'sysdeck: gone: no such file or directory\nsysdeck: sub: is a folder; -R enters folders\n',
    });
    expect((await run('hashname', '-d', 'nowhere', 'sub/b')).status).toBe(2);
  });

  test.runIf(process.platform === 'linux')('takes arguments that are not UTF-8', () => {
    const { dir, env } = shell();
    for (const name of ['\xfe\n', '\xff\n'])
      fs.writeFileSync(Buffer.from(`${dir}/${name}`, 'latin1'), 'hello\n');
    const options = { cwd: dir, env: { ...process.env, ...env }, encoding: 'utf8' };
    const stdout = execFileSync(
      'sh',
      ['-c', '"$0" "$1" hashname *', process.execPath, SYSDECK],
      options,
    );
    expect(stdout).toBe(`\\xfe\\n -> \\xfe\\n.${HELLO}\n\\xff\\n -> \\xff\\n.${HELLO}\n`);
    expect(Object.keys(snapshot(dir))).toEqual([`\xfe\n.${HELLO}`, `\xff\n.${HELLO}`]);
  });
});

test('dupes lists, trashes all but the chosen copy, and undoes', async () => {
  const { dir, at, run } = shell({ 'a/x': '1', 'b/x': '1', c: '2' });
  const listed = await run('dupes', '--keep', 'first');
  expect(listed.stdout).toBe(`1 each\n  keep  ${at('a/x')}\n  extra ${at('b/x')}\n\n`);
  expect((await run('dupes', '--trash', '--keep-path', 'b', '.')).status).toBe(0);
  expect(Object.keys(snapshot(dir))).toEqual(['b/x', 'c']);
  expect((await run('hashname', '--undo')).status).toBe(1);
  await run('dupes', '--undo');
  expect(Object.keys(snapshot(dir))).toEqual(['a/x', 'b/x', 'c']);
});

test('du lists a folder, and saved output from stdin', async () => {
  const { run, pipe } = shell({ 'sub/big': Buffer.alloc(3000), small: 'x' });
  expect((await run('du', '-b', '--largest', '1')).stdout).toBe(localPaths('3000\t./sub/big\n'));
  expect((await pipe('2048\t./a\n10\t./b\n5000\t.\n', 'du', '-')).stdout).toBe(
    '10\t./b\n2.0K\t./a\n4.9K\t.\n',
  );
});

test.skipIf(lacks('sha256sum'))("checksum and sha256sum read each other's lists", async () => {
  const { dir, at, run } = shell({ 'a\\b\nc': '1', plain: 'hello\n' });
  const gnu = (...args) => execFileSync('sha256sum', args, { cwd: dir, encoding: 'utf8' });
  expect((await run('checksum', 'a\\b\nc', 'plain')).stdout).toBe(gnu('a\\b\nc', 'plain'));
  await run('checksum', '--bsd', '-o', 'SUMS', '.');
  expect(fs.readFileSync(at('SUMS'), 'utf8')).toBe(gnu('--tag', 'a\\b\nc', 'plain'));
  const md5 = 'b1946ac92492d2347c6235b4d2611184';
  expect(await run('checksum', md5, 'plain')).toMatchObject({ status: 0, stdout: 'plain: OK\n' });
  fs.writeFileSync(at('plain'), 'tampered');
  expect(await run('checksum', '-c', 'SUMS')).toMatchObject({
    status: 1,
    stdout: 'a\\b\\nc: OK\nplain: FAILED\n',
  });
});

describe('repr', () => {
  test.each([
    [[], '\\ufeffé\\t\\r\\n\nend\n'],
    [['-an'], '\\ufeff\\xe9\\t\nend\n'],
    [['-b'], '\\xef\\xbb\\xbf\\xc3\\xa9\\t\\r\\n\nend\n'],
    [['-s'], '-: utf-8 with BOM, 1 CRLF, no final newline, 1 with trailing space\n'],
    [['-c', '+t'], 'é\nend\n'],
  ])('%j', async (flags, stdout) => {
    expect(await shell().pipe('\uFEFFé\t\r\nend', 'repr', ...flags)).toMatchObject({
      status: 0,
      stdout,
    });
  });

  test('-x replaces a byte that otherwise stops it', async () => {
    const { run } = shell({ f: Buffer.concat([Buffer.from('éé\n'), Buffer.of(0xff)]) });
    expect((await run('repr', 'f')).stderr).toContain('f: line 2 is not UTF-8');
    expect((await run('repr', '-x', 'f')).stdout).toBe('éé\\n\n\uFFFD\n');
  });

  test('converts in place below a path that is not UTF-8, and undoes', async () => {
    const { dir, run } = shell();
    const at = (name) => Buffer.from(`${dir}/${name}`, 'latin1');
    fs.mkdirSync(at('d\xff'));
    fs.writeFileSync(at('d\xff/caf\xe9'), 'a\n');
    fs.symlinkSync(at('d\xff/caf\xe9'), at('link'));
    await run('repr', '-c', 'utf-8+ri', 'link');
    expect(snapshot(dir)).toEqual({ 'd\xff/caf\xe9': 'a\r\n' });
    await run('pysed', '-b', 'a', 'b', '--in', '.');
    expect(snapshot(dir)).toEqual({ 'd\xff/caf\xe9': 'b\r\n' });
    await run('pysed', '--undo');
    await run('repr', '--undo');
    expect(snapshot(dir)).toEqual({ 'd\xff/caf\xe9': 'a\n' });
  });

  test('an undo refuses old content that is damaged', async () => {
    const { dir, env, run } = shell({ f: 'a\n' });
    const { batch } = JSON.parse((await run('pysed', '--json', '-b', 'a', 'b', 'f')).stdout);
    const backup = localPaths(`${env.SYSDECK_HOME}/files/history/${batch}/0.old`);
    fs.truncateSync(backup, 1);
    expect((await run('pysed', '--undo')).stderr).toContain(`${backup}, is damaged`);
    expect(snapshot(dir)).toEqual({ f: 'b\n' });
  });

  test('converts in place, refuses to lose a character, and undoes', async () => {
    const { at, run } = shell({ f: 'да\n' });
    await run('repr', '-c', 'utf-8-sig+ri', 'f');
    expect(await run('repr', '-c', 'ascii+i', 'f')).toMatchObject({ status: 1 });
    expect(fs.readFileSync(at('f'), 'utf8')).toBe('\uFEFFда\r\n');
    await run('repr', '--undo');
    expect(fs.readFileSync(at('f'), 'utf8')).toBe('да\n');
  });
});

describe('pysed', () => {
  test('filters stdin through pairs, as often as asked', async () => {
    const { pipe } = shell();
    expect((await pipe('aaaa b\r\n', 'pysed', '-i', '5', 'aa', 'a', 'b', 'c')).stdout).toBe(
      'a c\r\n',
    );
    expect((await pipe('', 'pysed', '(', 'x')).status).toBe(2);
  });

  test('shows a diff, writes only with -b, and undoes', async () => {
    const { dir, run } = shell({ 'sub/a': 'old\n', b: 'other\n' });
    const stdout = localPaths('--- sub/a\n+++ sub/a\n@@ -1,1 +1,1 @@\n-old\n+new\n');
    expect((await run('pysed', 'old', 'new', 'sub/a')).stdout).toBe('new\n');
    expect(await run('pysed', 'old', 'new', '--in', '.')).toMatchObject({ stdout });
    expect(snapshot(dir)['sub/a']).toBe('old\n');
    expect(await run('pysed', '-b', '-f', 'old', '-t', 'new', '.')).toMatchObject({ stdout });
    expect(snapshot(dir)['sub/a']).toBe('new\n');
    await run('pysed', '--undo');
    expect(snapshot(dir)['sub/a']).toBe('old\n');
  });
});
