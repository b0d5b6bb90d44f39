import fs from 'node:fs';
import os from 'node:os';
import { describe, expect, test } from 'vitest';
import { writeAtomic } from '../../app/platform/files/atomic';
import { startSysdeck, sysdeck } from '../support/cli';
import { onWindows, scratch } from '../support/files';

function folder(files) {
  const { dir, at } = scratch(files);
  const run = (args, options = {}) => sysdeck(['resolve-conf', ...args], { cwd: dir, ...options });
  return { dir, at, run, read: (name) => fs.readFileSync(at(name), 'utf8') };
}

describe('resolve-conf', () => {
  test('merges files, then folders in name order, then --set', async () => {
    const { run } = folder({
      'a.yaml': 'db: {host: a, port: 1, list: [1, 2]}\nmode: 0755',
      'b.json': '{"db": {"port": 2, "list": [3]}}',
      'd/20.env': 'WHO=env',
      'd/10.toml': 'WHO = "toml"\ndb.host = "t"',
      'd/30.yml': '',
      'd/README': 'not values',
    });
    const set = ['db.tls=no', 'v=1.10', 'n=5', 's=a: b=c'].flatMap((one) => ['--set', one]);
    const result = await run(['--conf-dir', 'd', '-c', 'a.yaml', '-c', 'b.json', ...set], {
      input: '{{ conf }}\n',
    });
    expect(result.stdout).toBe(
      "{'db': {'host': 't', 'port': 2, 'list': [3], 'tls': False}, 'mode': 493, 'WHO': 'env', 'v': '1.10', 'n': 5, 's': 'a: b=c'}\n",
    );
    expect(result.stderr).toMatch(/^sysdeck: warning: d.README: skipped.*\n$/);
  });

  test.each(['v.ini', 'v.conf', 'v.yaml'])(
    'reads key = value lines in %s as keys',
    async (name) => {
      const { run } = folder({ [name]: '# site\nname = web\nport = 80\n' });
      const result = await run(['-c', name], { input: '{{ conf.name }}:{{ conf.port }}' });
      expect(result).toMatchObject({ stdout: 'web:80', stderr: '' });
    },
  );

  test.each([
    ['a second pass, for an address', "{{ dns('localhost', 'inet') and '' }}"],
    ['too long a render for the first thread', '{% for i in range(3000000) %}{% endfor %}'],
    ['deep recursion', '{% macro m(n) %}{{ m(n - 1) if n }}{% endmacro %}{{ m(490) }}'],
  ])('values are changed only once by %s', async (_, more) => {
    const input = `{% do conf.list.append(2) %}${more}{{ conf.list }}`;
    const result = await folder({ 'v.yaml': 'list: [1]' }).run(['-c', 'v.yaml'], { input });
    expect(result).toMatchObject({ stdout: '[1, 2]', stderr: '' });
  });

  test('knows the machine', async () => {
    const input = `{{ env.WHO }} {{ sys.hostname }} {{ dns('localhost', 'inet') }} {{ '0::1'|dns }} {{ '127.0.0.1' in iface.values()|sum(start=[]) }}`;
    const { stdout } = await folder({}).run([], { input, env: { WHO: 'me' } });
    expect(stdout).toBe(`me ${os.hostname()} 127.0.0.1 ::1 True`);
  });

  test.runIf(process.platform === 'linux')(
    'lists interfaces that have no address too',
    async () => {
      const { stdout } = await folder({}).run([], { input: '{{ iface|to_json }}' });
      const names = fs.readdirSync('/sys/class/net').filter((name) => name !== 'bonding_masters');
      expect(JSON.parse(stdout)).toMatchObject(
        Object.fromEntries(names.map((name) => [name, expect.any(Array)])),
      );
    },
  );

  test('renders macros and layouts from other files, however many', async () => {
    const parts = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`parts/${n}`, '.']));
    const { run } = folder({
      ...parts,
      t: '{% extends "base" %}{% from "lib" import m %}{% block a %}{{ m() }}{% endblock %}',
      base: '<{% block a %}{% endblock %}{% include "none" ignore missing %}>',
      lib: '{% macro m() %}{% for n in range(300) %}{% include "parts/" ~ n %}{% endfor %}{% endmacro %}',
    });
    expect(await run(['-f', 't'])).toMatchObject({ stdout: `<${'.'.repeat(300)}>`, stderr: '' });
  });

  test('takes other prefixes, hosts and Ansible habits', async () => {
    const { run } = folder({ hosts: '1.2.3.4 a.b.c' });
    const flags =
      '--ls-prefix @ --lc-prefix // --hosts-file hosts --hosts-opts rev,-fwd --top-level --trim-blocks --lstrip-blocks --set x=1';
    const input =
      '@ if x\n%% {{ hosts.keys()|list }} // note\n@ endif\n  {% if x %}\ny\n  {% endif %}\n';
    expect((await run(flags.split(' '), { input })).stdout).toBe("%% ['c.b.a']\ny\n");
  });

  test('reads files however they were saved', async () => {
    const { run } = folder({
      t: Buffer.from(
        '\uFEFF%% if 1\r\né {{ conf.a }} {% include "i" %}\r\n%% endif\r\n',
        'utf16le',
      ),
      i: Buffer.from('café', 'latin1'),
      'v.json': '\uFEFF{"a": "ü"}',
    });
    expect(await run(['-f', 't', '-c', 'v.json'])).toMatchObject({
      stdout: 'é ü café\n',
      stderr: expect.stringContaining('i: not UTF-8, so it was read as windows-1252'),
    });
    const broken = await run([], { input: Buffer.concat([Buffer.from('éé\n'), Buffer.of(0xff)]) });
    expect(broken.stderr).toContain('stdin:2: a byte is not valid utf-8');
  });

  test('warns of an undefined value, and --strict fails without touching OUT', async () => {
    const { run, read } = folder({ t: 'a\n {{ x }}', out: 'old' });
    const warning = "sysdeck: t:2:5: warning: 'x' is undefined\n";
    expect(await run(['-f', 't'])).toMatchObject({ status: 0, stdout: 'a\n ', stderr: warning });
    const strict = await run(['-f', 't', '-o', 'out', '--strict']);
    expect(strict).toMatchObject({ status: 1, stderr: warning.replace('warning: ', '') });
    expect(read('out')).toBe('old');
  });

  test('--diff and --check write nothing, and an unchanged file is not rewritten', async () => {
    const { run, read, at } = folder({ t: 'new\n', out: 'old\n' });
    const args = ['-f', 't', '-o', 'out'];
    fs.chmodSync(at('out'), 0o640);
    const checked = await run([...args, '--diff', '--check']);
    expect([checked.status, read('out')]).toEqual([1, 'old\n']);
    expect(checked.stdout).toContain('-old\n+new\n');
    await run(args);
    const written = fs.statSync(at('out'));
    expect([read('out'), written.mode & 0o777]).toEqual(['new\n', onWindows ? 0o666 : 0o640]);
    expect((await run(args)).status).toBe(0);
    expect((await run([...args, '--check'])).status).toBe(0);
    expect(fs.statSync(at('out'))).toMatchObject({ ino: written.ino, mtimeMs: written.mtimeMs });
  });

  test('--validate sees the new file, and a refusal keeps the old one', async () => {
    const out = 'a $(b) c/x.conf';
    const { run, read, at } = folder({ [out]: 'old' });
    const write = (input, command) => run(['-o', out, '--validate', command], { input });
    const refused = await write('bad', "grep -q good '%s' || { echo not good; exit 3; }");
    expect(refused.stderr).toBe(
      `sysdeck: ${out}: not written, as the validation failed with status 3: not good\n`,
    );
    expect([refused.status, read(out)]).toEqual([1, 'old']);
    expect((await write('good', 'grep -q good')).status).toBe(0);
    expect(read(out)).toBe('good');
    expect(fs.readdirSync(at('a $(b) c'))).toEqual(['x.conf']);
  });

  test('includes stay inside the folders that were given', async () => {
    const { run, at } = folder({ secret: 's', 'lib/x': 'X', 'site/t': '{% include conf.name %}' });
    fs.symlinkSync(at('secret'), at('site/link'));
    const include = (name) =>
      run(['-f', 'site/t', '--include-dir', 'lib', '--set', `name=${name}`]);
    for (const name of ['x', '../lib/x']) expect((await include(name)).stdout).toBe('X');
    for (const name of ['../secret', at('secret'), 'link']) {
      expect((await include(name)).stderr).toMatch(/^sysdeck: site.t:1:12: .* is outside/);
    }
    expect((await run([], { input: '{% include "secret" %}' })).stderr).toContain('was not found');
  });

  test.each([
    [['-f', 'deep'], 1, 'deep:1:19: past the limit of 500 levels of recursion'],
    [['--check'], 2, '--check needs -o OUT'],
    [['--watch'], 2, '--watch needs -f TEMPLATE'],
    [['--hosts-opts', 'up'], 2, 'Pick from fwd'],
    [['-c', 'none.yaml'], 1, 'none.yaml: no such file or directory'],
    [['-f', 't', '-o', './t'], 1, 'cannot be the output'],
    [['-f', 't', '-o', 'deep/x', '--diff'], 1, 'deep/x: not a directory'],
  ])('refuses %j', async (args, status, message) => {
    const result = await folder({
      t: '{{ 1 }}',
      deep: '{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}',
    }).run(args);
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });

  test('--watch follows includes and new values, and outlives a mistake', async () => {
    const { dir, at, read } = folder({
      t: '{% include "i" %}',
      i: '{{ conf.a }}',
      'd/1.yaml': 'a: 1',
    });
    const running = startSysdeck('resolve-conf -f t --conf-dir d -o out --watch'.split(' '), {
      cwd: dir,
    });
    await expect.poll(running.stderr).toContain('watching');
    fs.writeFileSync(at('i'), '{{ conf.a');
    await expect.poll(running.stderr).toContain('i:1:1: the tag is never closed');
    expect(read('out')).toBe('1');
    await writeAtomic(at('i'), '<{{ conf.a }}>');
    await expect.poll(() => read('out')).toBe('<1>');
    fs.writeFileSync(at('d/2.yaml'), 'a: 2');
    await expect.poll(() => read('out')).toBe('<2>');
  });
});

describe('resolve-hostnames', () => {
  const run = (args, input) => sysdeck(['resolve-hostnames', ...args], { input });

  test.each([
    ['latin1', 'caf\xe9 NAME\r\nx.localhost'],
    ['utf16le', '\uFEFFé NAME\r\n'],
    ['latin1', '\xc3\xa9\xc3\xa9 \xff NAME'],
  ])('changes nothing but the names in a %s file', async (encoding, text) => {
    const file = scratch({ f: Buffer.from(text.replace('NAME', 'localhost'), encoding) }).at('f');
    await run(['-a', 'inet', '-f', file, '-o', file, 'localhost']);
    expect(fs.readFileSync(file, encoding)).toBe(text.replace('NAME', '127.0.0.1'));
  });

  test('fails on a name that does not resolve, unless told to skip it', async () => {
    const args = ['-a', 'inet6', '-u', '-r', '-m', '<(.*?)>'];
    expect(await run(args, '<127.0.0.1>')).toMatchObject({ status: 1, stdout: '' });
    expect(await run([...args, '-s'], '<127.0.0.1> <::1>')).toMatchObject({
      status: 0,
      stdout: '<127.0.0.1> ::1',
    });
    expect((await run([], '')).status).toBe(2);
  });
});
