import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UsageError } from '../../../../app/platform/errors';
import { parseStatuses } from '../../../../app/platform/net/statuses';
import { describeTarget, parseTarget } from '../../../../app/platform/net/target';
import { parseAmount } from '../../../../app/tools/wait/conditions';
import { parseTargetList } from '../../../../app/tools/wait/target-list';

describe('a target', () => {
  test.each([
    ['box', [], { kind: 'tcp', host: 'box', port: 22, user: undefined }],
    ['me@box:2222', [], { host: 'box', port: 2222, user: 'me' }],
    ['me@corp@box', [], { host: 'box', user: 'me@corp' }],
    ['box', ['https'], { port: 443 }],
    ['box:ssh', ['22', 'SSH'], { port: 22 }],
    ['[::1]:80', [], { host: '::1', port: 80 }],
    ['[::1]', [], { host: '::1', port: 22 }],
    ['::1', ['80'], { host: '::1', port: 80 }],
    ['2001:db8::1:80', [], { host: '2001:db8::1:80', port: 22 }],
    ['me@fe80::1%eth0', [], { host: 'fe80::1%eth0', user: 'me' }],
    [':8080', [], { host: 'localhost', port: 8080 }],
    ['bücher.example.', [], { host: 'bücher.example.' }],
    ['my_db_1:5432', [], { host: 'my_db_1' }],
    ['tcp://box:81', [], { kind: 'tcp', port: 81 }],
    [
      'postgres://app:secret@db/main',
      [],
      {
        kind: 'tcp',
        host: 'db',
        port: 5432,
        user: 'app',
        server: { protocol: 'postgres', user: 'app', database: 'main' },
      },
    ],
    [
      'mariadb+pymysql://db',
      [],
      { kind: 'tcp', host: 'db', port: 3306, server: { protocol: 'mysql' } },
    ],
    [
      'redis://:p%40ss@db/0',
      [],
      { kind: 'tcp', host: 'db', port: 6379, server: { protocol: 'redis', password: 'p@ss' } },
    ],
    [
      'dns://[::1]/a.test?type=mx',
      [],
      { kind: 'dns', host: '::1', port: 53, question: { name: 'a.test', type: 'MX' } },
    ],
    ['HTTPS://box/a', [], { kind: 'http', host: 'box', port: 443 }],
    ['http://[::1]/a', ['81'], { kind: 'http', host: '::1', port: 81 }],
    ['/run/a b.sock', [], { kind: 'unix', path: '/run/a b.sock' }],
    ['./a.sock', [], { path: './a.sock' }],
    ['unix:a.sock', [], { path: 'a.sock' }],
    ['unix:///run/a.sock', [], { path: '/run/a.sock' }],
    ['unix:22', [], { kind: 'tcp', host: 'unix' }],
  ])('%s with ports %j', (text, ports, target) => {
    expect(parseTarget(text, ports)).toMatchObject(target);
  });

  test.each([
    ['box:22', ['80'], 'conflicting ports: 22 and 80'],
    ['http://box:80/', ['81'], 'conflicting ports'],
    ['box:0', [], 'not from 1 to 65535'],
    ['box:65536', [], 'not from 1 to 65535'],
    ['box:nonesuch', [], 'not a port number or a service name'],
    ['box', [''], 'not a port number'],
    ['box:', [], 'is not HOST'],
    ['a:b:c', [], 'is not HOST'],
    ['', [], 'the host is missing'],
    ['me@', [], 'the host is missing'],
    ['http://', [], 'the host is missing'],
    ['8080', [], 'try localhost:8080'],
    ['10.0.0.256', [], 'not an IPv4 address'],
    ['a b', [], 'not a host name'],
    ['me@-box', [], 'not a host name'],
    ['-x@box', [], 'cannot start with "-"'],
    ['box:80/health', [], 'needs http://'],
    ['/run/a.sock', ['80'], 'has no port'],
    [`/${'a'.repeat(120)}`, [], 'bytes long'],
  ])('%j with ports %j is refused', (text, ports, message) => {
    expect(() => parseTarget(text, ports)).toThrow(message);
  });

  test('is shown without its password', () => {
    const target = parseTarget('https://me:secret@box:8443/a?b=1');
    expect(describeTarget(target)).toBe('https://box:8443/a?b=1');
  });

  test('reads back from how it is shown', () => {
    const host = fc.oneof(fc.ipV4(), fc.ipV6(), fc.domain());
    fc.assert(
      fc.property(host, fc.integer({ min: 1, max: 65535 }), (host, port) => {
        const target = { kind: 'tcp', host, port };
        expect(parseTarget(describeTarget(target))).toEqual(target);
      }),
    );
  });

  test('any text is a target or a usage error', () => {
    function outcomeOf(text) {
      try {
        return parseTargetList(text);
      } catch (error) {
        return error;
      }
    }
    const unit = fc.constantFrom(...'a1:/@[].%-# ,"\n', 'http://', 'unix:', '::');
    fc.assert(
      fc.property(fc.string({ unit }), (text) => {
        const result = outcomeOf(text);
        expect(result instanceof UsageError || result.length > 0).toBe(true);
      }),
      { numRuns: 1000 },
    );
  });
});

describe('a pasted list', () => {
  const textsOf = (list) => parseTargetList(list).map(({ text }) => text);

  test('may have any separators, comments, quotes and repeats', () => {
    const list =
      '\uFEFF# fleet\r\n\r\n a:1, b:2;c:3\r\ndb\t5432 # main\r"a:1",\nhttp://x/?q=1,2#top\u00a0"/a b"';
    expect(textsOf(list)).toEqual(['a:1', 'b:2', 'c:3', 'db:5432', 'http://x/?q=1,2#top', '/a b']);
  });

  test('names the line that is wrong', () => {
    expect(() => textsOf('a:1\n\nb:99999')).toThrow('line 3: port 99999');
  });

  test('has a limit', () => {
    const list = Array.from({ length: 201 }, (_, index) => `a:${index + 1}`).join('\n');
    expect(() => textsOf(list)).toThrow('more than 200 targets');
  });
});

test('lists of HTTP statuses', () => {
  const accepted = (text) => [200, 204, 301, 404, 503].filter(parseStatuses(text));
  expect(accepted('2xx, 404')).toEqual([200, 204, 404]);
  expect(accepted('204-404')).toEqual([204, 301, 404]);
  for (const text of ['ok', '20', '404-200', '200,']) {
    expect(() => parseStatuses(text)).toThrow('not an HTTP status');
  }
});

test('sizes', () => {
  const sizes = ['12', '1k', '1.5 GiB', '2MB', '10%'].map((text) => parseAmount(text)(500));
  expect(sizes).toEqual([12, 1024, 1.5 * 2 ** 30, 2 * 2 ** 20, 50]);
  for (const text of ['', '-1', '2X', 'G']) expect(() => parseAmount(text)).toThrow('not a size');
});
