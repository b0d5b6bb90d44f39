// Debian's own servers, each started on loopback with a folder and a port of the test's.
import { execFileSync } from 'node:child_process';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { probe } from '../../../../app/platform/net/probe';
import { parseTarget } from '../../../../app/platform/net/target';
import { sysdeck } from '../../../support/cli';
import { lacks, onPath, scratch } from '../../../support/files';
import { makeCertificate } from '../toolbox/support';
import { closedPort, listen, startChild } from './fixtures';

const SLOW_START = { timeout: 90_000 };
const NOBODY = 65534;
const isRoot = process.getuid?.() === 0;

async function ask(target, check = {}) {
  const { outcome, detail } = await probe(
    parseTarget(target),
    { timeoutMs: 10_000, ...check },
    new AbortController().signal,
  );
  return `${outcome}: ${detail}`;
}
const eventually = (target) => expect.poll(() => ask(target), SLOW_START);

test.skipIf(lacks('pg_config'))(
  'PostgreSQL is ready once it is out of recovery, whoever asks',
  async () => {
    const bin = String(execFileSync('pg_config', ['--bindir'])).trim();
    const { dir, at } = scratch();
    // It refuses to run as root.
    const as = { cwd: dir, stdio: 'ignore', ...(isRoot && { uid: NOBODY, gid: NOBODY }) };
    if (isRoot) fs.chownSync(dir, NOBODY, NOBODY);
    execFileSync(
      `${bin}/initdb`,
      ['--no-sync', '--locale=C', '-U', 'postgres', '-D', at('data')],
      as,
    );
    fs.writeFileSync(
      at('data/pg_hba.conf'),
      'host all ann all scram-sha-256\nhost all postgres all trust\n',
    );
    fs.writeFileSync(at('data/standby.signal'), '');
    const port = await closedPort();
    const options = [
      '-D',
      at('data'),
      '-p',
      String(port),
      '-h',
      '127.0.0.1',
      '-k',
      '',
      '-F',
      '--hot_standby=off',
    ];
    const server = startChild(`${bin}/postgres`, options, as);
    onTestFinished(() => (server.kill('SIGQUIT'), once(server, 'exit')));
    const address = `127.0.0.1:${port}`;

    await eventually(`postgres://${address}`).toMatch(/^wrong-reply: the database system is/);
    expect(await ask(address)).toBe('open: connected');
    const tping = sysdeck(['tping', '-r', '0.2', `postgresql://ann@${address}/main`]);
    execFileSync(`${bin}/pg_ctl`, ['promote', '-W', '-D', at('data')], as);
    expect(await tping).toMatchObject({ status: 0, stderr: '' });
    expect(await ask(`postgres://${address}`)).toBe('open: PostgreSQL accepts connections');
    expect(await ask(`postgres://bob@${address}`)).toMatch(
      /^open: PostgreSQL answers: no pg_hba.conf entry/,
    );
  },
  180_000,
);

test.skipIf(lacks('mariadbd'))(
  'MariaDB is ready when it greets, and its handshake is never dropped',
  async () => {
    const { at } = scratch();
    const port = await closedPort();
    const options = [
      '--no-defaults',
      `--datadir=${at('data')}`,
      '--innodb-log-file-size=4M',
      ...(isRoot ? ['--user=root'] : []),
    ];
    execFileSync('mariadb-install-db', [...options, '--skip-test-db'], { stdio: 'ignore' });
    const where = [
      '--bind-address=127.0.0.1',
      `--port=${port}`,
      `--socket=${at('sock')}`,
      `--log-error=${at('log.err')}`,
    ];
    const target = `mysql://app@127.0.0.1:${port}`;
    expect(await ask(target)).toBe('refused: connection refused');
    startChild(onPath('mariadbd'), [...options, ...where], { stdio: 'ignore' });
    await eventually(target).toMatch(/^open: MariaDB \d+\.[\d.]+ accepts connections$/);
    const log = () => fs.readFileSync(at('log.err'), 'utf8');
    await expect.poll(log).toContain("Access denied for user 'sysdeck-probe'");
    expect(log()).not.toMatch(/Aborted connection|'app'/);
    expect(await ask(`redis://127.0.0.1:${port}`)).toBe("wrong-reply: the reply is not Redis's");
  },
  180_000,
);

describe.skipIf(lacks('redis-server'))('Redis', () => {
  async function startRedis(dir, ...options) {
    const port = await closedPort();
    const args = [
      '--bind',
      '127.0.0.1',
      '--port',
      String(port),
      '--dir',
      dir,
      '--save',
      '',
      ...options,
    ];
    const server = startChild('redis-server', args, { stdio: 'ignore' });
    const cli = (...words) =>
      execFileSync('redis-cli', ['-h', '127.0.0.1', '-p', String(port), ...words], {
        stdio: 'pipe',
      });
    return { address: `127.0.0.1:${port}`, server, cli };
  }

  test('is not ready while it loads, which a password hides from those without it', async () => {
    const { dir } = scratch();
    const first = await startRedis(dir);
    await eventually(`redis://${first.address}`).toBe('open: Redis answers PING');
    first.cli('eval', "for i = 1, 50000 do redis.call('set', i, i) end", '0');
    first.cli('save');
    const slowly = ['--key-load-delay', '3000', '--loading-process-events-interval-bytes', '1024'];
    const [open, locked] = [
      await startRedis(dir, ...slowly),
      await startRedis(dir, ...slowly, '--requirepass', 'p@ss'),
    ];
    const loading = 'wrong-reply: Redis is loading the dataset in memory';
    await eventually(`redis://${open.address}`).toBe(loading);
    await eventually(`redis://:p%40ss@${locked.address}`).toBe(loading);
    expect(await ask(`redis://${locked.address}`)).toBe(
      'open: Redis answers, and wants a password',
    );
    open.cli('config', 'set', 'key-load-delay', '0');
    await eventually(`redis://${open.address}`).toBe('open: Redis answers PING');
  }, 180_000);

  test.skipIf(lacks('openssl'))(
    'over TLS needs a trusted certificate, unless told otherwise',
    async () => {
      const [{ key, cert }, port] = [makeCertificate(), await closedPort()];
      const tls = ['--tls-port', String(port), '--tls-key-file', key, '--tls-cert-file', cert];
      await startRedis(scratch().dir, ...tls, '--tls-auth-clients', 'no');
      await eventually(`rediss://127.0.0.1:${port}`).toMatch(/^error: .*self-signed/);
      expect(await ask(`rediss://127.0.0.1:${port}`, { insecure: true })).toBe(
        'open: Redis answers PING',
      );
    },
  );
});

test.skipIf(lacks('dnsmasq'))(
  'a name server is ready when it answers, or has the record asked for',
  async () => {
    const port = await closedPort();
    const server = `dns://127.0.0.1:${port}`;
    expect([await ask(server), await ask(`${server}/shop.test`)]).toEqual(
      Array(2).fill('refused: connection refused'),
    );
    const options = `-k -C /dev/null --pid-file --no-resolv --no-hosts --bind-interfaces -a 127.0.0.1 -p ${port} --local=/test/
    --host-record=shop.test,192.0.2.7 --host-record=six.test,2001:db8::6 --mx-host=shop.test,mail.test,5`;
    startChild(onPath('dnsmasq'), options.split(/\s+/), { stdio: 'ignore' });
    await eventually(server).toBe('open: the name server answers');
    const paths = [
      'shop.test',
      'six.test',
      'shop.test?type=MX',
      'shop.test?type=TXT',
      'gone.test',
      'other.invalid',
    ];
    expect(await Promise.all(paths.map((path) => ask(`${server}/${path}`)))).toEqual([
      'open: shop.test is 192.0.2.7',
      'open: six.test is 2001:db8::6',
      'open: shop.test is mail.test 5',
      'wrong-reply: shop.test has no such record',
      'wrong-reply: gone.test does not exist',
      'wrong-reply: other.invalid was refused by the server',
    ]);
    const matches = async (reply) => reply === '192.0.2.8';
    expect(await ask(`${server}/shop.test`, { matches })).toBe(
      'wrong-reply: unexpected reply "192.0.2.7"',
    );
  },
);

test.each([
  ['an echo', (query) => query, 'the reply is not DNS'],
  [
    'SERVFAIL',
    (query) => Buffer.concat([query.subarray(0, 2), Buffer.of(0x81, 2), query.subarray(4)]),
    'SERVFAIL',
  ],
])('%s is no ready name server', async (_, answer, words) => {
  const socket = dgram.createSocket('udp4');
  socket.on('message', (query, from) => socket.send(answer(query), from.port, from.address));
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void socket.close());
  expect(await ask(`dns://127.0.0.1:${socket.address().port}`)).toMatch(
    new RegExp(`^wrong-reply: .*${words}`),
  );
});

test.each(['postgres', 'mysql', 'redis'])(
  'a port that only accepts, or says anything else, is no %s',
  async (scheme) => {
    let reply;
    const { target } = await listen(
      {},
      net.createServer((socket) => reply !== undefined && socket.resume().end(reply)),
    );
    expect(await ask(`${scheme}://${target}`, { timeoutMs: 200 })).toMatch(
      /^(wrong-reply: no reply|timeout)/,
    );
    const others = fc.constantFrom(
      '',
      'SSH-2.0-OpenSSH_9.2\r\n',
      'HTTP/1.1 400 Bad Request\r\n\r\n',
      '+OK POP3\r\n',
      'Error\n',
      'R\0\0\0\x04',
    );
    await fc.assert(
      fc.asyncProperty(fc.oneof(others, fc.uint8Array({ maxLength: 40 })), async (bytes) => {
        reply = bytes;
        expect(await ask(`${scheme}://${target}`)).toMatch(/^wrong-reply/);
      }),
      { numRuns: 40 },
    );
  },
);
