import { describe, expect, test } from 'vitest';
import { chooser, compare, lacksJinja2, ours } from './support';

const COUNT = 3000 * Number(process.env.SCALE ?? 1);
const template = '{{ [conf] }}';
const { below, pick } = chooser();

const PLAIN = String.raw`a¦two words¦yes¦0644¦1.5¦~¦-x¦a:b¦a#b¦http://h/p?q=1¦é😀¦a, b¦a [0]¦x {{ y }}¦it's¦1:30¦a  b¦::1¦---x`;
const QUOTED = String.raw`""¦'it''s'¦"a\tb\u00e9\\"¦"{{ x }}"¦'a: b # c'¦"a␤b"¦'a ␤␤  b'¦"a\␤  \ b"¦"a \␤␤ b"¦' x '¦"]"`;
const BLOCK_LINES = [
  'text',
  'more text',
  '',
  '  deeper',
  '# no comment',
  'a: b',
  ' ',
  '\ttab',
  'end ',
];
const choice = (list) => pick(list.split('¦'));
const some = (most, make) => Array.from({ length: 1 + below(most) }, (_, index) => make(index));

function generator() {
  const anchors = [];
  const comment = () => pick(['', '', '', '', ' ', ' # note', '\n', '\n# note', '\n      # note']);
  const key = (index) =>
    pick([`k${index}`, `k${index}`, `'q ${index}'`, `${index}`, `k ${index} `, 'on']);

  function marked(text) {
    if (below(8) > 0) return text;
    anchors.push(`a${anchors.length}`);
    return ` &${anchors.at(-1)}${text}`;
  }

  function flow(margin, depth) {
    const gap = () => pick(['', ' ', ' ', `\n${margin} `, '\n', ' # note\n']);
    const item = () =>
      depth > 0 && below(3) === 0
        ? flow(margin, depth - 1)
        : choice(pick([QUOTED, 'a¦b c¦1¦no¦a:b¦k: v¦a␤  b¦!!str 1'])).replaceAll('␤', '\n');
    if (below(2)) return `[${some(3, () => gap() + item()).join(',')}${pick(['', ','])}${gap()}]`;
    return `{${some(3, (n) => gap() + pick([`k${n}: ${item()}`, `"k":${item()}`, 'k'])).join(',')}${gap()}}`;
  }

  function collection(margin, depth, isList) {
    const entry = (n) => (isList ? '-' : `${key(n)}:`) + node(margin, depth - 1, isList);
    return some(3, entry).join(`\n${margin}`);
  }

  /** What follows a dash or a colon. */
  function node(margin, depth, inList) {
    const inner = margin + pick([' ', '  ', '    ']);
    const leaves = [
      () => ` ${choice(PLAIN)}${comment()}`,
      () => ` ${choice(QUOTED).replaceAll('␤', pick(['\n', `\n${inner}`]))}${comment()}`,
      () =>
        `${pick([' ', `\n${inner}`])}${choice(PLAIN)}${pick(['\n', '\n\n'])}${inner}${choice(PLAIN)}`,
      () => ` ${flow(margin, 2)}${comment()}`,
      () =>
        ` ${choice('|¦>¦|-¦>-¦|+¦>+¦|1¦>-1¦| # note')}${some(4, () => `\n${inner}${pick(BLOCK_LINES)}`).join('')}`,
      () => pick(['', ' !!str', ' !!str 1', ' !!float "1"']) + comment(),
    ];
    const branches = [
      () => `${comment()}\n${inner}${collection(inner, depth, below(2))}`,
      () =>
        inList
          ? ` ${collection(`${margin}  `, depth, below(2))}`
          : `\n${margin}${collection(margin, depth, true)}`,
      () => `\n${inner}<<: {k0: m, z: m}\n${inner}${collection(inner, depth, false)}`,
      () => `\n${inner}? k\n${inner}:${node(inner, depth - 1, true)}`,
    ];
    if (anchors.length > 0 && below(10) === 0) return ` *${pick(anchors)}`;
    return marked(pick(depth > 0 && below(2) ? branches : leaves)());
  }

  return (
    pick(['', '---\n', '# title\n\n--- # note\n']) +
    collection('', 3, below(4) === 0) +
    pick(['', '\n', '\n\n', '\n...\n'])
  );
}

describe.skipIf(lacksJinja2)('generated YAML', () => {
  test('is read as PyYAML reads it', () => {
    const cases = Array.from({ length: COUNT }, () => ({ template, yaml: generator() }));
    const { differences, share } = compare(cases);
    expect(differences).toEqual([]);
    expect(share).toBeGreaterThan(0.5);
  });

  test('with a slip in it never gives another value than PyYAML gives', () => {
    const cases = Array.from({ length: COUNT }, () => {
      const yaml = generator();
      const at = below(yaml.length);
      const slip = pick(['', ' ', '\n', ':', ': ', '- ', '#', '"', "'", ',', ']', '{']);
      return {
        template,
        yaml: (yaml.slice(0, at) + slip + yaml.slice(at + below(2))).toWellFormed(),
      };
    });
    // Some slips that PyYAML refuses, such as a tab after a colon, have one clear meaning.
    expect(compare(cases, /^$/, { mayAccept: true }).differences).toEqual([]);
  });
});

test.each([
  ['a: {{ x }}', '1:5', 'starts with {{ in quotes'],
  ['a: "x" y', '1:8', 'put the whole value in quotes'],
  ['a: b: c', '1:5', "put text with ': ' in quotes"],
  ['a:\n\tb: 1', '2:2', 'a tab cannot indent'],
  ['a:\n    b: 1\n  c: 2', '3:3', 'does not fit the indentation'],
  ['a: 1\nb\nc: 2', '2:1', 'expected a key'],
  ['a: "\\d"', '1:4', 'is no escape'],
  ['a: "open', '1:4', 'never closed'],
  [`a: ${'['.repeat(600)}`, '1:504', 'nested too deeply'],
])('the mistake in %j is at %s', (yaml, where, message) => {
  const { error, place } = ours({ template, yaml });
  expect(error).toContain(message);
  expect(`${place.line}:${place.column}`).toBe(where);
});
