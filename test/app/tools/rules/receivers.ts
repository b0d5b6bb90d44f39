// Servers that alerts are sent to. All are on loopback and end with the test.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';
import { scratch } from '../../../support/files';
import { listen } from '../wait/fixtures';

/** `answer(request)` gives a status, `[status, headers, body]`, or nothing to drop the connection. */
export async function startReceiver(answer = () => 200, tls = undefined) {
  const requests = [];
  const accepted = () => requests.filter(({ status }) => status === 200);
  const receiver = {
    answer,
    requests,
    accepted,
    texts: () => accepted().map(({ json }) => json.text),
  };
  async function handle(request, response) {
    const body = (await buffer(request).catch(() => undefined))?.toString();
    if (body === undefined) return;
    const { url, headers } = request;
    const json = headers['content-type'] === 'application/json' ? JSON.parse(body) : undefined;
    const seen = {
      url,
      headers,
      body,
      json,
      id: headers['idempotency-key'],
      at: performance.now(),
    };
    const [status, answerHeaders, text] = [receiver.answer(seen)].flat();
    requests.push({ ...seen, status });
    if (status) response.writeHead(status, answerHeaders).end(text);
    else request.socket.destroy();
  }
  const { port } = await listen(
    {},
    tls ? https.createServer(tls, handle) : http.createServer(handle),
  );
  return Object.assign(receiver, { port, url: `http${tls ? 's' : ''}://127.0.0.1:${port}/hook` });
}

/** A proxy that takes every name for 127.0.0.1. With `login`, it asks for that. */
export async function startProxy(login = undefined) {
  const asked = [];
  const server = http.createServer().on('connect', ({ url, headers }, client) => {
    asked.push(url);
    if (login && headers['proxy-authorization'] !== `Basic ${btoa(login)}`)
      return client.end('HTTP/1.1 407 Who\r\n\r\n');
    const target = net.connect(Number(url.split(':').at(-1)), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(target).pipe(client);
    });
    target.on('error', () => client.end('HTTP/1.1 502 Down\r\n\r\n'));
    client.on('close', () => target.destroy());
  });
  return { asked, ...(await listen({}, server)) };
}

/** A company's authority, and the certificate that it gave hooks.test and 127.0.0.1. */
export function makeAuthority() {
  const { dir, at } = scratch();
  const common = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes';
  const make = (args) =>
    execFileSync('openssl', `${common} ${args}`.split(' '), { cwd: dir, stdio: 'pipe' });
  make('-subj /CN=Company -keyout ca.key -out ca.pem');
  make(
    '-subj /CN=hooks -CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:hooks.test,IP:127.0.0.1 -keyout key -out cert',
  );
  return {
    ca: at('ca.pem'),
    tls: { key: fs.readFileSync(at('key')), cert: fs.readFileSync(at('cert')) },
  };
}

export async function startMailServer(options = {}) {
  const mails = [];
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    ...options,
    async onData(stream, { envelope, secure, user }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      mails.push({ ...(await PostalMime.parse(await buffer(stream))), recipients, secure, user });
      done();
    },
  });
  server.on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  return { mails, server: `127.0.0.1:${server.server.address().port}` };
}
