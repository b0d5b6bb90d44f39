import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { undoBatch } from '../../../../app/platform/journal/history';
import { applyRewrite, planRewrite } from '../../../../app/tools/files/rewrite/plan';
import { compileRecipe } from '../../../../app/tools/files/rewrite/recipe';
import { decode } from '../../../../app/tools/files/text/codec';
import { escapeLine } from '../../../../app/tools/files/text/escape';
import { factsOf } from '../../../../app/tools/files/text/facts';
import { lacks } from '../../../support/files';
import { quiet, snapshot, workspace } from './support';

const latin1 = (text) => Buffer.from(text, 'latin1');
const conversion = (options) => ({ kind: 'convert', lineEnds: 'keep', trim: false, ...options });
const substitution = (regex, replacement, options) => ({
  kind: 'replace',
  pairs: [{ regex, replacement }],
  ignoreCase: false,
  multiline: false,
  ...options,
});
const rewrite = async (recipe, content) =>
  (await compileRecipe(recipe)(Buffer.from(content))).bytes;

test.skipIf(lacks('python3'))("lines are spelled as by Python's repr and ascii", () => {
  const unit = fc.constantFrom(
    ...'a \'"\\\t\r\n\0\x7f\x85\xa0\xadé\u200b\u2028\ufeff\ue000я😀\u{e0001}',
  );
  const lines = fc.sample(fc.string({ unit }), 300);
  const script =
    'import json,sys; print(json.dumps([[repr(s)[1:-1], ascii(s)[1:-1]] for s in json.load(sys.stdin.buffer)]))';
  const theirs = JSON.parse(
    execFileSync('python3', ['-c', script], { input: JSON.stringify(lines) }),
  );
  expect(lines.map((line) => [escapeLine(line, false), escapeLine(line, true)])).toEqual(theirs);
});

test('the facts of a file', async () => {
  const bytes = Buffer.from('\uFEFFone \r\ntwo\u200B\nthree\u202E', 'utf16le');
  expect(factsOf(await decode(bytes))).toMatchObject({
    encoding: 'utf-16le',
    bom: true,
    lineEnds: { lf: 1, crlf: 1, cr: 0 },
    finalNewline: false,
    trailingSpaceLines: 1,
    invisible: [
      { code: 'U+200B', firstLine: 2 },
      { name: 'text direction control', firstLine: 3 },
    ],
  });
});

describe('converting', () => {
  test.each([
    [{ to: 'utf-8-sig', lineEnds: 'crlf' }, 'a\nb\r\n', '\uFEFFa\r\nb\r\n'],
    [{ to: 'utf-8', lineEnds: 'lf' }, Buffer.from('\uFEFFé\r\n', 'utf16le'), 'é\n'],
    [{ from: 'utf-16', to: 'utf-8' }, iconv.encode('\uFEFFé\n', 'utf-16be'), 'é\n'],
    [{ from: 'cp1251', to: 'utf8' }, latin1('\xe4\xe0\n'), 'да\n'],
    [{ to: 'latin-1' }, 'é', latin1('é')],
    [{ lineEnds: 'lf' }, 'a\rb\r', 'a\nb\n'],
    [{ lineEnds: 'lf' }, '10%\r99%\r\n', '10%\r99%\n'],
    [{ from: 'utf-8', lineEnds: 'lf' }, latin1('\xff\r\n'), latin1('\xff\n')],
    [{ trim: true }, 'a \t\r\nb', 'a\r\nb\r\n'],
    [{ to: 'utf-8', replaceBroken: true }, latin1('a\xff\n'), 'a\uFFFD\n'],
  ])('%j of %j', async (options, before, after) => {
    expect(await rewrite(conversion(options), before)).toEqual(Buffer.from(after));
  });

  test.each([
    [{ to: 'windows-1252' }, 'ok\nда\n', 'line 2 has "д" (U+0434)'],
    [{ from: 'utf-8', to: 'utf-16' }, latin1('ok\n\xff\n'), 'line 2 has bytes that are not utf-8'],
    [{ from: 'cp1252', to: 'utf-8' }, latin1('\x81'), 'not cp1252'],
    [{ to: 'utf-8' }, latin1('\xff\xfea\0b'), 'not utf-16le'],
    [{ to: 'utf-8' }, latin1('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'), 'not a text file'],
    [{ to: 'klingon' }, 'a', 'unknown encoding'],
  ])('%j is refused for %j', async (options, content, message) => {
    await expect(rewrite(conversion(options), content)).rejects.toThrow(message);
  });

  test('a conversion is refused, or can be converted back', async () => {
    const target = fc.constantFrom('utf-16', 'utf-32be', 'cp1251', 'shift_jis', 'ascii');
    const text = fc.string({ unit: fc.constantFrom(...'a?\n\\¥éя日😀\uFFFD'), maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(text, target, async (text, to) => {
        const there = await rewrite(conversion({ from: 'utf-8', to }), text).catch(
          (error) => error,
        );
        if (there instanceof Error) expect(there.message).toContain('cannot hold');
        else expect(String(await rewrite(conversion({ from: to, to: 'utf-8' }), there))).toBe(text);
      }),
    );
  });
});

describe('replacing', () => {
  test.each([
    ['(a)(b)', String.raw`\2\g<1>0`, 'ab', 'ba0'],
    ['(?P<x>a)', String.raw`\g<x>$<x>$1$&\g<0>`, 'a', 'aaaaa'],
    ['a', String.raw`$HOME $1 $$ $' \$1 \\ \d`, 'a', String.raw`$HOME $1 $$ $' $1 \ \d`],
    ['$', ';', 'a\r\nb\nc', 'a;\r\nb;\nc;'],
    [',', String.raw`\n`, 'a,b\r\n', 'a\r\nb\r\n'],
    ['^.', '-', '\uFEFF😀a\n', '\uFEFF-a\n'],
    [String.raw`\-`, '+', 'a-b', 'a+b'],
  ])('%s by %s in %j', async (regex, replacement, before, after) => {
    expect(String(await rewrite(substitution(regex, replacement), before))).toBe(after);
  });

  test('a match may span the lines of a Windows file', async () => {
    const recipe = substitution(String.raw`a\nb`, String.raw`b\na`, { multiline: true });
    expect(String(await rewrite(recipe, 'a\r\nb\r\n'))).toBe('b\r\na\r\n');
  });

  test.each([
    ['UTF-16', (text) => iconv.encode(`\uFEFF${text}`, 'utf-16be')],
    ['a code page', latin1],
    [
      'UTF-8 with a broken byte',
      (text) => Buffer.concat([Buffer.from(`ééé${text}`), latin1('\xff')]),
    ],
  ])('%s stays as it is', async (_, save) => {
    expect(await rewrite(substitution('é old', 'è new'), save('café old\r\n'))).toEqual(
      save('cafè new\r\n'),
    );
  });

  test('a group that does not exist is refused', () => {
    expect(() => compileRecipe(substitution('a', String.raw`\1`))).toThrow('no such group');
  });
});

describe('in place', () => {
  const recipe = substitution('old', 'new');

  test('follows a named link, keeps the mode, skips binaries, and can be undone', async () => {
    const { dir, at } = workspace({ a: 'old', binary: 'old\0' });
    fs.chmodSync(at('a'), 0o750);
    fs.symlinkSync('a', at('link'));
    const { batch, done } = await applyRewrite(
      (await planRewrite([at('link'), dir], recipe, quiet)).change,
      quiet,
    );
    expect([done, snapshot(dir)]).toEqual([1, { a: 'new', binary: 'old\0' }]);
    expect(fs.statSync(at('link')).mode).toBe(0o100750);
    await undoBatch(batch, quiet);
    expect(snapshot(dir).a).toBe('old');
  });

  test('neither the change nor its undo overwrites an edit', async () => {
    const { dir, at } = workspace({ early: 'old', late: 'old' });
    const { change } = await planRewrite([dir], recipe, quiet);
    fs.writeFileSync(at('early'), 'old, edited');
    const { batch } = await applyRewrite(change, quiet);
    fs.appendFileSync(at('late'), ', edited');
    const [{ reason }] = (await undoBatch(batch, quiet)).problems;
    expect(snapshot(dir)).toEqual({ early: 'old, edited', late: 'new, edited' });
    expect(fs.readFileSync(reason.split('old content is in ')[1], 'utf8')).toBe('old');
  });

  test('a file past the limit is refused unread', async () => {
    const { at } = workspace({ huge: '' });
    fs.truncateSync(at('huge'), 2 ** 33);
    expect((await planRewrite([at('huge')], recipe, quiet)).rows[0].note).toContain('64 MiB');
  });
});
