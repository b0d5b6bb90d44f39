import fs from 'node:fs/promises';
import { parseAddress } from './clickhouse/address';
import type { SourceKind } from './source';

export interface KindEntry {
  prefix: string;
  load: () => Promise<SourceKind>;
  /** Whether it can leave out all but its end, and be opened again with no other effect. */
  tails?: boolean;
  /** Whether reading it reaches no other host, so that a form may do so while it is typed. */
  local?: boolean;
  /** Why it is never opened for a rule's preview, or to learn from. */
  noHistory?: string;
  /** While following, what an address names is listed again this often. */
  relistMs?: number;
  /** What to say when it names nothing, if that is not "no files match". */
  none?: string;
  /** Whether its sources offer a table, and so take the lines of a tail as wanted entries. */
  table?: boolean;
  /** Throws if an address is wrong, before it is stored or repeated in a message. */
  check?: (address: string) => unknown;
}

/** Every kind of source but files. Its code loads when it is first named. */
const KINDS: KindEntry[] = [
  { prefix: 'ssh://', load: () => import('./ssh/ssh'), tails: true, relistMs: 2000 },
  { prefix: 'journal:', load: () => import('./programs/journal'), tails: true, local: true },
  {
    prefix: 'docker:',
    load: () => import('./programs/docker'),
    tails: true,
    local: true,
    relistMs: 3000,
  },
  {
    prefix: 'k8s:',
    load: () => import('./programs/kubernetes'),
    tails: true,
    relistMs: 3000,
    none: 'no started pod matches',
  },
  {
    prefix: 'syslog://',
    load: () => import('./syslog/syslog'),
    noHistory: 'a receiver keeps no earlier messages',
  },
  {
    prefix: 'znc:',
    load: () => import('./znc/znc'),
    local: true,
    relistMs: 3000,
    none: 'no channel has logs',
  },
  { prefix: 'maildir:', load: () => import('./mail/mail'), local: true },
  {
    prefix: 'cmd:',
    load: () => import('./programs/command'),
    noHistory: 'the command is run only once the rule is saved',
  },
  ...['clickhouse://', 'clickhouses://'].map((prefix) => ({
    prefix,
    load: () => import('./clickhouse/clickhouse'),
    tails: true,
    table: true,
    check: parseAddress,
  })),
];

export function kindByPrefix(address: string): KindEntry | undefined {
  return KINDS.find(({ prefix }) => address.startsWith(prefix));
}

/** The kind that an address is of; none for files. A file that really has that name wins. */
export async function kindOf(address: string, path = address): Promise<KindEntry | undefined> {
  const kind = kindByPrefix(address);
  if (!kind || (await fs.lstat(path).catch(() => undefined))) return undefined;
  kind.check?.(address);
  return kind;
}

/** An address as it was written, or a path as `resolve` makes it absolute. */
export async function resolveAddress(written: string, resolve: (path: string) => string) {
  const path = resolve(written);
  return (await kindOf(written, path)) ? written : path;
}
