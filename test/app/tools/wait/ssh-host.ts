import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { onTestFinished } from 'vitest';
import { onPath, scratch } from '../../../support/files';
import { makeKey } from '../toolbox/support';
import { closedPort, listen } from './fixtures';

/**
 * A real sshd on loopback, started for each connection as inetd would, and a service behind it.
 * `options` make ssh use the test's own configuration, key and known hosts, and no others.
 */
export async function makeSshHost() {
  const [hostKey, userKey] = [makeKey('-t', 'ed25519'), makeKey('-t', 'ed25519')];
  const port = await closedPort();
  const { at } = scratch();
  const write = (name, lines) => fs.writeFileSync(at(name), `${lines.join('\n')}\n`);
  const allow = (key) => fs.copyFileSync(`${key}.pub`, at('authorized'));
  allow(userKey);
  write('sshd', [
    `HostKey ${hostKey}`,
    `AuthorizedKeysFile ${at('authorized')}`,
    'StrictModes no',
    'KexAlgorithms curve25519-sha256',
  ]);
  write('known', [`[127.0.0.1]:${port} ${fs.readFileSync(`${hostKey}.pub`, 'utf8')}`]);
  write('ssh', [
    'HostName 127.0.0.1',
    `Port ${port}`,
    `IdentityFile ${userKey}`,
    'IdentityAgent none',
    `UserKnownHostsFile ${at('known')}`,
  ]);
  if (process.getuid?.() === 0) fs.mkdirSync('/run/sshd', { recursive: true });

  const sessions = [];
  onTestFinished(() => sessions.forEach((child) => child.kill()));
  function serve(socket) {
    const child = spawn(onPath('sshd'), ['-i', '-e', '-f', at('sshd')], {
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    sessions.push(child);
    child.stdin.on('error', () => {});
    socket.on('close', () => child.stdin.end()).pipe(child.stdin);
    child.stdout.pipe(socket);
  }
  const service = await listen(
    {},
    net.createServer((socket) => socket.end('hello')),
  );
  return {
    options: ['-F', at('ssh')],
    service: service.target,
    /** `close` of the result cuts every connection, as an outage does. */
    start: () => listen({ port }, net.createServer(serve)),
    refuseKey: () => allow(hostKey),
    acceptKey: () => allow(userKey),
  };
}

/** What a port on loopback says, or the code of its error. */
export async function greetingAt(port) {
  const socket = net.connect(port, '127.0.0.1');
  const heard = Promise.race([once(socket, 'data'), once(socket, 'end')]);
  return heard.then(String, ({ code }) => code).finally(() => socket.destroy());
}
