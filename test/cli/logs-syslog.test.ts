import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { startSysdeck, sysdeck } from '../support/cli';
import { lacks, onPath, scratch } from '../support/files';
import { freePort, watching } from '../support/log-sources';
import { jsonLines } from '../support/logs';

async function accepts(host, port) {
  const socket = net.connect(port, host);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

async function startReceiver(home = scratch().dir) {
  const port = await freePort();
  const address = `syslog://127.0.0.1:${port}`;
  const running = watching(['logs', '-F', '--json', address], { home });
  // The socket through which it shares its messages is the last that it opens.
  await expect
    .poll(() => fs.existsSync(`${home}/locks`) && fs.readdirSync(`${home}/locks`))
    .toHaveLength(1);
  const logger = (...args) =>
    execFileSync('logger', ['-n', '127.0.0.1', '-P', String(port), '-t', 'cart', ...args], {
      env: { ...process.env, TZ: 'UTC' },
    });
  return { ...running, port, address, logger };
}

test.skipIf(lacks('logger'))(
  'messages come by UDP and TCP, in both formats and framings',
  async () => {
    const { logger, sees, stdout, port } = await startReceiver();
    const ways = [
      ['--udp', '--rfc3164', '-p', 'daemon.err'],
      ['--udp', '--rfc5424', '-p', 'local0.warning'],
      ['--tcp', '--rfc3164', '-p', 'user.debug'],
      ['--tcp', '--rfc5424', '--octet-count', '-p', 'auth.crit'],
    ];
    for (const [at, flags] of ways.entries()) {
      logger(...flags, at === 3 ? 'm4 first\nsecond' : `m${at + 1} größe`);
      await sees(['m1', 'm2', 'm3', 'm4'].slice(0, at + 1).join(' '));
    }
    const entries = jsonLines(stdout());
    expect(entries.map(({ level }) => level)).toEqual(['error', 'warn', 'debug', 'fatal']);
    expect(entries.map(({ text }) => text.split('cart: ')[1])).toEqual([
      'm1 größe',
      'm2 größe',
      'm3 größe',
      'm4 first\nsecond',
    ]);
    for (const { time } of entries)
      expect(Math.abs(Date.parse(time) - Date.now())).toBeLessThan(600_000);
    expect(await accepts('127.0.0.2', port)).toBe(false);
  },
);

test.skipIf(lacks('rsyslogd'))('rsyslog forwards to it', async () => {
  const { port, sees, stdout } = await startReceiver();
  const { dir, at } = scratch({ 'in.log': 'm1\nm2\n' });
  fs.writeFileSync(
    at('conf'),
    `global(workDirectory="${dir}")\nmodule(load="imfile")\ninput(type="imfile" file="${at('in.log')}" tag="cart:" severity="warning")\n` +
      `if $programname == "cart" then action(type="omfwd" target="127.0.0.1" port="${port}" protocol="tcp" TCP_Framing="octet-counted")\n`,
  );
  const rsyslog = spawn(onPath('rsyslogd'), ['-n', '-f', at('conf'), '-i', 'NONE'], {
    stdio: 'ignore',
  });
  onTestFinished(async () => void (rsyslog.kill('SIGKILL') && (await once(rsyslog, 'exit'))));
  await sees('m1 m2');
  expect(jsonLines(stdout()).map(({ level }) => level)).toEqual(['warn', 'warn']);
});

test.skipIf(lacks('logger'))('two readers share a port, and the second takes it over', async () => {
  const home = scratch().dir;
  const first = await startReceiver(home);
  const second = watching(['logtail', '--print', first.address], { home });
  await expect.poll(second.stderr).toContain('following 1 file');
  first.logger('--tcp', 'm1');
  await first.sees('m1');
  await second.sees('m1');
  first.child.kill();
  await first.status;
  await expect.poll(() => accepts('127.0.0.1', first.port)).toBe(true);
  first.logger('--tcp', 'm2');
  await second.sees('m1 m2');
});

test('a port that another program has is named, and without -F there is nothing to read', async () => {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const address = `syslog://127.0.0.1:${server.address().port}`;
  const taken = startSysdeck(['logs', '-F', address]);
  expect([await taken.status, taken.stderr()]).toEqual([
    1,
    `sysdeck: ${address}: cannot listen there: address already in use\n`,
  ]);
  expect(await sysdeck(['logs', address])).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('-F'),
  });
});
