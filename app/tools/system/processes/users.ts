import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { ifReadable } from '../proc';

const LOOKUP_LIMIT_MS = 2000;
const names = new Map<number, string>();

function findIn(passwd: string | undefined, uid: number): string | undefined {
  const entries = passwd?.split('\n').map((line) => line.split(':'));
  return entries?.find((fields) => fields[2] === String(uid))?.[0];
}

/** A user's name, or the number where it has none. getent also knows LDAP's and systemd's users. */
export function userName(uid: number): string {
  const options = { encoding: 'utf8', timeout: LOOKUP_LIMIT_MS, stdio: 'pipe' } as const;
  const lookUp = (read: () => string) => findIn(ifReadable(read), uid);
  const name =
    names.get(uid) ??
    lookUp(() => fs.readFileSync('/etc/passwd', 'utf8')) ??
    lookUp(() => execFileSync('getent', ['passwd', String(uid)], options)) ??
    String(uid);
  names.set(uid, name);
  return name;
}
