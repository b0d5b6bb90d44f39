// Rules for what Ansible adds to Jinja2. They also draw on those of the interpreter's own tests.
import { CONF, r } from '../../../jinja/grammar';

export const VARIABLES = String.raw`
conf:${CONF.replace('22:', '"22":').replaceAll('\n', '\n  ')}
given: G
n: 2
half: 0.5
flag: yes
nothing:
day: 2024-02-29
word: web
list: [1, b, ~]
map: {k: v, deep: {x: "{{ n }}", y: "<{{ word }}>"}}
raw: !unsafe "{{ .Name }}"
raws: !unsafe {a: "{% x"}
same: "{{ n }}"
twice: "{{ n * 2 }}"
joined: "{{ list + [n] }}"
json: "{{ map | to_json }}"
broken: "{{ nowhere.at.all }}"
`;

export const FILES = {
  'files/a.txt': '  one\ntwo\n\n',
  'b.txt': '{{ not rendered }}',
  't.j2': '{{ word }}-{{ extra | default(0) }}\n',
  'j.j2': '{"a": {{ n }}, "b": true}\n',
  'h.j2': '#jinja2: lstrip_blocks: True\n  {% if n %}\nx\n  {% endif %}\n',
  'p.j2': 'part {{ same }}\n\n',
  'm.j2': '{% macro m(x) %}[{{ x }},2]{% endmacro %}{% macro t() %}True{% endmacro %}',
};

export const RULES = {
  variable: [
    r`n ¦ half ¦ flag ¦ nothing ¦ day ¦ word ¦ list ¦ map ¦ raw ¦ raws ¦ same ¦ twice ¦ joined ¦ json ¦ broken ¦ missing`,
  ],
  operand: [
    r`«variable» ¦ «variable» ¦ '[1, "a"]' ¦ 'True' ¦ 'true' ¦ '{"a": null}' ¦ '[a]' ¦ '\d\n' ¦ '' ¦ none ¦ [n, word] ¦ '007' ¦ (1, 2)`,
    r`«operand»|«typeFilter» ¦ «operand»|«typeFilter» ¦ («operand» if «operand» else «operand») ¦ («operand» if flag is none)
      «variable».deep.x ¦ «variable»[0] ¦ («operand»)[1:] ¦ («operand» is defined) ¦ («operand» ~ «operand») ¦ [«operand»]
      {'k': «operand»} ¦ («operand» == «operand») ¦ («operand» or «operand») ¦ lookup(«lookupCall») ¦ query(«lookupCall»)`,
  ],
  typeFilter: [
    r`string ¦ to_json ¦ to_nice_json ¦ ansible.builtin.to_json ¦ to_yaml ¦ trim ¦ default('d') ¦ default([], true) ¦ bool ¦ int ¦ list ¦ mandatory ¦ from_yaml ¦ map('string')`,
  ],
  lookupCall: [
    r`'file', 'a.txt' ¦ 'file', 'a.txt', 'b.txt', rstrip=false, lstrip=true ¦ 'file', 'none', errors='ignore' ¦ 'file', 'none'
      'template', 't.j2' ¦ 'template', 't.j2', template_vars={'extra': '{{ n }}'} ¦ 'template', 'j.j2' ¦ 'template', 'h.j2'
      'template', 'j.j2', convert_data=false ¦ 'ansible.builtin.env', 'NOT_SET_1' ¦ 'env', 'NOT_SET_1', default='d' ¦ 'env', 'PATH'
      'vars', '«variable»' ¦ 'vars', '«variable»', default='d' ¦ 'vars', 'n', 'word' ¦ 'dict', map ¦ 'dict', raws ¦ 'items', list, [[1]]
      'items', [] ¦ 'list', «variable» ¦ 'first_found', ['x', 'b.txt'] ¦ 'first_found', 'x', skip=true ¦ 'file', '{{ "b" }}.txt'
      'first_found', {'files': ['x', 'a.txt'], 'paths': ['y', 'files']} ¦ 'first_found', 'x', errors='ignore' ¦ 'fileglob', 'a.*'
      'indexed_items', list ¦ 'nested', list, [1, [2]] ¦ 'together', list, [1] ¦ 'varnames', '^raw'`,
  ],
  valueText: [
    r`{{ «operand» }} ¦ {{ «operand» }} ¦ {{«variable»}} ¦ {{ «operand» }}␤ ¦ ␣{{ «operand» }} ¦ [{{ «operand» }}, 1] ¦ {{ «operand» }}{{ «operand» }}
      {% if «operand» %}True{% else %}[]{% endif %}␤␤ ¦ { "a": "{{ «operand» }}" } ¦ {# note #}«literal» ¦ {# note #}[«literal», «literal»]
      {% set l = [] %}{% for i in list %}{{ l.append(i) }}{% endfor %}{{ l }} ¦ {% set s %}[1,2]{% endset %}{{ s | length }}`,
  ],
  literal: [
    r`1 ¦ -1.5 ¦ 01 ¦ 1_0 ¦ 0x1f ¦ 1e3 ¦ .5 ¦ 5. ¦ 'a' ¦ u"b\n" 'c' ¦ r'\d' ¦ '''t''' ¦ None ¦ null ¦ false ¦ False ¦ x ¦ 1 2 ¦ () ¦ 1.2.3 ¦ - 1`,
    r`[«literal»,] ¦ [«literal»] # c ¦ («literal») ¦ («literal», «literal») ¦ {'k': «literal»,␤ 2: «literal» } ¦ [«literal»], ¦ [«literal»] x`,
  ],
  fileText: [r`«header»«fileLine»«fileLine»«ending»`],
  header: [
    r`¦ ¦ ¦ #jinja2: lstrip_blocks: True␤ ¦ #jinja2:trim_blocks:False, lstrip_blocks: "False"␤ ¦ #jinja2: newline_sequence:'\r\n'␤ ¦ #jinja2: keep_trailing_newline:True␤ ¦ #jinja2:block_start_string:'[%',block_end_string:'%]'␤`,
  ],
  ending: [r`¦ ␤ ¦ ␤␤`.concat('\r\n\r\n')],
  fileLine: [
    r`{{ «operand» }}␤ ¦ a={{ «operand» }} ¦ ␣␣{% if «operand» %}␤x␤␣{% endif %}␤ ¦ %% x␤ ¦ {% include 'p.j2' %}␤ ¦ [% if n %]y[% endif %]
      {% import 'm.j2' as lib %}{{ lib.m(1) }}{{ lib.t() is string }} ¦ {% set s %}[1,2]{% endset %}{{ s }} ¦ {{ map.keys() }}{{ range(n) }}
      {% for i in [1, 2] %}{{ list.append(i) }}{{ list }}{% endfor %} ¦ {{ list }} ¦ {{ «variable» | type_debug }} ¦ {{ undef() | default(1) }}`,
  ],
  text: [r`'' ¦ 'a' ¦ 'l1\n\nl3\n' ¦ 'é 😀' ¦ word ¦ n`],
  some: [
    r`[] ¦ [1, 2, 2, 3] ¦ [3, 'a', 'A', 1.0] ¦ [[1], {'a': 1}, [1]] ¦ list ¦ conf.tags ¦ 'a3'`,
  ],
  path: [
    r`'' ¦ '/' ¦ '/a/b.tar.gz' ¦ '/a/../c/' ¦ '/x/.rc' ¦ '/a.d/b' ¦ '/..a.' ¦ 'C:\\a\\b.txt' ¦ 'c:x' ¦ '\\\\h\\s\\p\\' ¦ '//h'`,
  ],
  url: [
    r`'http://u:p@H.example:80/a;b?c=d#e' ¦ 'https://[::1]:8/' ¦ 'host:9090' ¦ '//h' ¦ '/p' ¦ 'file:///x' ¦ 'URN:a:b' ¦ 'a+b%20%C3%A9%zz%ff' ¦ 'http://h:x' ¦ 'x://a@b@c:' ¦ ''`,
  ],
  version: [
    r`'1.2' ¦ '1.10' ¦ '1.2.0' ¦ '1.2b1' ¦ '1.2.0-rc.1' ¦ '1.2.0-rc.a' ¦ '1.2.0+b' ¦ '1.2.post1' ¦ '1.2.dev0' ¦ '1!0' ¦ 'v1.2' ¦ 1.2 ¦ 2`,
  ],
  versionKind: [
    r`¦ ¦ , strict=true ¦ , version_type='semver' ¦ , version_type='pep440' ¦ , version_type='pep440'`,
  ],
  size: [
    r`0 ¦ 1023 ¦ 1536 ¦ 1.5e12 ¦ -5 ¦ '2G' ¦ '1.5 MB' ¦ '10Mb' ¦ '2kilobytes' ¦ '.5k' ¦ '3 x' ¦ '2.5' ¦ '1MiB'`,
  ],
  seed: [r`'box' ¦ 'é' ¦ 7 ¦ -12345678901234567890 ¦ word`],
  result: [
    r`{} ¦ {'failed': true, 'skipped': 1} ¦ {'results': [{'changed': true}]} ¦ {'changed': false, 'finished': 0, 'started': 1} ¦ 1`,
  ],
  moment: [
    r`'2024-02-29 23:05:09'|to_datetime ¦ '1 jan 21 12:00AM'|to_datetime('%d %b %y %I:%M%p') ¦ '2023-01-01T0.25'|to_datetime('%Y-%m-%dT%S.%f') ¦ '2020 +0130'|to_datetime('%Y %z')`,
  ],
  codes: [r`'%F %T %j %u %w' ¦ '%U %W %V %G %C' ¦ '%c|%D|%R|%-d|%k|%l' ¦ '%s %z %Z %%'`],
  call: [
    r`«some»|union(«some») ¦ «some»|intersect(«some») ¦ «some»|difference(«some») ¦ «some»|symmetric_difference(«some») ¦ «some»|unique
      «some»|unique(true) ¦ «some»|zip_longest(«some», fillvalue=0) ¦ «some»|permutations(2) ¦ «some»|combinations(2) ¦ «some»|product(«some»)
      «some»|flatten ¦ «some»|zip(«some») ¦ conf.users|subelements('keys') ¦ conf.users|subelements('admin.x', true) ¦ map|dict2items|items2dict
      conf.users|rekey_on_member('«key»') ¦ conf.users|rekey_on_member('group', 'overwrite') ¦ map|combine({'deep': {'z': 1}}, recursive=«flag»)
      «text»|comment(«commentOptions») ¦ «text»|«digest» ¦ «text»|«digest» ¦ «text»|password_hash(«hashOptions») ¦ «any»|type_debug ¦ «any»|bool
      «text»|vault('pw', salt='s') ¦ «text»|vault('pw')|unvault('pw') ¦ «path»|«pathFilter» ¦ «path»|«pathFilter» ¦ [«path», «path», 'x']|path_join
      ('/' ~ «path»)|relpath('/a/b') ¦ «url»|urlsplit ¦ «url»|urlsplit('port') ¦ «url»|urldecode ¦ «url» is «urlTest» ¦ «path» is «pathTest»
      «version» is version(«version», '«comparison»'«versionKind») ¦ «version» is version(«version», '«comparison»'«versionKind»)
      «size»|human_readable(«flag») ¦ «size»|human_readable(unit='k') ¦ «size»|human_to_bytes ¦ «size»|human_to_bytes('M', «flag»)
      «width»|log(«width»)|round(12) ¦ «small»|pow(«small») ¦ «width»|root ¦ «width»|root(3)|round(12) ¦ «width»|random(seed=«seed»)
      (2 ** 40)|random(«small», 3, seed=«seed») ¦ «some»|random(seed=«seed») ¦ «some»|shuffle(seed=«seed») ¦ «result» is «resultTest»
      «some» is subset(«some») ¦ «some» is superset(«some») ¦ «some» is any ¦ «some» is all ¦ «some» is contains(1) ¦ «any» is nan
      «word2» is truthy(convert_bool=«flag») ¦ «word2» is falsy ¦ word is regex('w|web', match_type='«matchType»') ¦ «moment» ¦ [«moment» - «moment»]
      «moment» - «moment» ¦ («moment» - «moment»).total_seconds() ¦ («moment» - «moment»).days ¦ («moment»).strftime(«codes»)
      «codes»|strftime(«int» * 86400 % 2 ** 31, utc=«flag») ¦ 'a: [1]\n---\nb'|from_yaml_all ¦ «path»|regex_escape('posix_basic')
      ['k', 'x']|map('extract', map)|map('default', 0) ¦ {'d': day}|to_json ¦ {'d': [day, «moment»]}|to_yaml ¦ '$NOT_SET_1 $PATH ~'|expandvars`,
  ],
  key: [r`name ¦ admin ¦ group`],
  word2: [r`'no' ¦ ' Off' ¦ 'x' ¦ '' ¦ 0 ¦ '0' ¦ [] ¦ 'yes'`],
  matchType: [r`match ¦ search ¦ fullmatch`],
  comparison: [r`< ¦ == ¦ ge`],
  commentOptions: [
    r`¦ 'c' ¦ 'cblock' ¦ 'xml', prefix_count=2 ¦ decoration='; ' ¦ prefix='', postfix='' ¦ prefix='\n', postfix_count=0 ¦ beginning='<', end='>', newline='\r\n' ¦ decoration=''`,
  ],
  digest: [
    r`md5 ¦ sha1 ¦ checksum ¦ to_uuid ¦ hash('sha256') ¦ b64encode ¦ quote ¦ to_uuid('11111111-2222-3333-4444-555555555555')`,
  ],
  hashOptions: [
    r`'md5', 'salt' ¦ 'sha256', 'a.b/', rounds=1000 ¦ 'sha512', 65534|random(seed='h')|string, rounds=5000 ¦ 'sha512', 'no!' ¦ 'bcrypt', 'abcdefghijklmnopqrstuv', rounds=4`,
  ],
  pathFilter: [
    r`basename ¦ dirname ¦ splitext ¦ win_basename ¦ win_dirname ¦ win_splitdrive ¦ expanduser`,
  ],
  urlTest: [r`uri ¦ url ¦ urn ¦ url(['https'])`],
  pathTest: [r`abs ¦ directory ¦ file ¦ exists ¦ link ¦ mount`],
  resultTest: [r`failed ¦ succeeded ¦ changed ¦ skipped ¦ started ¦ finished ¦ reachable`],
  libraryCall: [r`{{ [«call»] }} ¦ {{ «call» }}`],
};
