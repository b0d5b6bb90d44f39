import { once } from 'node:events';
import http from 'node:http';
import type net from 'node:net';
import { unescape } from 'node:querystring';
import { endpointOf } from './proxy';
import { secure } from './trust';

interface Request {
  url: URL;
  /** Accepts any TLS certificate. */
  insecure?: boolean;
  headers?: Record<string, string>;
  /** With a body it is a POST, and otherwise a GET. */
  body?: string;
}

/** Sends a request over an open connection. The response lasts until `signal` aborts. */
export async function send(
  socket: net.Socket,
  { url, insecure, headers, body }: Request,
  signal: AbortSignal,
): Promise<http.IncomingMessage> {
  signal.throwIfAborted();
  const { host } = endpointOf(url);
  const stream =
    url.protocol === 'https:' ? await secure(socket, { host, insecure }, signal) : socket;
  const request = http.request({
    createConnection: () => stream,
    method: body === undefined ? 'GET' : 'POST',
    path: url.pathname + url.search,
    auth: url.username || url.password ? unescape(`${url.username}:${url.password}`) : undefined,
    headers: { Host: url.host, Accept: '*/*', 'User-Agent': `sysdeck/${APP_VERSION}`, ...headers },
  });
  request.on('error', () => undefined).end(body);
  const [response] = (await once(request, 'response', { signal })) as [http.IncomingMessage];
  return response;
}
