import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { onPath, scratch } from './files';

/**
 * A real sshd behind a relay on loopback that the test can cut. `env` has an `ssh` that reads the
 * test's own configuration, in which the host is `box`.
 */
export async function startSshHost() {
  const { dir, at } = scratch();
  for (const key of ['host', 'user', 'stranger'])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', at(key)]);
  if (process.getuid() === 0) fs.mkdirSync('/run/sshd', { recursive: true });
  const settings = [
    `AuthorizedKeysFile=${at('user.pub')}`,
    'StrictModes=no',
    'PidFile=none',
    `SetEnv=HOME=${dir}`,
  ];
  const sshdArgs = [
    '-ie',
    '-f',
    '/dev/null',
    '-h',
    at('host'),
    ...settings.flatMap((one) => ['-o', one]),
  ];

  const links = new Set();
  const relay = { up: true, bytes: 0 };
  const server = net.createServer((socket) => {
    socket.on('error', () => {});
    if (!relay.up) return void socket.destroy();
    const sshd = spawn(onPath('sshd'), sshdArgs, { stdio: ['pipe', 'pipe', 'ignore'] });
    links.add(socket);
    sshd.stdin.on('error', () => {});
    sshd.stdout.on('data', (chunk) => (relay.bytes += chunk.length));
    socket.pipe(sshd.stdin);
    sshd.stdout.pipe(socket);
    socket.on('close', () => links.delete(socket) && sshd.kill());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  function cut() {
    relay.up = false;
    for (const socket of links) socket.destroy();
  }
  onTestFinished(() => {
    cut();
    server.close();
  });

  fs.writeFileSync(at('known'), `[127.0.0.1]:${port} ${fs.readFileSync(at('host.pub'))}`);
  fs.writeFileSync(
    at('config'),
    `Host stranger\n  IdentityFile ${at('stranger')}\nHost * !stranger\n  IdentityFile ${at('user')}\n` +
      `Host *\n  HostName 127.0.0.1\n  Port ${port}\n  IdentitiesOnly yes\n  IdentityAgent none\n` +
      `  KexAlgorithms curve25519-sha256\n  UserKnownHostsFile ${at('known')}\n`,
  );
  fs.mkdirSync(at('bin'));
  fs.writeFileSync(at('bin/ssh'), `#!/bin/sh\nexec ${onPath('ssh')} -F ${at('config')} "$@"\n`, {
    mode: 0o755,
  });
  const env = { PATH: `${at('bin')}${path.delimiter}${process.env.PATH}` };
  return { env, port, cut, mend: () => (relay.up = true), received: () => relay.bytes };
}
