import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadTransliteration } from '../../../../app/tools/files/safe-names/ascii';
import { simplify } from '../../../../app/tools/files/safe-names/simple';
import { truncate } from '../../../../app/tools/files/safe-names/truncate';

const toAscii = await loadTransliteration();

test.each([
  ['Größe: <1> #2?.txt', 'Grosse-__(1)_N2_.txt'],
  ['Привет, мир!.mp3', 'Privet_mir-.mp3'],
  ['..it\'s "a|b";c*d\\e...', '_its_-a-b-_c_d_e_'],
  ['a\tb\nc  ', 'abc'],
  ['cafe\u0301 caf\udce9', 'cafe_cafe'],
])('%j is simplified to %s', (name, simple) => {
  expect(simplify(toAscii(name))).toBe(simple);
});

test('long names that differ only past the cut stay apart, and are cut once', () => {
  const [one, other] = ['1', '2'].map((end) => simplify(`${'x'.repeat(120)}${end}.backup`));
  expect(one).toMatch(/^x{90}\.\w{4}\.backup$/);
  expect(other).not.toBe(one);
  expect(simplify(one)).toBe(one);
});

test.each([
  [`${'é'.repeat(40)}.tar.gz`, false, `${'é'.repeat(20)}….tar.gz`],
  [`${'é'.repeat(40)}.tar.gz`, true, `${'é'.repeat(23)}…`],
  [`Dr. ${'a'.repeat(60)}.pdf`, false, `Dr. ${'a'.repeat(39)}….pdf`],
  [`a.${'b'.repeat(60)}`, false, `a.${'b'.repeat(45)}…`],
])('%s is cut to 50 bytes (suffixes ignored: %s)', (name, ignoreSuffixes, cut) => {
  expect(truncate(name, 50, ignoreSuffixes)).toBe(cut);
});

test('any name becomes safe, and fits its limit in whole characters', () => {
  const unit = fc.oneof(
    fc.constantFrom('.', ' ', '／', '😀'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.string({ unit, size: 'medium' }), fc.boolean(), (name, ignoreSuffixes) => {
      expect(simplify(toAscii(name))).toMatch(/^[^\\/?*;:<>|!"#',\s\p{Cc}\P{ASCII}]*$/u);
      const cut = truncate(name, 50, ignoreSuffixes);
      expect(Buffer.byteLength(cut)).toBeLessThanOrEqual(50);
      expect(Buffer.from(cut).toString()).toBe(cut);
    }),
  );
});
