// clickhouse[s]://[USER@]HOST[:PORT]/DATABASE.TABLE[?time=COLUMN&text=COLUMN…]
import { UsageError } from '../../../platform/errors';
import { parseDuration } from '../../../platform/text/duration';

export interface Endpoint {
  secure: boolean;
  /** As in a URL, so with brackets for IPv6. */
  host: string;
  port: number;
  user?: string;
}

/** What a column can be named as. */
export const ROLES = ['time', 'text', 'level', 'source', 'host', 'order', 'fields'] as const;
export type Role = (typeof ROLES)[number];

export interface TableAddress extends Endpoint {
  database: string;
  table: string;
  columns: Partial<Record<Role, string>>;
  /** How late a row may arrive and still be followed. */
  lateSeconds: number;
}

const FORM = 'clickhouse://[USER@]HOST:PORT/DATABASE.TABLE';
const HOST = String.raw`(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?`;
const ADDRESS = new RegExp(
  String.raw`^clickhouse(s?)://(?:([^/?]+)@)?${HOST}/([^./?]+)\.([^/?]+)(?:\?(.*))?$`,
  'is',
);
const LATE = '2m';

/** It throws without repeating the address, which would put the password in a message. */
export function refusePassword(address: string): void {
  if (/^\w+:\/\/[^/@]*:.*@|[?&]password=/is.test(address))
    throw new UsageError(
      'a ClickHouse address cannot hold a password; put it in CLICKHOUSE_PASSWORD, a file or the keychain',
    );
}

function portOf(written: string | undefined, secure: boolean): number {
  const port = Number(written ?? (secure ? 8443 : 8123));
  if (port < 1 || port > 65_535) throw new UsageError(`${port} is not a port`);
  return port;
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw new UsageError(`"${part}" has a stray %; write it as %25`);
  }
}

export function parseAddress(address: string): TableAddress {
  refusePassword(address);
  const [, tls, user, host, port, database, table, options] = ADDRESS.exec(address) ?? [];
  if (!host || !database || !table) throw new UsageError(`write the address as ${FORM}`);
  const {
    late = LATE,
    message,
    ...columns
  }: Partial<Record<string, string>> = Object.fromEntries(new URLSearchParams(options));
  if (message !== undefined) columns.text ??= message;
  const unknown = Object.keys(columns).find((name) => !ROLES.some((role) => role === name));
  if (unknown !== undefined)
    throw new UsageError(`"${unknown}" is not an option; use ${ROLES.join(', ')} or late`);
  const lateMs = parseDuration(late);
  if (lateMs === undefined) throw new UsageError(`late=${late} is not a duration; try late=5m`);
  const secure = tls !== '';
  return {
    secure,
    host,
    port: portOf(port, secure),
    user: user && decoded(user),
    database: decoded(database),
    table: decoded(table),
    columns,
    lateSeconds: Math.ceil(lateMs / 1000),
  };
}

/** Another server, which is reached as `first` is. */
export function parseNode(written: string, first: Endpoint): Endpoint {
  refusePassword(`node://${written}`);
  const [, host, port] = new RegExp(`^${HOST}$`, 'i').exec(written) ?? [];
  if (!host) throw new UsageError(`"${written}" is not a node; write HOST:PORT`);
  return { secure: first.secure, user: first.user, host, port: portOf(port, first.secure) };
}
