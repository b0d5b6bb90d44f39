// Names of users and groups. The look-ups block, so they are for commands and workers.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

export type Database = 'passwd' | 'group';

export interface Account {
  name: string;
  id: number;
  /** Of a user. */
  home?: string;
}

const known: Partial<Record<Database, Map<string | number, Account | undefined>>> = {};

function parse(lines: string): Account[] {
  return lines.split('\n').flatMap((line) => {
    const [name, , id = '', , , home] = line.split(':');
    return name && /^\d+$/.test(id) ? [{ name, id: Number(id), home }] : [];
  });
}

function readLocal(database: Database) {
  const file = `/etc/${database}`;
  const accounts = fs.existsSync(file) ? parse(fs.readFileSync(file, 'utf8')) : [];
  const pairs = accounts
    .reverse()
    .flatMap((one) => [one.name, one.id].map((key) => [key, one] as const));
  return new Map<string | number, Account | undefined>(pairs);
}

/** By name or number. `getent` is asked about those that come from a directory service. */
export function findAccount(database: Database, key: string | number): Account | undefined {
  const accounts = (known[database] ??= readLocal(database));
  if (!accounts.has(key)) {
    const { status, stdout } = spawnSync('getent', ['--', database, String(key)]);
    accounts.set(key, status === 0 ? parse(stdout.toString())[0] : undefined);
  }
  return accounts.get(key);
}
