import { text } from 'node:stream/consumers';
import { UsageError } from '../../../platform/errors';
import { startProcess } from '../../../platform/processes';

export interface TunnelSpec {
  /** What ssh's `-L` takes, or with `reverse` its `-R`. */
  forward: string;
  destination: string;
  reverse: boolean;
  sshOptions: string[];
}

/** ssh takes the first value that it gets, so the user's options come before these. */
const DEFAULTS = [
  'BatchMode=yes',
  'ControlMaster=no',
  'ControlPath=none',
  'ConnectTimeout=5',
  'ServerAliveInterval=3',
  'ServerAliveCountMax=5',
  'ExitOnForwardFailure=yes',
];
/** A word of ssh's flags, the last of which may take a value, in this word or as the next. */
const OPTION = /^-([^-BbcDEeFIiJLlmOoPpQRSWw]*)(?:([BbcDEeFIiJLlmOoPpQRSWw])(.*))?$/s;

/** ssh would take a stray word for a command or a host, and pass over the options after it. */
function checkOptions(words: string[]): void {
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? '';
    const [whole, flags = '', valued, value] = OPTION.exec(word) ?? [];
    if (!whole || word === '-')
      throw new UsageError(`"${word}" is not an option of ssh; a tunnel runs no command`);
    if (flags.includes('f')) throw new UsageError("ssh's -f would hide it from what keeps it up");
    if (valued && !value && ++at === words.length)
      throw new UsageError(`ssh's -${valued} needs a value`);
  }
}

/** `first` are options that even the user's do not override. */
export function sshCommand(spec: TunnelSpec, first: string[] = []): string[] {
  const { forward, destination, reverse, sshOptions } = spec;
  return [
    ...['ssh', '-N', '-T', '-n', ...first, reverse ? '-R' : '-L', forward, ...sshOptions],
    ...DEFAULTS.flatMap((setting) => ['-o', setting]),
    ...['--', destination],
  ];
}

/**
 * Has ssh check the arguments, without connecting. Gives the host and port that it would connect
 * to by its configuration, unless it goes through a proxy.
 */
export async function checkTunnel(
  spec: TunnelSpec,
): Promise<{ host: string; port: number } | undefined> {
  if (!/^[^\s-]\S*$/.test(spec.destination))
    throw new UsageError('give the SSH host as HOST or USER@HOST');
  checkOptions(spec.sshOptions);
  const { child, status } = startProcess(sshCommand(spec, ['-G']), {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [settings, complaints, code] = await Promise.all([
    child.stdout ? text(child.stdout) : '',
    child.stderr ? text(child.stderr) : '',
    status,
  ]);
  if (code !== 0) throw new UsageError(`ssh: ${complaints.trim().split(/\r?\n/)[0] ?? ''}`);
  const setting = (name: string) => new RegExp(`^${name} (\\S+)`, 'm').exec(settings)?.[1];
  if (setting('forkafterauthentication') === 'yes')
    throw new UsageError(
      'ForkAfterAuthentication would hide ssh from what keeps it up; turn it off with -o',
    );
  const host = setting('hostname');
  if (!host || (setting('proxyjump') ?? setting('proxycommand'))) return undefined;
  return { host, port: Number(setting('port') ?? 22) };
}
