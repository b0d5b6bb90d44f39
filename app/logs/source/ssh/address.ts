import { UsageError } from '../../../platform/errors';

export interface SshAddress {
  /** `[USER@]HOST[:PORT]`, as it was written. */
  authority: string;
  host: string;
  /** ssh's arguments that name the far side. */
  destination: string[];
  /** Absolute, or from the home folder if it starts with `./`. */
  path: string;
}

const FORM = /^((?:([^/]*)@)?(\[[^\]/]*\]|[^:/]*)(?::([^/]*))?)(\/.*)?$/s;
/** An ssh configuration may put both into a ProxyCommand, which a shell runs. */
const HOST = /^[\p{L}\d_][\p{L}\d_.:%+-]*$|^::[\da-f:.]*$/iu;
const USER = /^[\p{L}\d_][\p{L}\d_.@+\\-]*$/u;

/** Reads what follows `ssh://`. */
export function parseSshAddress(rest: string): SshAddress {
  const [, authority = '', user, bracketed = '', port, path] = FORM.exec(rest) ?? [];
  const host = bracketed.replace(/^\[(.*)\]$/, '$1');
  if (!host || !path || path === '/') throw new UsageError('write ssh://[USER@]HOST[:PORT]/PATH');
  for (const name of [host, user])
    if (name?.startsWith('-')) throw new UsageError(`"${name}" cannot start with a dash`);
  if (!HOST.test(host)) throw new UsageError(`"${host}" is not a host's name`);
  if (user !== undefined && !USER.test(user))
    throw new UsageError(`"${user}" is not a user's name`);
  // scp's `host:/path` has an empty port.
  if (port && !(/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65_535))
    throw new UsageError(`"${port}" is not a port`);
  return {
    authority,
    host,
    destination: [...(port ? ['-p', port] : []), user === undefined ? host : `${user}@${host}`],
    path: path.replace(/^\/~\//, './').replace(/^\/\/+/, '/'),
  };
}

/** The address of a path on the same host. */
export function addressOf({ authority }: SshAddress, path: string): string {
  return `ssh://${authority}${path.replace(/^\.\//, '/~/')}`;
}
