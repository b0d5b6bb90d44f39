import { expect, test } from 'vitest';
import { lacks } from '../../../../support/files';
import { compare } from './support';

const VARIABLES = `
word: text
same: "{{ word }}"
secret: !unsafe hidden
mixed: "a {{ secret }}"
list: [b, a]
dict: {a: 1, b: 2}
users: [{name: al, keys: {ssh: [x, y]}}, {name: bo, keys: {ssh: []}}, {name: cy}]
groups: {all: [db1, web1, web2], ungrouped: [], web: [web1, web2], db: [db1], eu: [web2, db1]}
`;

const FILES = {
  'files/a.ini':
    '[DEFAULT]\nroot = /srv\n[db]\nUser = al ; bo\npath: %(root)s/db\nlong = one\n\n  two\n# note\nuse = 5%%\n',
  'files/a.properties': 'user.name = al\n',
  'files/a.csv': 'a,1,x\r\n"b",2,"y,""z""\nw"\n',
  'files/a.tsv': 'a\t1\n',
  'templates/sub/outer.j2': "{% include 'inner.j2' %}",
  'templates/sub/inner.j2': '{{ word }}',
};

const EXPRESSIONS = `
lookup('template', 'sub/outer.j2')
lookup('ini', 'user section=db file=a.ini')
query('ini', 'path', 'long', 'use', 'none', section='db', file='a.ini', default='d')
query('ini', 'us', section='db', file='a.ini', re=true)
lookup('ini', 'user.name type=properties file=a.properties')
lookup('csvfile', 'b file=a.csv delimiter=, col=2')
query('csvfile', 'c', file='a.csv', delimiter=',') + query('csvfile', 'c file=a.csv default=d')
lookup('csvfile', 'a file=a.tsv')
lookup('unvault', 'a.tsv')
query('sequence', '3', '2-10/4:h%02d', 'start=0x10 count=2 format=%x', 'count=0')
query('sequence', 'start=5 end=1 stride=-2')
query('subelements', users, 'keys.ssh', {'skip_missing': true})
query('inventory_hostnames', 'web:&eu') + query('inventory_hostnames', 'all:!db')
query('inventory_hostnames', 'db,web*') + query('inventory_hostnames', 'none')
[list.__class__.__name__, dict.__class__.__name__, word.__class__.__name__]
[same | type_debug, mixed | type_debug]
[dict.__delitem__('a'), dict.__contains__('a'), list.__setitem__(-1, 0), list, list.__len__()]
`;

test.skipIf(lacks('ansible'))('what roles do beyond filters renders as in Ansible', async () => {
  const cases = EXPRESSIONS.trim()
    .split('\n')
    .map((expression) => ({ template: `{{ ${expression} }}`, yaml: VARIABLES }));
  expect(await compare(cases, { files: FILES })).toEqual({ differences: [], share: 1 });
});
