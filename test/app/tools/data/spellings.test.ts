import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toJson } from '../../../../app/tools/data/formats/value';
import { parseYaml } from '../../../../app/tools/data/formats/yaml';
import { captureJq } from '../../../../app/tools/data/jq/capture';
import { textOf } from '../../../../app/tools/data/views/text';

function through(filter, source) {
  const { stdout } = captureJq(['-c', filter], toJson(parseYaml(source, 'a')), {});
  return textOf(stdout, 'yaml', { sources: [source], filter }).toString();
}

const SCALARS =
  `0644 644 '0644' 0o644 420 0x1F 31 +1 1 1.10 1.1 1e3 1000 1.0e+3 .5 .inf -.inf .nan 089 -007 1_000 0b11
  yes 'yes' No on OFF y True true ~ null 12:30 '12:30' 2024-01-31 '2024-01-31' 12345678901234567890123 x`.split(
    /\s+/,
  );

test('a round trip gives back every scalar as it was spelled', () => {
  const scalar = fc.constantFrom(...SCALARS, '!Ref x', '!!str 1');
  const property = fc.property(fc.array(fc.tuple(scalar, scalar), { minLength: 1 }), (pairs) => {
    const source = pairs.map(([a, b]) => `- a: ${a}\n  b:\n    - ${b}\n`).join('');
    expect(through('.', source)).toBe(source);
  });
  fc.assert(property);
  for (const each of SCALARS) expect(through('.', `a: ${each}\n`)).toBe(`a: ${each}\n`);
});

test.each([
  ['.', 'on:\n  443: 0644\n---\nnone:\n'],
  ['.', 'a: !If\n  - !Ref x\n  - x\nb: !vault |\n  one\n  two\n'],
  ['.', 'a: &a {mode: 0644}\nb: {<<: *a}', 'a:\n  mode: 0644\nb:\n  mode: 0644\n'],
  ['.[1]', '[{port: 644}, {mode: 0644}]', 'mode: 0644\n'],
  ['.mode', 'mode: 0644', '0644\n'],
  ['{perm: .mode}', 'mode: 0644', 'perm: 0644\n'],
  ['.wait = 600', 'mode: 0600', 'mode: 0600\nwait: 600\n'],
  ['.wait *= 2', 'mode: 0600\nwait: 300', 'mode: 0600\nwait: 600\n'],
  ['.b = "no"', 'a: no', "a: no\nb: 'no'\n"],
  ['.mode += 1', 'mode: 0644', 'mode: 645\n'],
])('%s on %j', (filter, source, expected = source) => {
  expect(through(filter, source)).toBe(expected);
});
