import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { unescape } from 'node:querystring';
import { isAddress, isIPv6, isLoopback } from './address';
import { closeOnAbort, connectToAny } from './connect';
import { explainMiss, Miss } from './miss';
import { secure } from './trust';
import { isWebAddress } from './web-address';

/** `host` is without the brackets that an IPv6 address has in a URL. */
export interface Endpoint {
  host: string;
  port: number;
}

export function endpointOf({ protocol, hostname, port }: URL): Endpoint {
  const host = hostname.replace(/^\[|\]$/g, '');
  return { host, port: Number(port || (protocol === 'https:' ? 443 : 80)) };
}

/** The message leaves the text out, since it may hold a password. */
export function parseProxy(text: string): URL {
  const written = text.includes('://') ? text : `http://${text}`;
  if (isWebAddress(written)) return new URL(written);
  throw new Miss('error', 'the proxy must be an http:// or https:// address');
}

function inSubnet(host: string, address: string, bits: number): boolean {
  const family = isIPv6(address) ? 'ipv6' : 'ipv4';
  if (!(bits >= 0 && bits <= (family === 'ipv6' ? 128 : 32))) return false;
  const subnet = new net.BlockList();
  subnet.addSubnet(address, bits, family);
  return subnet.check(host, family);
}

/** An item of NO_PROXY is `*`, a name with its subdomains, an address or a subnet; and a port. */
function isExempt({ host, port }: Endpoint, item: string): boolean {
  const [address = '', bits] = item.split('/');
  if (bits && isAddress(address)) return isAddress(host) && inSubnet(host, address, Number(bits));
  const [, name = item, only = port] = isIPv6(item) ? [] : (/^(.+):(\d+)$/.exec(item) ?? []);
  const domain = name.replace(/^\*?\.|^\[|\]$/g, '');
  const matches = name === '*' || host === domain || host.endsWith(`.${domain}`);
  return matches && Number(only) === port;
}

/** The proxy that the environment names for HTTPS. This machine is never reached through one. */
export function httpsProxyFor({ host, port }: Endpoint, env = process.env): URL | undefined {
  const proxy = env.https_proxy || env.HTTPS_PROXY;
  if (!proxy || isLoopback(host)) return undefined;
  const exempt = (env.no_proxy || env.NO_PROXY)?.toLowerCase().match(/[^\s,]+/g) ?? [];
  const to = { host: host.toLowerCase(), port };
  return exempt.some((item) => isExempt(to, item)) ? undefined : parseProxy(proxy);
}

async function askForTunnel(proxy: URL, { host, port }: Endpoint, signal: AbortSignal) {
  const at = endpointOf(proxy);
  const plain = await connectToAny(at, signal);
  const socket = proxy.protocol === 'https:' ? await secure(plain, at, signal) : plain;
  const path = `${isIPv6(host) ? `[${host}]` : host}:${port}`;
  const request = http.request({
    createConnection: () => socket,
    method: 'CONNECT',
    path,
    headers: { Host: path },
  });
  if (proxy.username) {
    const login = Buffer.from(unescape(`${proxy.username}:${proxy.password}`));
    request.setHeader('Proxy-Authorization', `Basic ${login.toString('base64')}`);
  }
  request.on('error', () => undefined).end();
  return (await once(request, 'connect', { signal })) as [http.IncomingMessage, net.Socket];
}

/** Opens a connection by way of a proxy, which also looks the name up. It lasts until `signal` aborts. */
export async function tunnel(proxy: URL, to: Endpoint, signal: AbortSignal): Promise<net.Socket> {
  // A proxy that cannot be reached says nothing about the target.
  const [{ statusCode = 0 }, socket] = await askForTunnel(proxy, to, signal).catch(
    (error: unknown) => {
      throw new Miss('error', `proxy ${proxy.host}: ${explainMiss(error).message}`);
    },
  );
  if (statusCode === 200) return closeOnAbort(socket, signal);
  const reason = statusCode === 407 ? 'it needs a user name and password' : `HTTP ${statusCode}`;
  throw new Miss(statusCode >= 500 ? 'unreachable' : 'error', `proxy ${proxy.host}: ${reason}`);
}
