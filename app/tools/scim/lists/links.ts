import os from 'node:os';
import path from 'node:path';
import type { Operator } from '../../../contract/scim';
import { Failure } from '../../../platform/errors';
import { findAccount } from '../../../platform/system/accounts';

export interface LinkLine {
  /** From the root, with forward slashes; `.` for the root itself. */
  path: string;
  operator: Operator;
  /** As it is written. */
  live: string;
}

/** A path in the repository, as the lists spell it. */
export function repositoryPath(written: string): string {
  const clean = path.posix.normalize(written).replace(/(?<=.)\/$/, '');
  if (/^(\/|\.\.(\/|$))/.test(clean)) throw new Failure(`${written} is outside the repository`);
  return clean;
}

export function parseLink(line: string): LinkLine {
  const [written, operator, live, ...more] = line.trim().split(/ (->|\+>|>) /);
  if (!written || !live || more.length > 0) {
    throw new Failure('it is not REPO_PATH, one of -> +> >, and LIVE_PATH');
  }
  return {
    path: repositoryPath(written.trim()),
    operator: operator as Operator,
    live: live.trim(),
  };
}

export function formatLink({ path: written, operator, live }: LinkLine): string {
  return `${written} ${operator} ${live}`;
}

/** Expands `~` and `~USER`. Any other relative path starts at `base`. */
export function resolveLive(written: string, base: string): string {
  const expanded = written.replace(/^~([^/]*)/, (_, user: string) => {
    const home = user ? findAccount('passwd', user)?.home : os.homedir();
    if (!home) throw new Failure(`there is no user ${user}`);
    return home;
  });
  return path.resolve(base, expanded);
}
