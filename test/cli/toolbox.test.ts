import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { smallTools, toolNames } from '../../app/contract/small-tools';
import { commandLine } from '../../renderer/panels/toolbox/command-line';
import {
  makeCertificate,
  makeKey,
  reference,
  run,
  startTlsServer,
} from '../app/tools/toolbox/support';
import { startSysdeck, SYSDECK, sysdeck } from '../support/cli';
import { lacks, ROOT, scratch } from '../support/files';

const words = (line) => line.split(' ');
const read = (file) => fs.readFileSync(file, 'utf8');

test.each(toolNames)('%s has help with every declared flag, and examples', async (name) => {
  const { stdout, status } = await sysdeck([name, '--help']);
  const flags = JSON.stringify(smallTools[name].fields).match(/(?<="flag":")[^"]+/g) ?? [];
  expect([status, [...flags, 'Examples:'].filter((text) => !stdout.includes(text))]).toEqual([
    0,
    [],
  ]);
});

test.each([
  ['ip-ext ipv6-lladdr -l 00:e0:4c:c2:78:86', '', 'fe80::2e0:4cff:fec2:7886\n'],
  ['ip-ext ipv6-dns -d 2001:db8::1', '', '20010db8000000000000000000000001\n'],
  [
    'tui-binary-conv -w 8 -2',
    '',
    'decimal: -2\nunsigned: 254\nhex: 0xfe\noctal: 0o376\nbinary: 0b11111110\n',
  ],
  [
    'ip-ext ipv6-lladdr -m 00-E0-4C-C2-78-86',
    '',
    'mac: 00:e0:4c:c2:78:86\nlladdr: fe80::2e0:4cff:fec2:7886\n',
  ],
  ['ip-ext ipv6-dns -e 2001:db8::1', '', '2001:0db8:0000:0000:0000:0000:0000:0001\n'],
  ['ip-ext ipv6-name box', '', 'fd00::62:6f78\n'],
  [
    'ip-ext ipv6-name box -p 2001:db8::ff/96 -e -m',
    '',
    '2001:0db8:0000:0000:0000:0000:0062:6f78/96\n',
  ],
  ['urlparse -d /a%2Fb%20c', '', 'path: /a/b c\n'],
  ['urlparse --decode-string a+b%26c?d=%C3%A9', '', 'a b&c?d=é\n'],
  ['base64 -s hi', '', 'aGk=\n'],
  ['base64 -d', 'aGk=\n', 'hi'],
  ['hex -l colons -U', '\xe9', 'C3:A9\n'],
  ['urlencode', 'a b\n', 'a%20b\n'],
  ['regex -r  \\d', 'a1b2\n', 'ab\n'],
  [
    'json-indent -i 0',
    '{ "a": [1e400, 12345678901234567890], "a": {} }',
    '{"a":[1e400,12345678901234567890],"a":{}}\n',
  ],
  ['subnet -s 24 10.0.0.0 255.255.254.0', '', '10.0.0.0/24\n10.0.1.0/24\n'],
  ['primes -a 10 20', '', '11\n13\n17\n19\n'],
  ['pysort -d : -f 1 -n', 'a:10\nb:9', 'b:9\na:10\n'],
  ['someml-indent -i -1', '<x><y/></x>', '<x>\n\t<y/>\n</x>\n'],
  ['indent-replace -s -n 2', '\ta\tb\n', '  a\tb\n'],
  ['catn - 2 0', 'a\nb\nc\n', '>> 2: b\n'],
  ['exclip', ' a/\nb\tc\n', 'a/b c\n'],
  ['exclip -x -d -p -t 2', '+a/b\tc\n', 'a.b  c\n'],
  ['hz', 'a\0b', 'a\0b\0'],
  ['hz -n 2 -r', 'a\0\0c\0', 'a\n\n'],
  ['hz -2 -z', 'a\nb\nc\n', 'a\0b\0'],
  ['hz -n 0', 'a\0', ''],
  ['hz -r --no-final-delimiter', 'a\0b\0', 'a\nb'],
  ['color red -', 'a\r\n\n b', '\x1b[31ma\x1b[0m\r\n\n\x1b[31m b\x1b[0m'],
  ['color g bold', '', '\x1b[1;32m'],
  ['color red p', '', "printf '\\033[31m%s\\033[0m\\n' TEXT\n"],
])('sysdeck %s', async (line, input, stdout) => {
  expect(await sysdeck(words(line), { input, env: { NO_COLOR: '' } })).toMatchObject({
    stdout,
    stderr: '',
    status: 0,
  });
});

test.each([
  ['urlparse', 2, 'URL: is missing'],
  ['passgen -w many', 2, '--words: give a whole number, from 1 to 40'],
  ['passgen -s comma', 2, '--separator: give one of space, dash, dot'],
  ['indent-replace -t -s', 2, '--tabs cannot go with --spaces'],
  ['qr hello -s Guest', 2, '--ssid: cannot go with TEXT'],
  ['qr two words', 2, 'too many arguments; quote a text with spaces'],
  ['qr missing.png', 1, 'missing.png: no such file or directory'],
  ['diff gone gone', 2, 'OLD: gone: no such file or directory'],
  ['base64 -s a b', 2, '--string cannot go with FILE'],
  [
    'ip-ext ipv6-name ninechars',
    1,
    'ADDRESS: "ninechars" has 9 bytes, and a /64 has room for 8; -b takes a digest instead',
  ],
  ['qr -p hunter2', 2, '--ssid: is missing'],
  [
    'ssh-keyparse -d hunter2',
    2,
    '--from-seed: a seed has 44 characters in base64, 64 in hex, or 53 in base32',
  ],
  ['ssh-keyparse -d hunter2 key', 2, '--from-seed: cannot go with FILE'],
  ['ssh-keyparse -d -', 2, '--from-seed: is empty'],
  ['pysort -i', 2, '--in-place: needs a file'],
  ['color mauve', 2, 'COLOR: "mauve" is not a colour; see --help'],
  ['catn gone:3', 1, 'gone: no such file or directory'],
  ['hz .', 1, '.: is a folder'],
  ['exclip -c', 1, /no display/],
])('sysdeck %s fails in one line', async (line, status, message) => {
  const result = await sysdeck(words(line), {
    cwd: scratch().dir,
    env: { HOME: scratch().dir, DISPLAY: '', WAYLAND_DISPLAY: '' },
  });
  expect(result).toMatchObject({
    status,
    stdout: '',
    stderr: message instanceof RegExp ? expect.stringMatching(message) : `sysdeck: ${message}\n`,
  });
});

test('results go to stdout, and remarks to stderr', async () => {
  const { stdout, stderr } = await sysdeck(['passgen']);
  expect(stdout).toMatch(/^\w+( \w+){5}\n$/);
  expect(stderr).toBe('sysdeck: 66 bits of entropy: 6 words from a list of 2048\n');
  expect(JSON.parse((await sysdeck(words('passgen -w 2 --json'))).stdout)).toMatchObject({
    bits: 22,
  });
});

test('hhash gives stdin the words of the same argument', async () => {
  expect((await sysdeck(['hhash'], { input: 'abc' })).stdout).toBe(
    (await run('hhash', { texts: ['abc'] })).text,
  );
});

test('files are rewritten only when asked, and not at all if one cannot be read', async () => {
  const { dir: cwd, at } = scratch({ list: 'b\n    a\n', flat: 'x\n' });
  expect((await sysdeck(words('pysort -t list'), { cwd })).status).toBe(150);
  expect((await sysdeck(words('indent-replace -p list'), { cwd })).stdout).toBe('b\n\ta\n');
  expect((await sysdeck(words('indent-replace list gone'), { cwd })).status).toBe(1);
  expect(read(at('list'))).toBe('b\n    a\n');
  expect((await sysdeck(words('indent-replace list flat'), { cwd })).stdout).toBe('list\n');
  expect((await sysdeck(words('pysort -b list'), { cwd })).stdout).toBe('');
  expect(read(at('list'))).toBe('\ta\nb\n');
  expect((await sysdeck(words('pysort -t list'), { cwd })).status).toBe(0);
});

test('kernel-conf-check takes pasted lines and the .config of the current folder', async () => {
  const cwd = scratch({ '.config': 'CONFIG_A=y\n' }).dir;
  expect(await sysdeck(['kernel-conf-check'], { cwd, input: 'CONFIG_A=y' })).toMatchObject({
    status: 0,
    stdout: 'Matched: CONFIG_A\n',
  });
});

test('-o writes an image or a page instead of printing', async () => {
  const { dir: cwd, at } = scratch();
  await sysdeck(words('qr -r hello -o a.svg'), { cwd });
  await sysdeck(words('qr -s Guest -p - -o a.png'), { cwd, input: 'pass word\n' });
  await sysdeck(['html-embed', path.join(ROOT, 'samples/toolbox/page'), 'a.html'], { cwd });
  expect(read(at('a.svg'))).toMatch(/^<svg/);
  expect(fs.readFileSync(at('a.png'))).toEqual(
    await (await run('qr', { ssid: 'Guest', password: 'pass word' })).file.render('a.png'),
  );
  expect(read(at('a.html'))).toContain('src="data:image/svg+xml;base64,');
});

test.skipIf(lacks('ssh-keygen'))(
  'a seed from the default key makes a private file that replaces none',
  async () => {
    const key = makeKey('-t', 'ed25519', '-a', '1', '-N', 'open sesame');
    const { dir: cwd, at } = scratch({ '.ssh/id_ed25519': read(key) });
    const seed = await sysdeck(words('ssh-keyparse -c --passphrase -'), {
      env: { HOME: cwd },
      input: 'open sesame\n',
    });
    const restore = () =>
      sysdeck([...words('ssh-keyparse -d - -o new -C'), 'user@box one'], {
        cwd,
        input: seed.stdout,
      });
    await restore();
    expect(fs.statSync(at('new')).mode & 0o777).toBe(0o600);
    expect(reference('ssh-keygen', ['-y', '-f', at('new')])).toBe(read(`${key}.pub`));
    expect(await restore()).toMatchObject({
      status: 1,
      stderr: 'sysdeck: new: exists already; give a new name\n',
    });
  },
);

test.skipIf(lacks('openssl'))('an argument is a host unless it names a file', async () => {
  const pair = makeCertificate();
  const { address } = await startTlsServer(pair);
  const expected = reference('openssl', ['x509', '-noout', '-fingerprint', '-in', pair.cert]);
  for (const place of [address, pair.cert])
    expect((await sysdeck(['openssl-fingerprint', place])).stdout).toContain(expected);
  expect((await sysdeck(['openssl-fingerprint', `${pair.cert}.gone`])).stderr).toContain(
    'no such file',
  );
});

describe('a stream', () => {
  test('is left by hz as soon as there are enough records', async () => {
    const running = startSysdeck(words('hz -n 1'));
    running.child.stdin.write(Buffer.of(0xff, 0, 1));
    expect([await running.status, running.bytes()]).toEqual([0, Buffer.of(0xff, 0)]);
  });

  test('is tinted as it comes, never inside a character, and not under NO_COLOR', async () => {
    const running = startSysdeck(words('color red -'), { env: { NO_COLOR: '' } });
    running.child.stdin.write(Buffer.of(0x61, 0xc3));
    await expect.poll(running.stdout).toBe('\x1b[31ma\x1b[0m');
    running.child.stdin.write(Buffer.of(0xa9));
    await expect.poll(running.stdout).toBe('\x1b[31ma\x1b[0m\x1b[31mé\x1b[0m');
    expect(
      (await sysdeck(words('color red -'), { input: 'a\n', env: { NO_COLOR: '1' } })).stdout,
    ).toBe('a\n');
  });

  test('of primes ends quietly with its reader', async () => {
    const running = startSysdeck(words('primes 1 1e18'));
    running.child.stdout.once('data', () => running.child.stdout.destroy());
    expect([await running.status, running.stderr()]).toEqual([0, '']);
  });
});

describe('a copied command', () => {
  test.each([
    [
      'pysort',
      { source: { text: "b,'1'\n$(a),0%s\n" }, separator: ',', field: '-1', reverse: true },
    ],
    ['indent-replace', { source: { text: '\tx' }, to: 'spaces', width: '2', print: true }],
    ['binary-conv', { number: '-0x10', width: '16' }],
    ['diff', { before: { text: "a'\n" }, after: { text: '-b' }, ignoreCase: true }],
    ['hex', { direction: 'decode', source: { text: '68 69' } }],
    ['qr', { text: 'photo.png' }],
    ['hhash', { texts: ['-w', 'a b'], words: '3' }],
    ['catn', { place: path.join(ROOT, 'samples/toolbox/kernel.config:5'), context: '1' }],
  ])('prints what the panel shows for %s', async (tool, entries) => {
    const script = `sysdeck() { "$0" "${SYSDECK}" "$@"; }; ${commandLine({ tool, entries })} || [ $? = 1 ]`;
    expect(reference('sh', ['-c', script, process.execPath])).toBe((await run(tool, entries)).text);
  });

  test('holds no secret', () => {
    expect(commandLine({ tool: 'qr', entries: { ssid: 'Guest', password: 'hunter2' } })).toBe(
      'sysdeck qr --ssid Guest --pass -',
    );
    expect(
      commandLine({
        tool: 'ssh-keyparse',
        entries: { source: { text: 'hunter2' }, encoding: 'hex' },
      }),
    ).toBe('sysdeck ssh-keyparse --hex -');
  });
});

test('the list of commands loads neither zod nor any tool', () => {
  const probe = `process.on('exit', () => console.error(JSON.stringify(Object.keys(require.cache))));
    process.argv = ['node', 'sysdeck', '--version']; require(${JSON.stringify(SYSDECK)});`;
  const loaded = JSON.parse(
    reference('sh', ['-c', '"$0" -e "$1" 2>&1 >/dev/null', process.execPath, probe]),
  );
  const code = loaded.map(read).join('');
  const marks = [smallTools.primes.summary, 'ZodError', 'openssh-key-v1', 'cannot go with'];
  expect(marks.filter((mark) => code.includes(mark))).toEqual([smallTools.primes.summary]);
});
