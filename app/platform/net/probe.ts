import { setMaxListeners } from 'node:events';
import type { NetConnectOpts, Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type { Attempt } from '../../contract/wait';
import { Failure } from '../errors';
import { addressesOf, connect, type Resolver } from './connect';
import { explainMiss, Miss } from './miss';
import type { Target } from './target';

/** What it takes for a target to count as open, beyond accepting a connection. */
export interface Check {
  timeoutMs: number;
  /** Judges the banner, or an HTTP body, as far as it has arrived. */
  matches?: (reply: string) => Promise<boolean>;
  /** By default any status from 200 to 399. */
  acceptsStatus?: (status: number) => boolean;
  /** Accepts any TLS certificate. */
  insecure?: boolean;
  resolver?: Resolver;
}

const MAX_REPLY_BYTES = 64 * 1024;
const QUOTED_CHARACTERS = 60;

const isSuccess = (status: number) => status >= 200 && status < 400;

function unexpected(reply: string): Miss {
  const start = reply.trim().slice(0, QUOTED_CHARACTERS);
  return new Miss('wrong-reply', start ? `unexpected reply ${JSON.stringify(start)}` : 'no reply');
}

async function expectReply(stream: Readable, matches: NonNullable<Check['matches']>) {
  let reply = Buffer.alloc(0);
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      reply = Buffer.concat([reply, chunk]).subarray(0, MAX_REPLY_BYTES);
      if (await matches(reply.toString())) return;
      if (reply.length === MAX_REPLY_BYTES) break;
    }
  } catch (error) {
    // A reply that was cut off, by either side, is judged by what came.
    if (error instanceof Failure) throw error;
  }
  throw unexpected(reply.toString());
}

async function expectAnswer({ detail, reply }: { detail: string; reply: string }, check: Check) {
  if (check.matches && !(await check.matches(reply))) throw unexpected(reply);
  return detail;
}

/** Resolves, to a few words, if the target is open at this address. */
async function tryAddress(to: NetConnectOpts, target: Target, check: Check, signal: AbortSignal) {
  return trySocket(await connect(to, signal), target, check, signal);
}

async function trySocket(socket: Socket, target: Target, check: Check, signal: AbortSignal) {
  if (target.kind === 'tcp' && target.server) {
    const { askServer } = await import('./servers/ask');
    const { host, server } = target;
    const tls = server.protocol === 'rediss' && (await import('./trust'));
    const stream = tls
      ? await tls.secure(socket, { host, insecure: check.insecure }, signal)
      : socket;
    return expectAnswer(await askServer(stream, server), check);
  }
  if (target.kind !== 'http') {
    if (check.matches) await expectReply(socket, check.matches);
    return 'connected';
  }
  const { send } = await import('./http');
  const response = await send(socket, { url: target.url, insecure: check.insecure }, signal);
  const status = response.statusCode ?? 0;
  if (!(check.acceptsStatus ?? isSuccess)(status)) throw new Miss('wrong-reply', `HTTP ${status}`);
  if (check.matches) await expectReply(response, check.matches);
  return `HTTP ${status}`;
}

async function tryEveryAddress(target: Target, check: Check, signal: AbortSignal) {
  if (target.kind === 'unix') return tryAddress({ path: target.path }, target, check, signal);
  const { host, port } = target;
  if (target.kind === 'http' && target.url.protocol === 'https:') {
    const { httpsProxyFor, tunnel } = await import('./proxy');
    const proxy = httpsProxyFor(target);
    if (proxy) return trySocket(await tunnel(proxy, target, signal), target, check, signal);
  }
  const addresses = await addressesOf(host, signal, check.resolver);
  if (target.kind === 'dns') {
    const { askDns } = await import('./servers/dns');
    const ask = async (host: string) =>
      expectAnswer(await askDns({ host, port }, target.question, signal), check);
    return Promise.any(addresses.map(ask));
  }
  return Promise.any(addresses.map((host) => tryAddress({ host, port }, target, check, signal)));
}

/**
 * Tries a target once, at all its addresses together, and leaves no socket open. It rejects only
 * when `signal` aborts or `check.matches` fails.
 */
export async function probe(target: Target, check: Check, signal: AbortSignal): Promise<Attempt> {
  signal.throwIfAborted();
  const attempt = new AbortController();
  setMaxListeners(0, attempt.signal);
  const end = () => attempt.abort();
  const timer = setTimeout(end, check.timeoutMs);
  signal.addEventListener('abort', end);
  const started = performance.now();
  try {
    const detail = await tryEveryAddress(target, check, attempt.signal);
    return { outcome: 'open', detail, ms: performance.now() - started };
  } catch (error) {
    signal.throwIfAborted();
    const { outcome, message } = explainMiss(error);
    return { outcome, detail: message, ms: performance.now() - started };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', end);
    end();
  }
}
