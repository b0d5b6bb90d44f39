import { unescape } from 'node:querystring';
import { UsageError } from '../errors';
import { resolveUserPath } from '../places';
import { isAddress, isIPv6 } from './address';
import { parsePort } from './ports';

/** A database that is asked, in its own protocol, whether it is ready. */
export interface Server {
  /** `rediss` is Redis over TLS. */
  protocol: 'postgres' | 'mysql' | 'redis' | 'rediss';
  user?: string;
  /** Only Redis is given it. */
  password?: string;
  database?: string;
}

/** A name that a name server must resolve. With no type, to an address of either family. */
export interface Question {
  name: string;
  type?: string;
}

export type Target =
  | { kind: 'tcp'; host: string; port: number; user?: string; server?: Server }
  | { kind: 'dns'; host: string; port: number; question?: Question }
  | { kind: 'http'; host: string; port: number; url: URL }
  | { kind: 'unix'; path: string };

const SSH_PORT = '22';
const PROTOCOLS = new Map<string, Server['protocol']>([
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['mysql', 'mysql'],
  ['mariadb', 'mysql'],
  ['redis', 'redis'],
  ['valkey', 'redis'],
  ['rediss', 'rediss'],
  ['valkeys', 'rediss'],
]);
const USUAL_PORTS: Record<string, string | undefined> = {
  tcp: SSH_PORT,
  postgres: '5432',
  mysql: '3306',
  redis: '6379',
  rediss: '6379',
  dns: '53',
};
const RECORD_TYPES = 'A AAAA CAA CNAME MX NS PTR SOA SRV TXT'.split(' ');
/** The system would cut a longer path short, and so reach for another socket. */
const MAX_SOCKET_PATH_BYTES = process.platform === 'linux' ? 107 : 103;

function checkHost(host: string): string {
  if (isAddress(host)) return host;
  if (/^\d+$/.test(host)) throw new UsageError(`${host} is not a host; try localhost:${host}`);
  if (/^\d+(\.\d+){3,}$/.test(host)) throw new UsageError(`${host} is not an IPv4 address`);
  if (host.length > 253 || !/^(?!-)[\p{L}\p{M}\d_-]+(\.[\p{L}\p{M}\d_-]+)*\.?$/u.test(host)) {
    throw new UsageError(`"${host}" is not a host name or an address`);
  }
  return host;
}

function choosePort(given: (string | undefined)[], fallback: string): number {
  const texts = given.filter((text) => text !== undefined);
  const ports = new Set(texts.map(parsePort));
  if (ports.size > 1) throw new UsageError(`conflicting ports: ${[...ports].join(' and ')}`);
  return [...ports][0] ?? parsePort(fallback);
}

/** Splits `[user@]host[:port]`. IPv6 needs brackets before a port; `:80` is on localhost. */
function splitAddress(text: string): { user?: string; host: string; port?: string } {
  const at = text.lastIndexOf('@');
  const user = at < 0 ? undefined : text.slice(0, at);
  const address = text.slice(at + 1);
  if (!address) throw new UsageError('the host is missing');
  if (isIPv6(address)) return { user, host: address };
  const [whole, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]*))(?::([^:]+))?$/.exec(address) ?? [];
  if (!whole) throw new UsageError(`"${address}" is not HOST, HOST:PORT or [IPV6]:PORT`);
  return { user, host: checkHost(bracketed ?? (plain || 'localhost')), port };
}

function parseSocket(typed: string, ports: string[]): Target {
  if (ports.length > 0) throw new UsageError('a Unix socket has no port');
  if (!typed) throw new UsageError('give the path of the socket after "unix:"');
  const path = typed.startsWith('~') ? resolveUserPath(typed) : typed;
  if (process.platform === 'win32') {
    if (/^\\\\[.?]\\pipe\\./i.test(path)) return { kind: 'unix', path };
    throw new UsageError('on Windows, a socket is a named pipe: \\\\.\\pipe\\NAME');
  }
  if (Buffer.byteLength(path) > MAX_SOCKET_PATH_BYTES) {
    throw new UsageError(`the path of a socket is at most ${MAX_SOCKET_PATH_BYTES} bytes long`);
  }
  return { kind: 'unix', path };
}

function parseUrl(text: string, port: number): URL {
  try {
    const url = new URL(text);
    url.port = String(port);
    return url;
  } catch {
    throw new UsageError('the URL is malformed');
  }
}

/** `rest` is what follows the port: `/main?sslmode=require`. */
function parseServer(protocol: Server['protocol'], login = '', rest: string): Server {
  const [user = '', ...password] = login.split(':');
  const database = /^\/([^?#]*)/.exec(rest)?.[1] ?? '';
  const plain = (text: string) => unescape(text).replaceAll('\0', '') || undefined;
  if (protocol === 'redis' || protocol === 'rediss')
    return { protocol, user: plain(user), password: plain(password.join(':')) };
  return { protocol, user: plain(user), database: plain(database) };
}

/** `/NAME?type=TYPE`, as RFC 4501 has it. */
function parseQuestion(rest: string): Question | undefined {
  if (rest === '' || rest === '/') return undefined;
  const [, name, written] = /^\/([\w.-]{1,253})(?:\?type=(\w+))?$/i.exec(rest) ?? [];
  if (!name)
    throw new UsageError('give dns://SERVER, dns://SERVER/NAME or dns://SERVER/NAME?type=MX');
  const type = written?.toUpperCase();
  if (type && !RECORD_TYPES.includes(type))
    throw new UsageError(`a record's type is one of ${RECORD_TYPES.join(', ')}`);
  return { name, type };
}

/**
 * Reads `[user@]host[:port]`, a URL, or the path of a Unix socket. `ports` are those given
 * separately: they must agree with each other and with the text.
 */
export function parseTarget(text: string, ports: string[] = []): Target {
  const socket = /^(?:unix:(?:\/\/)?(?!\d+$)|(?=(?:\.\.?|~)?\/|\\\\))(.*)$/s.exec(text);
  if (socket) return parseSocket(socket[1] ?? '', ports);

  const [, scheme, authority = text, rest = ''] =
    /^([a-z][\w+.-]*):\/\/([^/?#]*)(.*)/is.exec(text) ?? [];
  if (authority.includes('/')) throw new UsageError(`"${text}" has a path, so it needs http://`);
  const { user, host, port: inText } = splitAddress(authority);
  const service = scheme?.toLowerCase() ?? 'tcp';
  // SQLAlchemy names its driver too: postgresql+psycopg://.
  const protocol = PROTOCOLS.get(service.replace(/\+.*/, ''));
  const port = choosePort([inText, ...ports], USUAL_PORTS[protocol ?? service] ?? service);
  if (service === 'dns') return { kind: 'dns', host, port, question: parseQuestion(rest) };
  if (service === 'http' || service === 'https') {
    return { kind: 'http', host, port, url: parseUrl(text, port) };
  }
  // ssh would take such a name for an option.
  if (user?.startsWith('-')) throw new UsageError('a user name cannot start with "-"');
  return {
    kind: 'tcp',
    host,
    port,
    user: user?.split(':')[0] || undefined,
    server: protocol && parseServer(protocol, user, rest),
  };
}

export function describeAddress({ host, port }: { host: string; port: number }): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** The target as it is shown: with its port, and without a user or a password. */
export function describeTarget(target: Target): string {
  switch (target.kind) {
    case 'tcp':
      return (target.server ? `${target.server.protocol}://` : '') + describeAddress(target);
    case 'dns': {
      const { name, type } = target.question ?? {};
      return `dns://${describeAddress(target)}${name ? `/${name}` : ''}${type ? `?type=${type}` : ''}`;
    }
    case 'http':
      return target.url.origin + target.url.pathname + target.url.search;
    case 'unix':
      return target.path;
  }
}
