// Templates made from grammars. «name» in a rule stands for any choice of the rule of that name.
import { chooser } from './support';

/** Choices are separated by ¦ or a line break; ␤ is a line break within one. */
const choices = (text) =>
  text
    .trim()
    .split(/ *[¦\n] */)
    .map((choice) => choice.replaceAll('␤', '\n').replaceAll('␣', ' '));
export const r = (...parts) => choices(String.raw(...parts));

export const CONF = `
name: web-01
port: 8080
ratio: 0.75
tls: yes
proxy: ~
ports: {'443': https, '80': http, 22: ssh}
tags: [Web, db, web, Édge]
users:
  - {name: carol, uid: 1002, group: Ops, admin: true, keys: [a, b]}
  - {name: Alice, uid: 1000, group: dev, admin: false, keys: []}
  - {name: bob, uid: 1001, group: ops, keys: [c]}
tree: [{id: 1, kids: [{id: 2, kids: []}, {id: 3, kids: [{id: 4, kids: []}]}]}]
`;

/** Each rule has plain choices first, and then choices that nest. */
const VALUES = {
  small: [r`0 ¦ 1 ¦ 2 ¦ 3 ¦ 5 ¦ 9 ¦ -1 ¦ -2`],
  width: [r`1 ¦ 3 ¦ 4 ¦ 7 ¦ 10 ¦ 15 ¦ 20`],
  flag: [r`true ¦ false`],
  int: [
    r`«small» ¦ «small» ¦ conf.port ¦ 1_000 ¦ 0x1F ¦ 0o17 ¦ -250 ¦ 123456789012345678901234567890 ¦ true`,
    r`(«int» «op» «int») ¦ «int» «op» «int» ¦ -«int» ¦ («int») ** «width» ¦ «list»|length ¦ «any»|int
      «str»|int(7, 16) ¦ «str».find(«needle») ¦ «str».rfind(«needle», «small») ¦ «str».count(«needle»)
      «int»|abs ¦ «ints»|sum ¦ «ints»|max ¦ «str»|wordcount ¦ «int»|round(«small») ¦ «str»|length`,
  ],
  op: [r`+ ¦ - ¦ * ¦ // ¦ %`],
  float: [
    r`0.5 ¦ 2.5 ¦ -1.5 ¦ 0.1 ¦ 2.675 ¦ 1e16 ¦ 1.5e-7 ¦ 100.0 ¦ -0.0 ¦ conf.ratio ¦ 123456.789 ¦ 9.995 ¦ 0.0001`,
    r`(«int» / «int») ¦ («float» «op» «number») ¦ («number» / «float») ¦ «any»|float ¦ («float») ** «small»
      «float»|round(«small») ¦ «float»|round ¦ «number»|round(«small», 'ceil') ¦ «float»|round(1, 'floor')`,
  ],
  number: [r`«int» ¦ «float»`],
  needle: [r`'a' ¦ ' ' ¦ '' ¦ 'b,' ¦ 'é' ¦ '\n' ¦ '-' ¦ 'll'`],
  str: [
    r`conf.name ¦ '' ¦ 'Hello wORLD' ¦ ' a,b, c ' ¦ "it's" ¦ 'say "hi" it\'s' ¦ 'l1\nl2\n\n l4\n' ¦ 'é😀ß\t\x07'
      '<b>a &amp; b</b>' ¦ '42' ¦ ' -1_0.5 ' ¦ '0x1f' ¦ 'well-known foo-bar--baz (x) [y] self-contained words'
      'see www.example.org, (http://a.io/x_(y)) or me@example.org.' ¦ 'a/b c?d=e' ¦ 'a\r\nb'`,
    r`(«any» ~ «any») ¦ («str» + «str») ¦ («str» * «small») ¦ («str»)[«small»:] ¦ («str»)[«small»:«small»]
      («str»)[::«small»] ¦ («str»)[«small»] ¦ «any»|string ¦ «any»|«textFilter» ¦ «str»|«textFilter» ¦ «str»|«textFilter»
      («str»).«textMethod» ¦ («str»).«textMethod» ¦ «list»|join(«needle») ¦ «needle».join(«strs»)
      ('«percent»' % «number») ¦ ('«percent»|%s' % («any», «any»)) ¦ '«percent»'|format(«any»)
      '{:«spec»}'.format(«number») ¦ '{:«spec»}'.format(«number») ¦ '{0!r:«spec»}{k}{{}}'.format(«any», k=«any»)
      ('%(name)s:%(port)d%%' % conf) ¦ '{0[name]:>{1}}'.format(conf, «width») ¦ «number»|filesizeformat(«flag»)
      «any»|tojson ¦ «any»|tojson(2) ¦ «any»|to_json ¦ «any»|to_json(indent=1, ensure_ascii=false)
      «any»|pprint ¦ «dict»|xmlattr ¦ «dict»|urlencode`,
  ],
  textFilter: [
    r`upper ¦ lower ¦ title ¦ capitalize ¦ trim ¦ trim('a ') ¦ center(«width») ¦ e ¦ safe ¦ forceescape ¦ urlencode
      indent ¦ indent(«small», «flag», «flag») ¦ indent('> ', blank=true) ¦ replace(«needle», '<') ¦ reverse
      replace(«needle», 'X', «small») ¦ truncate(«width») ¦ truncate(«width», «flag», '…', 0) ¦ striptags
      wordwrap(«width») ¦ wordwrap(«width», «flag», '|', «flag») ¦ urlize ¦ urlize(9, true, '_blank') ¦ first ¦ last`,
  ],
  textMethod: [
    r`upper() ¦ title() ¦ capitalize() ¦ swapcase() ¦ casefold() ¦ strip() ¦ lstrip(' a') ¦ rstrip(«needle»)
      zfill(«width») ¦ center(«width», '*') ¦ ljust(«width») ¦ rjust(«width», '0') ¦ expandtabs(«small»)
      replace(«needle», '-', «small») ¦ removeprefix('He') ¦ removesuffix(' ')`,
  ],
  percent: [r`%«flags»«digits»«precision»«percentType»`],
  flags: [r`¦ ¦ - ¦ 0 ¦ + ¦ ␣ ¦ # ¦ +0`],
  digits: [r`¦ ¦ 4 ¦ 8 ¦ 13`],
  precision: [r`¦ ¦ .0 ¦ .2 ¦ .3 ¦ .17`],
  percentType: [r`s ¦ d ¦ f ¦ f ¦ e ¦ g ¦ G ¦ x ¦ o ¦ r ¦ a`],
  spec: [r`«align»«sign»«digits»«grouping»«precision»«specType»`],
  align: [r`¦ ¦ ¦ < ¦ *^ ¦ > ¦ 0=`],
  sign: [r`¦ ¦ + ¦ ␣ ¦ # ¦ 0 ¦ +#0`],
  grouping: [r`¦ ¦ ¦ , ¦ _`],
  specType: [r`¦ ¦ d ¦ f ¦ e ¦ g ¦ % ¦ X ¦ b ¦ s`],
  ints: [
    r`[3, 1, 2, 1] ¦ [] ¦ range(«width») ¦ range(«small», 9, 2) ¦ (1, 2.5, true)`,
    r`[«int», «number»]`,
  ],
  strs: [
    r`conf.tags ¦ ['b', 'A', 'a', '😀', '\uffff']`,
    r`[«str», «str»] ¦ («str»).split() ¦ («str»).split(«needle», «small») ¦ («str»).rsplit(none, «small»)
      («str»).rsplit(«needle», 1) ¦ («str»).splitlines(«flag») ¦ («str»).partition(«needle») ¦ («str»).rpartition(' ')`,
  ],
  list: [
    r`«ints» ¦ «strs» ¦ conf.users ¦ ()`,
    r`[«any», «any»] ¦ («any»,) ¦ («list» + «list») ¦ («list» * 2) ¦ («list»)[«small»:«small»:«small»] ¦ («list»)[:«small»]
      «any»|list ¦ «list»|«listFilter»|list ¦ «list»|«listFilter»|list ¦ conf.users|«userFilter»|list ¦ «dict»|dictsort
      «dict»|dictsort(«flag», 'value', «flag») ¦ («dict»).items() ¦ («dict»).keys() ¦ «dict»|items|list
      zip(«list», «list»)|list ¦ it.«iterator»|list`,
  ],
  iterator: [
    r`chain(«list», «str») ¦ product(«ints», 'ab') ¦ permutations('abc', «small») ¦ combinations(«strs», 2)
      zip_longest(«list», 'ab', fillvalue=0) ¦ islice(it.cycle(«list»), «small», 7, 2) ¦ accumulate(«list»)
      islice(it.count(«number»), 3) ¦ repeat(«any», «small») ¦ compress(«list», «ints») ¦ pairwise(«list»)
      chain.from_iterable(«strs») ¦ combinations_with_replacement('ab', «small») ¦ filterfalse(none, «list»)`,
  ],
  listFilter: [
    r`sort ¦ sort(«flag», «flag») ¦ reverse ¦ unique ¦ unique(true) ¦ batch(«width») ¦ batch(3, 'x') ¦ slice(3)
      slice(2, 0) ¦ select ¦ reject('«test»') ¦ select('>', 1) ¦ map('string') ¦ map('replace', 'a', 'b')`,
  ],
  userFilter: [
    r`sort(attribute='group,uid') ¦ sort(attribute='name', reverse=«flag») ¦ groupby('group') ¦ selectattr('admin')
      groupby('admin', default=false) ¦ groupby('group', case_sensitive=true) ¦ rejectattr('uid', 'odd')
      map(attribute='admin', default='-') ¦ map(attribute='keys.0') ¦ unique(attribute='group') ¦ max(attribute='name')
      selectattr('admin', 'defined') ¦ selectattr('group', 'in', ['dev']) ¦ join(',', attribute='uid')`,
  ],
  dict: [
    r`conf.ports ¦ {} ¦ conf.users[0] ¦ {'b': 1, 'A': 2} ¦ conf ¦ {1: 'a', 1.0: 'b', true: 'c', none: 0}`,
    r`{«str»: «any», 'k': «any»} ¦ dict(«dict», x=«any») ¦ {«number»: «any»}`,
  ],
  test: [
    r`defined ¦ none ¦ string ¦ number ¦ integer ¦ float ¦ boolean ¦ mapping ¦ sequence ¦ iterable ¦ odd
      lower ¦ upper ¦ callable ¦ escaped ¦ true`,
  ],
  bool: [
    r`«flag» ¦ conf.tls`,
    r`(«any» == «any») ¦ («number» < «number» <= «number») ¦ («str» >= «str») ¦ («list» < «list») ¦ (not «any»)
      («any» in «any») ¦ («any» not in «list») ¦ («any» is «test») ¦ («any» is not «test») ¦ («int» is divisibleby 3)
      («str»).startswith((«needle», 'H'), «small») ¦ («str»).endswith(«needle») ¦ («str»).«isMethod»()`,
  ],
  isMethod: [r`isdigit ¦ isalpha ¦ isalnum ¦ islower ¦ isupper ¦ istitle ¦ isspace ¦ isidentifier`],
  any: [
    r`«int» ¦ «float» ¦ «str» ¦ «str» ¦ «list» ¦ «dict» ¦ «bool» ¦ none ¦ conf.nothing`,
    r`«number» ¦ «str» ¦ «str» ¦ «str» ¦ «list» ¦ «list» ¦ «dict» ¦ «bool» ¦ («any» or «any») ¦ («any» and «any»)
      («any» if «any» else «any») ¦ («any» if «bool») ¦ «any»|default(«any», «flag») ¦ «list»|first ¦ «list»|min
      («any»)[«small»] ¦ («dict»).get(«str», «any») ¦ («any»).name ¦ «list»|last`,
  ],
  expression: [
    r`{{ «any» }} ¦ {{ «str» }} ¦ {{ «str» }} ¦ {{ «list» }} ¦ {{ «number» }} ¦ {{ «bool» }}`,
  ],
};

const STATEMENTS = {
  name: [r`a ¦ b ¦ given`],
  term: [
    r`«name» ¦ «name» ¦ 1 ¦ '<x>' ¦ «name» ~ '+' ¦ «name» is defined ¦ ns.n ¦ (loop.«loop» if loop is defined else '-')`,
  ],
  loop: [
    r`index ¦ revindex0 ¦ first ¦ last ¦ length ¦ previtem ¦ nextitem ¦ cycle(1, 2) ¦ changed(a) ¦ depth`,
  ],
  items: [r`[1, 2, 3] ¦ [] ¦ 'xy' ¦ range(3)|reverse`],
  part: [
    r`t ¦ {{ «term» }} ¦ {{ «term» }} ¦ [{{ a }}{{ b }}{{ given }}] ¦ {% set «name» = «term» %} ¦ {% set «name» = «term» %}
      {% set ns.n = ns.n + 1 %} ¦ {% set a, b = 5, 6 %} ¦ {% include 'part' %}
      {% import 'lib' as lib «context» %}{{ lib.show() }}{{ lib.b }} ¦ {{ m(«term») if m is defined }}`,
    r`{% if «term» %}«body»{% endif %} ¦ {% if «term» %}«body»{% elif «term» %}«body»{% else %}«body»{% endif %}
      {% for «name» in «items» %}«body»{% endfor %} ¦ {% for «name» in «items» if «term» %}«body»{% else %}«body»{% endfor %}
      {% for «name» in «items» %}«body»{% if «term» %}{% «exit» %}{% endif %}«body»{% else %}E{% endfor %}
      {% for a in conf.tree recursive %}{{ a.id }}{{ loop(a.kids) }}«body»{% endfor %}
      {% with «name» = «term» %}«body»{% endwith %} ¦ {% set «name» %}«body»{% endset %} ¦ {% set b | upper %}«body»{% endset %}
      {% filter upper %}«body»{% endfilter %} ¦ {% autoescape true %}«body»{% endautoescape %}
      {% macro m(«name», c=«term») %}({{ c }}{{ a }}{{ b }}{{ given }}){% endmacro %}«body»{{ m(7) }}
      {% macro k(«name») %}«body»{{ varargs }}{{ kwargs }}{% endmacro %}«body»{{ k(1, 2, z=3) }}
      {% macro w() %}<{{ caller(8) }}>{% endmacro %}{% call(«name») w() %}«body»{% endcall %}`,
  ],
  exit: [r`break ¦ continue`],
  context: [r`¦ with context ¦ without context`],
  body: [r`«part» ¦ «part»«part» ¦ «part»«part»«part»`],
  statements: [
    r`«start»«body»«body» ¦ «start»«body»{% include 'part' «context» %}«body» ¦ «start»«body»{% block one «scoped» %}«body»{% endblock %}«body»
      «start»{% for a in [1, 2] %}{% block one «scoped» %}«body»{% endblock %}{% endfor %}
      «start»«part»{% extends 'base' %}«body»{% block one %}«body»{{ super() }}{% endblock %}«part»`,
  ],
  start: [r`{% set ns = namespace(n=0) %}`],
  scoped: [r`¦ scoped`],
};

export const FILES = {
  part: '<{{ a }}{{ given }}{{ loop is defined }}{% set b = 0 %}>',
  lib: '{% set b = a ~ "L" %}{% macro show() %}{{ a }}{{ b }}{{ given }}{% endmacro %}',
  base: '{{ a }}{% set b = "B" %}{% block one %}base{{ a }}{{ b }}{% endblock %}|{{ self.one() }}',
};

const WHITESPACE = {
  gap: [
    r`¦ ␣ ¦ ␤ ¦ ␤␤ ¦ ␣␣␤␣ ¦ x ¦ x␤␣␣ ¦ ␣y␣ ¦ ␤z␤`.concat('\t', '\r\n', '\u00a0', '%', '{', '#'),
  ],
  s: [r`¦ ¦ - ¦ +`],
  tag: [
    r`{{«s» 1 }} ¦ {{ 2 -}} ¦ {#«s» c «s»#} ¦ {%«s» set a = 1 «s»%} ¦ {%«s» raw %}«gap»{{ r }}«gap»{%«s» endraw «s»%}
      {% raw -%}«gap»{% endraw %} ¦ %%% note ¦ ␤«gap»%% set a = [1,␤2]␤ ¦ ␤%%- set a = 1␣␤ ¦ ␤%%%- note␤`,
    r`{%«s» if 1 «s»%}«whitespace»{%«s» endif «s»%} ¦ ␤␣%% for i in [1, 2]:␤«whitespace»␤%% endfor␤`,
  ],
  whitespace: [r`«gap»«tag»«gap» ¦ «gap»«tag»«gap»«gap»«tag»«gap»`],
};

const YAML_DUMPS = {
  word: [
    r`a ¦ web ¦ ␣ ¦ ␣ ¦ lorem␣ipsum␣dolor␣sit␣amet␣ ¦ consectetur␣adipiscing␣elit ¦ : ¦ :␣ ¦ ␣# ¦ - ¦ , ¦ \' ¦ " ¦ \n ¦ \t
      é ¦ 😀 ¦ yes ¦ 10 ¦ 1.5 ¦ ~ ¦ [ ¦ * ¦ \\ ¦ 2020-01-01 ¦ ? ¦ --- ¦ =`,
  ],
  words: [r`«word» ¦ «word» ¦ «word»«word»`, r`«words»«words»«words»`],
  node: [
    r`'«words»' ¦ '«words»' ¦ '' ¦ 1 ¦ 1e20 ¦ 0.5 ¦ none ¦ true ¦ [] ¦ {} ¦ conf.tags ¦ conf.users`,
    r`[«node», «node», «node»] ¦ {'b': «node», 'a': «node»} ¦ {'«words»': «node», 3: «node»} ¦ [«node»] ¦ '«words»'`,
  ],
  dumpOptions: [r`¦ ¦ width=20 ¦ indent=3 ¦ sort_keys=false ¦ explicit_start=true`],
  yamlDump: [r`{{ «node»|to_yaml(«dumpOptions») }} ¦ {{ «node»|to_nice_yaml(«dumpOptions») }}`],
};

const REGEXES = {
  atom: [
    r`a ¦ b ¦ . ¦ \\d ¦ \\w ¦ \\W ¦ \\s ¦ \\. ¦ \\- ¦ [a-c] ¦ [^\\s,] ¦ [\\w.-] ¦ []a] ¦ [^\\W\\d] ¦ é ¦ } ¦ \\n`,
  ],
  piece: [
    r`«atom» ¦ «atom»«times» ¦ «atom»«times» ¦ ^ ¦ $ ¦ \\b ¦ \\B ¦ \\Z`,
    r`(«pattern») ¦ (?:«pattern»|«pattern») ¦ (?P<n>«pattern») ¦ (?=«pattern») ¦ («atom»)\\1 ¦ («atom»)?
      (?:(«atom»)|«atom»)+ ¦ («atom»(«atom»)?)*`,
  ],
  times: [r`* ¦ + ¦ ? ¦ *? ¦ {2} ¦ {,2}`],
  pattern: [r`«piece» ¦ «piece»«piece»`],
  mode: [r`¦ ¦ (?i) ¦ (?m) ¦ (?s) ¦ (?a) ¦ (?x)␣`],
  subject: [r`'ab, Ab.c-1 22\n' ¦ 'aab\r\nbé😀 ]}' ¦ ''`],
  by: [r`<\\g<0>> ¦ $&\\n ¦ - ¦ \\1`],
  regex: [
    r`{{ «subject»|regex_replace('«mode»«pattern»', '«by»') }} ¦ {{ «subject»|regex_findall('«mode»«pattern»') }}`,
  ],
};

const YAML_SCALARS = {
  bit: [
    r`0 ¦ 1 ¦ 7 ¦ 9 ¦ 12 ¦ 59 ¦ _ ¦ . ¦ . ¦ : ¦ - ¦ + ¦ e ¦ e+ ¦ 0x ¦ 0b ¦ 0o ¦ F ¦ inf ¦ No ¦ y ¦ 2024-02-`,
  ],
  yamlScalar: [r`«bit» ¦ «bit»«bit» ¦ «bit»«bit»«bit» ¦ «bit»«bit»«bit»«bit»`],
};

const RULES = {
  ...VALUES,
  ...STATEMENTS,
  ...WHITESPACE,
  ...YAML_DUMPS,
  ...REGEXES,
  ...YAML_SCALARS,
};

/** `count` texts from a rule, nested up to `depth` deep. `more` adds rules, or replaces them. */
export function generate(rule, count, depth, more = {}) {
  const { pick, below } = chooser();
  function expand(name, room) {
    const [plain, nesting] = more[name] ?? RULES[name];
    const nests = nesting && room > 0 && below(4) > 0;
    return pick(nests ? nesting : plain).replace(/«(\w+)»/g, (_, inner) =>
      expand(inner, nests ? room - 1 : room),
    );
  }
  return Array.from({ length: count }, (_, index) => expand(rule, 1 + (index % depth)));
}
