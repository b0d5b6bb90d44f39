// The first release stored each kind of live source in a shape of its own. They are read as
// addresses, and keep the keys under which their settings and bookmarks are stored.
import { parse, quote } from 'shell-quote';
import type { CommandInput, Input } from '../../contract/logs-workspace';
import { Failure } from '../../platform/errors';
import type { Address } from './source';

/** Splits as a shell does, but a backslash before a letter or a digit stays, as in `C:\keys`. */
function words(text: string): string[] {
  const kept = text.replace(/'[^']*'|\\./gs, (piece) =>
    /^\\\w$/.test(piece) ? `\\${piece}` : piece,
  );
  const parsed = parse(kept, (variable) => `$${variable}`);
  if (parsed.every((word) => typeof word === 'string')) return parsed;
  throw new Failure('ssh options cannot hold shell syntax; put it in quotes');
}

function operand(name: string): string {
  if (name.startsWith('-')) throw new Failure(`"${name}" cannot start with a dash`);
  return name;
}

/** Such a key was the command line that the first release ran. */
const keyOf = (...argv: string[]) => quote(argv).replace(/\\([=@:])/g, '$1');

function sshAddress({ host, path, options }: CommandInput & { kind: 'ssh' }): Address {
  const quoted = (text: string) => `'${text.replaceAll("'", String.raw`'\''`)}'`;
  const file = path.startsWith('~/') ? `~/${quoted(path.slice(2))}` : quoted(path);
  const before = parse(options, (variable) => `$${variable}`).filter(
    (word) => typeof word === 'string',
  );
  const fromRoot = path.startsWith('/') ? path : `/~/${path.replace(/^~\//, '')}`;
  // A bare IPv6 address needs its brackets.
  const authority = operand(host)
    .replace(/^ssh:\/\//, '')
    .replace(/[^@[\]]*:[^@[\]]*:[^@[\]]*$/, '[$&]');
  return {
    address: `ssh://${authority}${fromRoot}`,
    key: keyOf('ssh', '-T', '-o', 'BatchMode=yes', ...before, host, `tail -n 1000 -F -- ${file}`),
    sshOptions: words(options),
  };
}

export function addressOf(input: Input): Address {
  const logs = ['logs', '--follow', '--timestamps', '--tail=1000'];
  switch (input.kind) {
    case 'path':
      return { address: input.path };
    case 'shell':
      return { address: `cmd:${input.command}`, key: input.command, verbatim: true };
    case 'journal': {
      const flags = ['--follow', '--lines=1000', '--output=short-iso-precise', '--no-pager'];
      const unit = input.unit ? [`--unit=${input.unit}`] : [];
      return { address: `journal:${input.unit}`, key: keyOf('journalctl', ...flags, ...unit) };
    }
    case 'docker':
      return {
        address: `docker:${operand(input.container)}`,
        key: keyOf('docker', ...logs, input.container),
      };
    case 'kubectl': {
      const { pod, namespace } = input;
      const scope = namespace ? [`--namespace=${namespace}`] : [];
      return {
        address: `k8s:${namespace && `${namespace}/`}${operand(pod)}`,
        key: keyOf('kubectl', ...logs, '--all-containers', ...scope, pod),
      };
    }
    case 'ssh':
      return sshAddress(input);
  }
}

/** What an input runs of the user's own choosing, if anything. ssh's options can name a command too. */
export function commandOf(input: Input): string | undefined {
  if (input.kind === 'ssh')
    return input.options.trim() ? `ssh ${input.options} ${input.host}` : undefined;
  return /^cmd:(.*)$/s.exec(addressOf(input).address)?.[1];
}
