// The automaton may only say what JavaScript's own regexes would.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Layout } from '../../../../app/logs/entries/layout';
import { LineSearch } from '../../../../app/logs/filter/lines/line-search';
import { Matcher } from '../../../../app/logs/filter/matcher';
import { entryText } from '../../../../app/logs/source/clean-text';
import { stripAnsi } from '../../../../app/platform/text/ansi';

const LAYOUT: Layout = { stamps: [], level: { kind: 'words' }, structure: 'text', rivals: [] };
const ATOMS = String.raw`a b ab ba A 1 _ - é 😀 . \. \d \D \w \W \s \S \n \r \t \x61 \u00e9 \/
  [ab] [^a] [^\s] [a-z1] [\d-] [\b] [^] [] [é-ü] [\x00-\xff] { } ] a{,2} \1 \k \cJ \0 \-`.split(
  /\s+/,
);
const REPEATS = ['', '', '', '', '*', '+', '?', '*?', '{2}', '{0}', '{1,2}', '{2,}'];
const PIECES = [
  ...['a', 'a', 'b', 'b', 'ab', 'A', '1', '_', '-', '.', ' ', '\t', '\n', '\r\n', '\r', '\0', '{'],
  ...['é', '😀', '\u2028', '\u00a0', '\x1b[1m', '\x1b', 'x'.repeat(40)],
].map((text) => Buffer.from(text));

const { choice } = fc.letrec((tie) => ({
  choice: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((all) => all.join('|')),
  sequence: fc.array(tie('piece'), { minLength: 1, maxLength: 4 }).map((all) => all.join('')),
  piece: fc.oneof(
    { maxDepth: 2 },
    {
      weight: 8,
      arbitrary: fc
        .tuple(fc.constantFrom(...ATOMS, ...ATOMS.slice(0, 4)), fc.constantFrom(...REPEATS))
        .map((parts) => parts.join('')),
    },
    { weight: 2, arbitrary: fc.constantFrom('^', '$', '\\b', '\\B', 'ab') },
    fc
      .tuple(
        fc.constantFrom('(', '(?:', '(?:', '(?!'),
        tie('choice'),
        fc.constantFrom('', '?', '{2}'),
      )
      .map(([open, inner, repeat]) => `${open}${inner})${repeat}`),
  ),
}));

function compiles({ source, flags }) {
  try {
    return new RegExp(source, flags) instanceof RegExp;
  } catch {
    return false;
  }
}

const regexes = fc
  .record({ kind: fc.constant('regex'), source: choice, flags: fc.constantFrom('m', 'mi', 'ms') })
  .filter(compiles);
const texts = fc
  .array(fc.constantFrom('a', 'B', ' ', 'É', '.', '\n'), { minLength: 1, maxLength: 3 })
  .map((parts) => ({ kind: 'text', text: parts.join('') }));
const bytesOf = (pieces) => Buffer.concat([...pieces, Buffer.from('\n')]);
const someOf = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map(bytesOf);
const entry = fc.oneof(someOf(PIECES.slice(0, 13)), someOf([...PIECES, Buffer.of(0xe9)]));
const IDLE = Buffer.from(`${'z'.repeat(1500)}\n`);

function plainly(term, bytes) {
  const text = stripAnsi(entryText(bytes, 0, bytes.length));
  if (term.kind === 'text') return text.toLowerCase().includes(term.text.toLowerCase());
  return new RegExp(term.source, term.flags).test(text);
}

function matched(term, entries) {
  const starts = new Uint32Array(entries.length + 1);
  for (const [at, { length }] of entries.entries()) starts[at + 1] = starts[at] + length;
  const [count, bytes] = [entries.length, Buffer.concat(entries)];
  const flags = new Uint8Array(count).fill(1);
  new Matcher([term], LAYOUT).narrow({ bytes, starts, count, levels: flags.slice() }, flags);
  return [...flags].map(Boolean);
}

test('a term passes the entries that JavaScript says it does', () => {
  const terms = fc.oneof({ weight: 6, arbitrary: regexes }, texts);
  const few = fc.array(entry, { minLength: 8, maxLength: 24 });
  fc.assert(
    fc.property(terms, fc.boolean(), few, fc.nat(9), (condition, negated, some, shape) => {
      const term = { ...condition, negated };
      // Among idle lines a literal is rare, and many entries fill every lane.
      const idle = term.kind === 'text' || !/[.\]DSWw]/.test(term.source);
      const spaced = shape < 5 && idle ? some.flatMap((one) => [one, IDLE]) : some;
      const entries = shape === 9 ? Array(300).fill(some).flat() : spaced;
      const unended = [...entries, Buffer.from('ab')];
      const right = new Map([...new Set(unended)].map((one) => [one, plainly(term, one)]));
      expect(matched(term, unended)).toEqual(unended.map((one) => right.get(one) !== negated));
    }),
    { numRuns: 800 },
  );
});

test('a match may start on the line before its rare literal', () => {
  const term = { kind: 'regex', source: 'a\\s+rare', flags: 'm', negated: false };
  const entries = [
    IDLE,
    Buffer.from('a\n rare\n'),
    Buffer.from('a\n'),
    Buffer.from('rare\n'),
    IDLE,
  ];
  expect(matched(term, entries)).toEqual([false, true, false, false, false]);
});

test.each([
  ['INFO.*(block|task)', true],
  [String.raw`\d+\.\d+\.\d+\.\d+:\d+`, true],
  [String.raw`^(?<ip>(?:\d{1,3}\.){3}\d{1,3})\b`, true],
  ['(?<=a)b', false],
  [String.raw`(a)\1`, false],
  ['a.{40}b', false],
  ['a{1000000000}', false],
  ['(?:){1000000000}a', false],
])('whether /%s/ has an automaton: %s', (source, has) => {
  const search = LineSearch.for({ kind: 'regex', source, flags: 'm', negated: false });
  expect(search !== undefined).toBe(has);
});
