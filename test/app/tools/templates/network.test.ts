import { expect, test } from 'vitest';
import { recipe } from '../../../../app/contract/templates';
import {
  patternForHosts,
  patternFromRegex,
  replaceHostnames,
} from '../../../../app/tools/templates/network/replace-hostnames';
import { renderRecipe } from '../../../../app/tools/templates/render-recipe';
import { scratch } from '../../../support/files';

const ZONE = {
  'host.test': ['192.0.2.1'],
  'both.test': ['2001:db8::2', '192.0.2.2'],
  'six.test': ['2001:db8::6'],
};

function resolver(asked = []) {
  return async (host) => {
    asked.push(host);
    if (!ZONE[host]) throw Object.assign(new Error(), { code: 'ENOTFOUND' });
    return ZONE[host];
  };
}

async function rendered(text, options = {}, resolve = resolver()) {
  const { outcome } = await renderRecipe(
    recipe.parse({ template: { name: 't', text }, ...options }),
    { resolve },
  );
  return outcome.text ?? outcome.problem.message;
}

test.each([
  [
    '{{ dns("host.test") }} {{ "six.test"|dns(proto="tcp", sock="stream") }}',
    '192.0.2.1 2001:db8::6',
  ],
  ['{{ dns("both.test") }}', "'both.test' has several addresses: 2001:db8::2, 192.0.2.2"],
  [
    '{{ dns("both.test", force_unique=false) }} {{ dns("both.test", "inet6") }}',
    '192.0.2.2 2001:db8::2',
  ],
  ['{{ dns("no.test") }}', "cannot resolve 'no.test': the name is not known"],
  ['{{ dns("six.test", af="inet") }}', "cannot resolve 'six.test': it has no IPv4 address"],
  ['[{{ dns("no.test", default="") }}]', '[]'],
  ['{{ dns("host.test", af="ipx") }}', "af is 'inet' or 'inet6'"],
  ['{{ dns("six.test") if dns("host.test").startswith("192") else 1 / 0 }}', '2001:db8::6'],
])('%s', async (template, expected) => {
  expect(await rendered(template)).toBe(expected);
});

test('a name is looked up once, and what a template changes does not carry into its next pass', async () => {
  const asked = [];
  const template =
    '{% for i in "ab" %}{% do conf.l.append(dns("host.test")) %}{% endfor %}{{ conf.l }}';
  expect(await rendered(template, { set: ['l=[]'] }, resolver(asked))).toBe(
    "['192.0.2.1', '192.0.2.1']",
  );
  expect(asked).toEqual(['host.test']);
});

test('hosts has each layout that is asked for', async () => {
  const { at } = scratch({
    hosts: '# note\r\n1.2.3.4 sub.host.example.org items # old\r\n\r\n::5 host.example.org\r\n',
  });
  const hostsFile = at('hosts');
  const usual = `{{ hosts['sub.host.example.org'] }} {{ hosts['host.example.org'].sub }}
{{ hosts.org.example.host.sub }} {{ hosts.org.example.host }} {{ hosts.items }} {{ hosts.old is defined }}`;
  expect(await rendered(usual, { hostsFile })).toBe('1.2.3.4 1.2.3.4\n1.2.3.4 ::5 1.2.3.4 False');
  expect(await rendered('{{ hosts.org }}', { hostsFile })).toContain('no address');
  const other = `{{ hosts.sub.host.example.org }} {{ hosts['org.example.host.sub'] }} {{ hosts.org is defined }}`;
  expect(await rendered(other, { hostsFile, hostsLayouts: ['fwd-deep', 'rev'] })).toBe(
    '1.2.3.4 1.2.3.4 False',
  );
});

const replaced = (text, pattern, how = {}) =>
  replaceHostnames(text, { pattern, family: 0, ...how }, resolver());

test('names are replaced only where they stand whole', async () => {
  const { text } = await replaced(
    'host.test; mail.host.test host.test-x éhost.test hostxtest host.test:80',
    patternForHosts(['host.test']),
  );
  expect(text).toBe('192.0.2.1; mail.host.test host.test-x éhost.test hostxtest 192.0.2.1:80');
});

test('a port narrows the match, and an IPv6 address before one gets brackets', async () => {
  const { text } = await replaced(
    'host.test:80 host.test:8080 six.test six.test:53',
    patternForHosts(['host.test:80', 'six.test'], 53),
  );
  expect(text).toBe('192.0.2.1:80 host.test:8080 six.test [2001:db8::6]:53');
});

test('a regex gives the name by its group', async () => {
  const named = patternFromRegex(String.raw`(<)(?P<name>[\w.]+)>`);
  expect((await replaced('a <host.test>', named)).text).toBe('a <192.0.2.1>');
  expect((await replaced('a <host.test>', named, { wholeMatch: true })).text).toBe('a 192.0.2.1');
  expect(() => patternFromRegex('(a)(b)')).toThrow('exactly one group');
});

test('several addresses and unknown names are errors or notes, as asked', async () => {
  const pattern = patternForHosts(['both.test', 'no.test']);
  await expect(replaced('both.test', pattern, { unique: true })).rejects.toThrow(
    'several addresses',
  );
  await expect(replaced('no.test', pattern)).rejects.toThrow('cannot resolve');
  const { text, notes } = await replaced('both.test no.test', pattern, { skipUnresolved: true });
  expect(text).toBe('192.0.2.2 no.test');
  expect(notes).toHaveLength(2);
});
