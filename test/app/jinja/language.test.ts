import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasShared, SHARED } from '../../support/files';
import { CONF } from './grammar';
import { compare, lacksJinja2, ours } from './support';

const lines = (...parts) =>
  String.raw(...parts)
    .trim()
    .split(/\n\s*/);

const FILES = {
  base: '<{% block a %}A{% block b %}B{% endblock b %}{% endblock %}|{% block c %}C{% endblock %}>',
  middle: '{% extends "base" %}{% block b %}m{{ super() }}{% endblock %}',
  sets: '{% set t, given = 1, 2 %}{% block a %}{% endblock %}',
  needs: '{% block a required %} {% endblock %}',
  lib: 'text{% set x, _y = 1, 2 %}{% macro m(a) %}{{ a }}{{ conf is defined }}{% endmacro %}',
  counts: '{% set l = [] %}',
  row: '{{ i }}{{ loop.index if loop is defined }};',
};

const RIGHT = lines`
  {% extends "middle" %}lost{% block b %}x{{ super() }}{{ super.super() }}{% endblock %}
  {% if conf.tls %}{% extends "base" %}{% endif %}{% set t = 1 %}{% block c %}{{ t }}{{ self.b() }}{% endblock %}
  {% extends "sets" %}{% macro m() %}{{ t }}{{ given }}{% endmacro %}{% set u = t %}{% block a %}{{ m() }}{% endblock %}
  {% extends "needs" %}{% block a %}filled{% endblock %}
  {% include ["no", nothing, "lib"] %}{% include "no" ignore missing %}{% include ["no"] ignore missing with context %}
  {% for i in "ab" %}{% include "row" %}{% endfor %}{% for i in "ab" %}{{ loop.first }}{% include "row" %}{% endfor %}
  {% from "lib" import m as n, x, z %}{{ n(x) }}{{ z }}{% from "lib" import m with context %}{{ m(2) }}
  {% import "lib" as l %}{{ l }}{{ l.x }}{{ l._y }}{{ l["m"](a=3) }}
  {% import "counts" as a %}{% import "counts" as b %}{% do a.l.append(1) %}{{ b.l }}
  {% macro m(a, b=a) %}{{ caller }}{% endmacro %}{{ m }}{{ m.name }}{{ m.arguments }}{{ m.caller }}{{ m.catch_varargs }}
  {% macro f(n) %}{{ n }}{{ f(n - 1) if n }}{% endmacro %}{{ f(100) }}{{ f(*[2]) }}{{ f(**{"n": 1}) }}
  {% macro m(caller=none) %}{{ caller() if caller }}{% endmacro %}{{ m() }}{% call m() %}c{% endcall %}
  {% for a, (b, c) in [(1, "xy")] %}{{ a }}{{ b }}{{ c }}{{ loop }}{{ loop|length }}{% endfor %}{% for x in 1, 2 %}{{ x }}{% endfor %}
  {% set ns = namespace(found=false) %}{% for x in range(5) if not ns.found %}{{ x }}{% set ns.found = x > 1 %}{% endfor %}{{ ns }}
  {% set ns = namespace({"a": 1}) %}{% set ns.a %}b{% endset %}{{ ns.a }}{{ ns["a"] }}
  {% set g = [1, 2, 3]|map("string") %}{{ g|first }}{{ g|list }}{{ g|list }}{{ "yes" if []|select }}
  {% set c = cycler("a", "b") %}{{ c.next() }}{{ c.current }}{{ c.next() }}{{ c.next() }}{{ c.reset() }}{{ c.current }}
  {% set j = joiner("|") %}{% for x in "abc" %}{{ j() }}{{ x }}{% endfor %}
  {% set l = [3, 1] %}{{ l.extend("a") }}{{ l.pop() }}{{ l.insert(-1, 7) }}{{ l.sort(reverse=true) }}{{ l.remove(3) }}{{ l }}{{ l.index(1) }}
  {% set d = {"a": 1} %}{{ d.update(b=2) }}{{ d.setdefault("c", []) }}{{ d.pop("a") }}{{ d.pop("a", none) }}{{ d.popitem() }}{{ d }}{{ d.values() }}
  {{ -2 ** 2 }} {{ -2 ** conf.users|length }} {{ 2 ** 3 ** 2 }} {{ 2 ** -1 }} {{ -3|abs }} {{ 1 + 2 * 3 - 4 / 2 }} {{ 10 ** 30 / 7 }}
  {{ 1 < 2 < 2 }} {{ not 1 in [1] }} {{ 1 is in [1] }} {{ none is sameas none }} {{ 6 is divisibleby(4) }} {{ "upper" is filter }}
  {{ "a" 'b' }} {{ "\x41\101\u00e9\q\é" }} {{ {"a": {"b": 1}}["a"] }} {{ [[1, 2]].0.1 }} {{ (1,) }} {{ 1, 2 }} {{ {(1, 2): 3}[1, 2] }}
  {{ range(10)[2:8:3] }} {{ range(3) }} {{ 4 in range(0, 9, 2) }} {{ range(5, 0, -2)|list }} {{ range(3) == range(0, 3) }}
  {{ 0.5|round }} {{ 1.5|round }} {{ 2.675|round(2) }} {{ 25|round(-1) }} {{ "%.0f %.1f" % (2.5, 0.25) }} {{ 1e22 }} {{ 3.7|round(none) }}
  {{ "a<" + "x"|tojson }} {{ "a<" ~ "x"|tojson }} {{ ("<%s>"|safe) % "&" }} {{ ("{}"|safe).format("<") }} {{ ["<"|e] }}
  {{ conf.ports["443"] }} {{ conf.ports[22] }} {{ conf.users[0]["keys"] }} {{ conf.proxy.x }} {{ conf|attr("name") }} {{ conf.constructor }}
  {% autoescape true %}{{ "<"|safe ~ "<" }}{{ "<"|safe ~ given }}{{ ["<", ">"|safe]|join("&") }}{% endautoescape %}
  {% if false %}{{ 1|nothing }}{% endif %}{{ 1|nothing if false }}{% print 1 %}
  {% for g in conf.users|groupby("group") %}{{ g.grouper }}={{ g.list|length }}{% endfor %}
  {% for k, g in it.groupby("aabca") %}{{ k }}{{ g|list }}{% endfor %}{{ it.tee("ab")|map("list")|list }}
  {% macro small(x) %}{{ "y" if x < 2 }}{% endmacro %}{{ it.takewhile(small, [1, 2, 1])|list }}{{ it.dropwhile(small, [1, 2, 1])|list }}{{ it.starmap(range, [(1, 2)])|list }}
  {{ '{"443": 1.0, "80": 12345678901234567890, "a": [null, NaN, "\u00e9"]}'|from_json }} {{ "a.b c"|regex_escape }}
  {% set d = {} %}{% set _ = d.__setitem__("a", 1) %}{{ d }}
  {{ "a.b-é".translate("".maketrans(".é", "_e", "-")) }} {{ "ab😀".translate("".maketrans({"a": "xx", 98: none, "😀": 33})) }} {{ ("a"|safe).translate({97: "<"}) }}
  {% for i in [1] %}[{{ x }}]{% endfor %}{% if 0 %}{% set x = 1 %}{% elif 1 %}{% set x = 2 %}{% else %}{% set x = 3 %}{% endif %}{{ x }}
  {% for i in [1] %}{{ given }}{% endfor %}{% if 0 %}{% set given = 1 %}{% else %}{% set given = 3 %}{% endif %}{{ given }}
  {% if 0 %}{% set given = 1 %}{% elif 0 %}{% set given = 2 %}{% else %}{% set given = given ~ 3 %}{% endif %}{{ given }}
  {% if 0 %}{% set given = 1 %}{% elif 1 %}{% set given = 2 %}{% else %}{% set given = 3 %}{% endif %}{{ given }}
  {{ {"k": "word " * 30, "l": range(40)|list}|pprint }} {{ "1.5"|int }} {{ "x"|int(-1) }} {{ "0b11"|int(base=0) }} {{ "١٢"|int }}
`;

const WRONG = lines`
  {% extends "needs" %}
  {% extends "base" %}{% extends "base" %}
  {% block a %}{% endblock %}{% block a %}{% endblock %}
  {% block a %}{{ super() }}{% endblock %}
  {% include "no" %}
  {% from "lib" import _y %}
  {% macro m() %}{% endmacro %}{% call m() %}{% endcall %}
  {% macro m(a) %}{% endmacro %}{{ m(1, a=2) }}
  {% macro m(a=1, b) %}{% endmacro %}
  {% for x in [] %}{{ x|nothing }}{% endfor %}
  {% for x in "a" %}{{ loop([]) }}{% endfor %}
  {% for k in conf %}{% do conf.update({k ~ 1: 1}) %}{% endfor %}
  {% set a, b = [1] %}
  {% set conf.x = 1 %}
  {% set true = 1 %}
  {% break %}
  {{ nothing.x|default(1) }}
  {{ 1 + "a" }}
  {{ 007 }}
  {{ {[]: 1} }}
  {{ "%d %d" % 1 }}
  {{ [1, "a"]|sort }}
`;

describe.skipIf(lacksJinja2)('as in Jinja2', () => {
  const cases = (templates, more = {}) =>
    templates.map((template) => ({ template, yaml: CONF, files: FILES, ...more }));

  test('these render', () => {
    expect(compare(cases(RIGHT))).toEqual({ differences: [], share: 1 });
  });

  test('these are errors', () => {
    expect(compare(cases(WRONG))).toEqual({ differences: [], share: 0 });
  });

  test('dates', () => {
    const template = `{{ conf.weekday() }} {{ conf.isoweekday() }} {{ conf.strftime('%-d.%-m. %e %-H:%M') }}`;
    expect(compare([{ template, yaml: '2024-03-03 00:05:00' }])).toEqual({
      differences: [],
      share: 1,
    });
  });

  test('strict mode fails where StrictUndefined does', () => {
    expect(compare(cases(RIGHT, { strict: true })).differences).toEqual([]);
  });
});

test.skipIf(!hasShared)('the shared cases give their recorded output', () => {
  const cases = JSON.parse(fs.readFileSync(path.join(SHARED, 'cases/jinja.json'), 'utf8'));
  for (const { name, template, conf, expected } of cases) {
    // JSON.parse has moved this case's numeric keys.
    const json =
      name === 'dict_numeric_keys'
        ? '{"ports": {"443": "https", "80": "http"}}'
        : JSON.stringify(conf);
    expect(ours({ template, json }).text, name).toBe(expected);
  }
});

test.each([
  ['a\n  {{ 1 + }}', '2:10', "expected an expression, not '}}'"],
  ['\n{% if 1 %}', '2:4', "'if' has no 'endif'"],
  ['{% for a in b %}\n{% endif %}', '2:4', "the 'for' of line 1 is still open"],
  ['x {{ "a }}', '1:6', 'the string is never closed'],
  ['{{ 1|uper }}', '1:6', "no filter named 'uper'"],
  ['\r\n{{ 1 // 0 }}', '2:6', 'division by zero'],
  ['{{ 1 }} {{ conf.a.b }}', '1:12', "conf has no key 'a'"],
  ['{{ conf.items }}', '1:4', "write ['items'] for a key"],
  ['{{ [1]|map("abs") }}', '1:4', 'add |list or |join'],
  ['{{ x|mandatory("give x") }}', '1:4', 'give x'],
])('the error in %j is at %s', (template, where, message) => {
  const { error, place } = ours({ template });
  expect(error).toContain(message);
  expect(`${place.line}:${place.column}`).toBe(where);
});

test.each([
  '{% for i in [1] %}{{ given }}{% endfor %}{% if 1 %}{% set given = 1 %}',
  '{% if 1 %}{% set given = given ~ 1 %}',
])('a read on which versions of Jinja2 differ is an error: %s', (start) => {
  const template = `${start}{% elif 1 %}{% set given = 2 %}{% else %}{% set given = 3 %}{% endif %}`;
  const { error, place } = ours({ template });
  expect(error).toContain("versions of Jinja2 differ on 'given'");
  expect(place.column).toBe(template.search(/given (}}|~)/) + 1);
});

test.each(['conf.tzinfo', 'conf.date().min', 'true.real'])('%s is refused, not empty', (name) => {
  expect(ours({ template: `{{ ${name} }}`, yaml: '2024-03-03 00:05:00' }).error).toContain(
    'not available',
  );
});

test('an error inside an include names that file', () => {
  const { place } = ours({ template: '{% include "a" %}', files: { a: '\n{{ 1/0 }}' } });
  expect(place).toEqual({ file: 'a', line: 2, column: 5 });
});

test('an undefined value warns once for each place, unless it is guarded', () => {
  const guarded = '{{ a|default(1) }}{{ conf.b|d }}{{ c if c is defined }}{{ 1 if false }}';
  expect(ours({ template: guarded }).warnings).toEqual([]);
  const { warnings } = ours({
    template: '{% for i in "ab" %}{{ a }}{% endfor %}{% if conf.b %}{% endif %}',
  });
  expect(warnings.map(({ message }) => message)).toEqual([
    "'a' is undefined",
    "conf has no key 'b', so it is undefined",
  ]);
});

test.each([
  ['{{ {"b": 1, "a": "é"}|to_json }}', '{"b": 1, "a": "\\u00e9"}'],
  ['{{ {"b": [], "a": 1}|to_nice_json }}', '{\n    "a": 1,\n    "b": []\n}'],
  [
    '{{ "Web01"|regex_search("web(\\\\d+)", ignorecase=true) }} {{ "a"|regex_search("b") }}',
    'Web01 None',
  ],
  ['{{ "a=1"|regex_search("(?P<k>.)=(.)", "\\\\g<k>", "\\\\2") }}', "['a', '1']"],
  [
    '{{ "a\\nA"|regex_replace("^a", "x", true, true) }} {{ "aa"|regex_replace("a", "", count=1) }}',
    'x\nx a',
  ],
  ['{{ "ab" is match("b") }} {{ "ab" is search("b") }}', 'False True'],
  [
    '{{ "é"|b64encode }} {{ "w6k="|b64decode }} {{ "a"|hash("md5") }}',
    'w6k= é 0cc175b9c0f1b6a831c399e269772661',
  ],
  ['{{ ["Yes", "on", 1, "1", "no", 2, none, "y"]|map("bool")|map("int")|join }}', '11110000'],
  ['{{ [1, 0, none]|map("ternary", "y", "n", "-")|join }}', 'yn-'],
  [
    '{{ {"a": {"x": 1}, "l": [1]}|combine({"a": {"y": 2}, "l": [2]}) }}',
    "{'a': {'y': 2}, 'l': [2]}",
  ],
  [
    '{{ [{"a": {"x": [1]}}, {"a": {"x": [2]}}]|combine(recursive=true, list_merge="append") }}',
    "{'a': {'x': [1, 2]}}",
  ],
  ['{{ ["a", "", "it\'s $x"]|map("quote")|join(" ") }}', `a '' 'it'"'"'s $x'`],
  ['{{ {"a": 1}|dict2items|items2dict }} {{ [1, [none, [2]]]|flatten }}', "{'a': 1} [1, 2]"],
  ['{{ "/a/b.c"|basename }} {{ "/a/b.c"|dirname }} {{ "/a"|dirname }}', 'b.c /a /'],
  [
    '{{ szip("a b", "1  2")|list }} [{{ _v("a") }}{{ v_("b") }}{{ _v_("") }}{{ _v_(1) }}]',
    "[('a', '1'), ('b', '2')] [ ab  1 ]",
  ],
  ['{% comment_out_if 1 %}a\n\n  b\n{% comment_out_end %}c', '# a\n\n#   b\nc'],
  [
    '{% comment_out_if 1, ";" %}a{% comment_out_end %}{% comment_out_if [] %}b{% comment_out_end %}',
    '; ab',
  ],
  [
    '{{ "a\\n\\nb"|comment }}|{{ "c"|comment("cblock") }}',
    '#\n# a\n#\n# b\n#|/*\n *\n * c\n *\n */',
  ],
  [
    '{{ [2, 1, 2]|union([3]) }} {{ [2, 1]|difference([1]) }} {{ [2, 1]|intersect([1]) }}',
    '[2, 1, 3] [2] [1]',
  ],
  [
    '{{ ["b", "a"]|map("extract", {"a": {"ip": [1]}, "b": {"ip": [2]}}, ["ip", 0])|list }} {{ 1|extract("xy") }}',
    '[2, 1] y',
  ],
  [
    '{{ "1.10" is version("1.9", ">") }} {{ 8 is version("8.0", "lt") }} {{ "2rc1" is version("2.rc.1") }} {{ [1] is contains(2) }}',
    'True True True False',
  ],
  ['{{ [7]|random }} {{ lipsum(2, false, 3, 4)|wordcount }}', '7 6'],
])('%s', (template, text) => {
  expect(ours({ template })).toEqual({ text, warnings: [] });
});

test.each(lines`
  {{ "".constructor.constructor("return process")() }}
  {{ range.constructor("return 1")() }}
  {{ conf.__proto__.x }}
  {{ "".__class__ }}
  {{ cycler(1).iterate() }}
  {{ 1|constructor }}
  {{ [1]|map("toString")|list }}
  {% constructor %}
`)('JavaScript is out of reach of %s', (template) => {
  expect(ours({ template }).error).toMatch(/undefined|not available|there is no/);
});

test.each([
  ['{% for i in range(10 ** 12) %}{% endfor %}', 'items'],
  ['{% for i in range(4000) %}{% for j in range(4000) %}{% endfor %}{% endfor %}', 'loop turns'],
  ['{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}', 'recursion|nested too deeply'],
  ['{% include "self" %}', 'recursion|nested too deeply'],
  ['{{ "x" * 10 ** 10 }}', 'characters'],
  ['{{ "%9999999999d" % 1 }}', 'characters'],
  ['{% for i in range(99) %}{{ "x" * 10 ** 6 }}{% endfor %}', 'characters'],
  ['{{ [0] * 10 ** 9 }}', 'items'],
  ['{{ 9 ** (9 ** 9) }}', 'bits'],
  ['{% set l = [] %}{% do l.append(l) %}{{ l }}', 'nested too deeply'],
  [`{{ ${'('.repeat(50_000)}1${')'.repeat(50_000)} }}`, 'nested too deeply'],
])('a limit stops template %#', (template, limit) => {
  expect(ours({ template, files: { self: '{% include "self" %}' } }).error).toMatch(
    new RegExp(limit),
  );
});

test('any jumble of syntax gives text or an error with a place', () => {
  const words =
    String.raw`{{ }} {% %} {# #} %% - ( ) [ ] { } , : . | ~ * ** = ' " \ 1 1.5 a conf if else
    endif for in endfor set macro endmacro call block is not raw endraw sort join e`.split(/\s+/);
  const jumble = fc.array(fc.constantFrom(...words, '\n'), { maxLength: 14 });
  fc.assert(
    fc.property(fc.constantFrom('{{ ', '{% ', ''), jumble, (start, parts) => {
      const { text, place } = ours({ template: start + parts.join(' '), json: '{}' });
      expect(text ?? place.column).toBeDefined();
    }),
    { numRuns: 2000 },
  );
});
