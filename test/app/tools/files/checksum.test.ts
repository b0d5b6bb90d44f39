import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatLine, parseList, parsePasted } from '../../../../app/tools/files/checksum/list';
import { saveSums } from '../../../../app/tools/files/checksum/save';
import { checksums } from '../../../../app/tools/files/checksum/sums';
import { undoBatch } from '../../../../app/platform/journal/history';
import { quiet, snapshot, workspace } from './support';

const MD5 = 'b1946ac92492d2347c6235b4d2611184';
const SHA256 = '5891b5b522d5df086d0ff0b110fbd9d21bb4fc7163af34d08286a2e846f6be03';
const BLAKE3_OF_NOTHING = 'af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262';
const verify = async (list) => (await checksums({ mode: 'verify', list }, quiet)).rows;

test.each([
  ['GNU', `${SHA256}  café (1).txt\n`],
  ['GNU binary', `${SHA256.toUpperCase()} *./café (1).txt`],
  ['BSD', `SHA256 (café (1).txt) = ${SHA256}\n`],
  ['OpenSSL', `SHA2-256(café (1).txt)= ${SHA256}\n`],
  ['titled', `Release 2.4\n\n# sums\n${MD5}  café (1).txt  \n`],
  ['UTF-16', Buffer.from(`\uFEFF${SHA256}  café (1).txt\r\n`, 'utf16le')],
  ['code page', Buffer.from(`${SHA256}  café (1).txt\r\n`, 'latin1')],
  [
    'signed',
    `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n${SHA256}  café (1).txt\n-----BEGIN PGP SIGNATURE-----\n${MD5}\n`,
  ],
])('verifies a %s list', async (_, content) => {
  const { at } = workspace({ SUMS: content, 'café (1).txt': 'hello\n' });
  expect(await verify(at('SUMS'))).toMatchObject([{ status: 'match', path: at('café (1).txt') }]);
});

test('tells matching, differing, missing and unreadable apart', async () => {
  const SUMS = `${MD5}  good\n${MD5}  bad\n${MD5}  gone\n${MD5}  sub\n${BLAKE3_OF_NOTHING}  bad\n${MD5.slice(1)}  cut\n`;
  const { at } = workspace({ SUMS, good: 'hello\n', bad: '', 'sub/x': '' });
  const { rows, unreadLines } = await checksums({ mode: 'verify', list: at('SUMS') }, quiet);
  expect(rows.map(({ status }) => status)).toEqual([
    'match',
    'mismatch',
    'missing',
    'failed',
    'match',
  ]);
  expect([rows[4].algorithm, unreadLines]).toEqual(['blake3', [6]]);
});

test('a file that holds a digest alone is about its namesake', async () => {
  const { at } = workspace({ 'a.iso': 'hello\n', 'a.iso.sha256': `${SHA256}\n` });
  expect(await verify(at('a.iso.sha256'))).toMatchObject([{ label: 'a.iso', status: 'match' }]);
});

test.each([
  [` ${MD5.toUpperCase()}\n`, ['md5']],
  [MD5.replace(/..(?!$)/g, '$& '), ['md5']],
  [SHA256, ['sha256', 'blake3']],
  [`SHA-256: ${SHA256}`, ['sha256']],
  [`${MD5}  image.iso`, ['md5']],
])('the algorithm of %j is among %j', (pasted, algorithms) => {
  expect(parsePasted(pasted).algorithms).toEqual(algorithms);
});

test('a digest that was cut short is refused with its length', () => {
  expect(() => parsePasted(SHA256.slice(2))).toThrow('this has 62');
});

test('any name survives a list', () => {
  const name = fc
    .stringMatching(/^[a*\\\n\r ()=#]{0,8}[a\\\n)]$/)
    .filter((text) => text.trim() !== '');
  fc.assert(
    fc.property(name, fc.boolean(), (name, bsd) => {
      expect(parseList(formatLine(name, MD5, 'md5', bsd)).entries).toMatchObject([{ name }]);
    }),
    { numRuns: 500 },
  );
});

test('a written list leaves itself out, and undo brings the old one back', async () => {
  const { dir, at } = workspace({ 'sub/a': 'hello\n', SUMS: 'old' });
  const { rows } = await checksums({ mode: 'compute', paths: [dir], algorithm: 'md5' }, quiet);
  const { batch } = await saveSums(rows, at('SUMS'), false, quiet);
  expect(snapshot(dir).SUMS).toBe(`${MD5}  sub/a\n`);
  await undoBatch(batch, quiet);
  expect(snapshot(dir).SUMS).toBe('old');
});
