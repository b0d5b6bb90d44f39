import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import os from 'node:os';
import { Failure } from '../../../../platform/errors';
import { connectToAny } from '../../../../platform/net/connect';
import { send } from '../../../../platform/net/http';
import { explainMiss } from '../../../../platform/net/miss';
import { endpointOf, httpsProxyFor, parseProxy, tunnel } from '../../../../platform/net/proxy';
import { isWebAddress } from '../../../../platform/net/web-address';
import type { ActionContext, Firing } from '../../../../platform/rules/kinds';
import { TemporaryFailure } from '../../../../platform/rules/temporary-failure';
import { withDeadline } from '../../deadline';
import { messageOf } from '../message';
import { Secrets } from '../secrets';
import { asJson, FORMATS, type Format, type Payload } from './formats';
import { Pacer } from './pacer';
import type { WebhookSettings } from './settings';

const TIMEOUT_MS = 10_000;
const MAX_ANSWER_CHARACTERS = 4096;
/** A longer wait for a rate limit is left to the outbox, after the 429 that will come. */
const LONGEST_HOLD_MS = 60_000;

interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
}

const pacers = new Map<string, Pacer>();

/** A timeout, a rate limit, or a fault of the server's other than "never". */
function mayPass(status: number): boolean {
  return [408, 425, 429].includes(status) || (status >= 500 && status !== 501 && status !== 505);
}

/** From `Retry-After`, in seconds or as a date, or from the body of Discord's 429. */
function retryAfterMs({ headers, body }: Answer): number | undefined {
  const asked = headers['retry-after'] ?? /"retry_after":\s*([\d.]+)/.exec(body)?.[1] ?? '';
  // The server's own clock is the one that its date refers to.
  const now = Date.parse(headers.date ?? '') || Date.now();
  const ms = /^[\d.]+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - now;
  return ms > 0 ? ms : undefined;
}

/** The status is what counts, so a body that is cut off is no failure. */
async function startOf(response: IncomingMessage): Promise<string> {
  let body = '';
  try {
    for await (const chunk of response.setEncoding('utf8') as AsyncIterable<string>)
      if ((body += chunk).length > MAX_ANSWER_CHARACTERS) break;
    return body;
  } catch {
    return body;
  }
}

/** Redirects are not followed. */
async function exchange(
  url: URL,
  payload: Payload,
  { proxy, format }: { proxy?: string; format?: Format },
  signal: AbortSignal,
): Promise<Answer> {
  const to = endpointOf(url);
  const via = proxy ? parseProxy(proxy) : url.protocol === 'https:' && httpsProxyFor(to);
  const socket = await (via ? tunnel(via, to, signal) : connectToAny(to, signal));
  const response = await send(socket, { url, ...payload }, signal);
  const { statusCode = 0, headers } = response;
  const body = statusCode === 429 || format?.statusIn ? await startOf(response) : '';
  return { status: format?.statusIn?.(body) ?? statusCode, headers, body };
}

function plainPayload({ text, source, changes }: Firing, { rule, firedAt }: ActionContext) {
  const time = new Date(firedAt).toISOString();
  return asJson({ rule, text, source, changes, time, host: os.hostname() });
}

/** The host, since the rest of an address is often its password; or the secret that holds it. */
function nameOf(written: string, url: URL): string {
  const hidden = /^(?:https?:\/\/(?:[^/]*@)?[^/@]*?)?(\$\{(?:env|file):[^}]+\})(?![^/]*@)/i;
  return hidden.exec(written)?.[1] ?? url.host;
}

export async function post(settings: WebhookSettings, firing: Firing, context: ActionContext) {
  const { id, print, signal } = context;
  const secrets = new Secrets(context.resolve);
  const address = await secrets.fill(settings.url);
  if (!isWebAddress(address)) throw new Failure('with its secret, the url is not a web address');
  const url = new URL(address);
  const name = nameOf(settings.url, url);
  if (name !== url.host) secrets.hide(url.hostname, name);

  const format = settings.format === 'json' ? undefined : FORMATS[settings.format];
  const payload = format?.payload(messageOf(firing, context)) ?? plainPayload(firing, context);
  payload.headers['Idempotency-Key'] = id;
  for (const [key, value] of settings.headers ?? [])
    payload.headers[key] = await secrets.fill(value);
  for (const [key, value] of Object.entries(payload.query ?? {})) url.searchParams.set(key, value);
  const proxy = settings.proxy && (await secrets.fill(settings.proxy));

  const pacer = format && (pacers.get(address) ?? new Pacer(format.rate));
  if (pacer) pacers.set(address, pacer);
  await pacer?.waitForTurn(signal);
  const answer = await withDeadline(TIMEOUT_MS, signal, (attempt) =>
    exchange(url, payload, { proxy, format }, attempt),
  ).catch((error: unknown) => secrets.redact(explainMiss(error).message));

  const outcome = `${name}: ${typeof answer === 'string' ? answer : `HTTP ${answer.status}`}`;
  const failed = `the webhook failed: ${outcome}`;
  print(`POST ${outcome}\n`);
  if (typeof answer === 'string') throw new TemporaryFailure(failed);
  const { status, headers } = answer;
  if (headers['x-ratelimit-remaining'] === '0')
    pacer?.holdFor(
      Math.min(Number(headers['x-ratelimit-reset-after']) * 1000 || 0, LONGEST_HOLD_MS),
    );
  if (mayPass(status)) throw new TemporaryFailure(failed, retryAfterMs(answer));
  if (status < 200 || status >= 300) throw new Failure(failed);
}
