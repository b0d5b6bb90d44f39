import { describe, expect, test } from 'vitest';
import { parseDotenv } from '../../../../app/tools/templates/conf/dotenv';
import { looksLikeIni, parseIni } from '../../../../app/tools/templates/conf/ini';
import { repr } from '../../../../app/jinja/values/text';
import { compare, lacksJinja2, ours } from '../../jinja/support';

const template = '{{ conf }}';

describe.skipIf(lacksJinja2)('values are read as Python reads them', () => {
  test('YAML', () => {
    const documents = [
      'a: [yes, No, on, y, n, ~, Null, 0755, 089, 0x1F, 1_000, 1e3, 1.0e+3, 22:22, .5, -.inf, 0o7]',
      '{443: a, "80": b, 1.5: c, no: d, ~: e, 443: f, =: g}',
      'x: &x {a: 1, b: 2}\ny: &y {b: 3, c: 4}\nz: {d: 0, <<: [*x, *y], a: 9}\nw: {<<: *x, "<<": 1}',
      'a: !!str 1\nb: !!int "2"\nc: !!float 3\nd: !!bool "YES"\ne: !!null ""\nf: !!seq []\ng:',
      "a: |\n  one\n   two\n\nb: >-\n  folded\n  text\n\n  more\nc: \"tab\\t\\u00e9\"\nd: 'it''s'\ne: x\n  y",
      '%YAML 1.1\n---\n- 2024-02-29\n- 2001-12-14 21:59:43.10 -5\n- 2001-12-14t21:59:00Z\n- 2024-1-1\n...\n',
      'a: 1\r\nb: |\r\n  x\r\n  y\r\n',
      'ports: [80:80, "1:2", a:b, {k: v}, k: v]\nurl: http://a/b#c # note\n__proto__: {x: 1}',
      'a: [\n  1,\n  2\n]\nb: {\n  c: 1\n}',
      'a:\n  b: [\n  1, 2\n  ]\n  c: "one\n  two"',
      "a: {\nb: [it's, ']'], # ]\nc: 'x\n\ny'}\nd: |\n  [\ne: [\n3]",
      '# nothing',
    ];
    const cases = documents.map((yaml) => ({ template, yaml }));
    const dates =
      '{{ conf }} {{ conf.year }} {{ conf.isoformat() }} {{ conf.strftime("%a %d %b %Y %H") }} {{ [conf]|to_yaml }}';
    cases.push(
      ...['2024-02-29', '2001-12-14 21:59:43.10 +05:30'].map((yaml) => ({ template: dates, yaml })),
    );
    expect(compare(cases)).toEqual({ differences: [], share: 1 });
  });

  test('TOML', () => {
    const toml = `
      z = 1.0
      9 = "nine" # 8 = 1
      '3'.1 = [
        [443],
        { 80 = 1, 22 = { b = 1, 1 = 2 }, a = [5, 4] },
      ]
      text = """\n7 = 'x'\n"""
      big = 9223372036854775807
      day = 2024-02-29
      at = 1979-05-27T07:32:00-08:00
      fine = 1979-05-27 07:32:00.123456z
      floats = [-0.0, 1_0.5e2, -inf, nan, +1e-7]
      ints = [-0, -12_345_678_901_234_567, 0o17, 0b11, +5]
      [ports.443]
      [ports."80"]
      [[2]]
      x = 0x10`;
    const times = {
      template: '{{ conf.t|join(" ") }}',
      toml: 't = [07:32:00, 07:32:00.5, 07:32:00.0]',
    };
    expect(compare([{ template, toml }, times])).toEqual({ differences: [], share: 1 });
  });

  test('JSON', () => {
    const json =
      '{"443": 1.0, "80": [12345678901234567890, -0, 1E2, "\\ud83d\\ude00"], "443": null}';
    expect(compare([{ template, json }])).toEqual({ differences: [], share: 1 });
  });
});

test.each([
  [{ yaml: 'a: 1\nb: !vault x' }, '2:11', 'the tag !vault is not supported'],
  [{ yaml: 'a: [1\nb: 2' }, '2:2', 'bad YAML'],
  [{ yaml: 'a: 1\n---\nb: 2' }, '2:1', 'one document'],
  [{ yaml: 'a: &a [*a]' }, '1:8', 'inside its own anchor'],
  [{ yaml: 'a: 2023-02-30' }, '1:4', 'not a date that exists'],
  [{ json: '{"a": 1,\n}' }, '2:1', 'expected a string'],
  [{ toml: 'a = 1\nb = ?' }, '2:5', 'bad TOML'],
  [{ toml: 'a =\n\nb = 1' }, '1:4', 'not complete'],
])('the error in %j is at %s', (values, where, message) => {
  const { error, place } = ours({ template, ...values });
  expect(error).toContain(message);
  expect(`${place.line}:${place.column}`).toBe(where);
});

test('aliases that multiply are refused', () => {
  const levels = Array.from({ length: 30 }, (_, n) => `l${n + 1}: &l${n + 1} [*l${n}, *l${n}]`);
  const yaml = ['l0: &l0 x', ...levels].join('\n');
  expect(ours({ template: '', yaml }).error).toBe(
    'aliases expand past the limit of 1,000,000 values',
  );
});

test('.env files hold strings', () => {
  const text = `# note\r\n\r\nexport A=1\nB = two words # note\nC="x\\n\\"y\\" # z"\nD='a\n$b\\n'\nE=\nF=a#b`;
  expect(repr(parseDotenv(text, '.env'))).toBe(
    String.raw`{'A': '1', 'B': 'two words', 'C': 'x\n"y" # z', 'D': 'a\n$b\\n', 'E': '', 'F': 'a#b'}`,
  );
  expect(() => parseDotenv('A=1\nB="open', '.env')).toThrow('quotes closed');
});

test('key = value lines hold strings, and sections are mappings', () => {
  const text = `; note\r\nname = web # note\nurl=http://a/b#c: d\n\n[db]\nuser = "a # b"\nempty =`;
  expect(repr(parseIni(text, 'v.ini'))).toBe(
    "{'name': 'web', 'url': 'http://a/b#c: d', 'db': {'user': 'a # b', 'empty': ''}}",
  );
  expect(() => parseIni('a = 1\nb', 'v.ini')).toThrow('expected key = value');
  const texts = [text, '[db]\na=1', 'a: b = c', '[1, 2]', '- a = 1'];
  expect(texts.map(looksLikeIni)).toEqual([true, true, false, false, false]);
});
