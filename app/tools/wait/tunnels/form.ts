import type { Tunnel, TunnelForm, TunnelProblems } from '../../../contract/wait';
import { describeError } from '../../../platform/errors';
import { checkTunnel, type TunnelSpec } from './ssh-command';

/** `[HOST:]PORT`, or the path of a Unix socket. */
const END = /^(?:(?:(\[[^\]]+\]|[^\s:/[\]]+):)?(\d+)|\/[^:]+)$/;

function isEnd(text: string): boolean {
  const [whole, , port = 1] = END.exec(text) ?? [];
  return whole !== undefined && Number(port) >= 1 && Number(port) <= 65535;
}

/** A bare port is on localhost, and with no port to listen on it is the target's own. */
function endsOf(form: TunnelForm): { listen: string; target: string } {
  const target = form.target.trim().replace(/^:?(?=\d+$)/, 'localhost:');
  return { listen: form.listen.trim() || (END.exec(target)?.[2] ?? ''), target };
}

/** Quotes keep words together, as in `-o "ProxyCommand nc %h %p"`. Nothing is expanded. */
function wordsOf(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export function specOf(form: TunnelForm): TunnelSpec {
  const { listen, target } = endsOf(form);
  return {
    forward: `${listen}:${target}`,
    destination: form.destination.trim(),
    reverse: form.reverse,
    sshOptions: wordsOf(form.options),
  };
}

export function describeTunnel(form: TunnelForm): Pick<Tunnel, 'label' | 'args'> {
  const { listen, target } = endsOf(form);
  const { forward, destination, reverse, sshOptions } = specOf(form);
  const near = /^\d+$/.test(listen) ? `localhost:${listen}` : listen;
  return {
    label: reverse
      ? `${near} on ${destination} → ${target} here`
      : `${near} → ${target} through ${destination}`,
    args: ['ssh-tunnel', ...(reverse ? ['-r'] : []), forward, destination, ...sshOptions],
  };
}

export async function checkForm(form: TunnelForm): Promise<TunnelProblems> {
  const { listen, target } = endsOf(form);
  if (!isEnd(target)) return { target: 'give a port, or host:port' };
  if (!isEnd(listen)) return { listen: 'give a port, or address:port' };
  try {
    await checkTunnel(specOf(form));
    return {};
  } catch (error) {
    const problem = describeError(error);
    const isOfOptions =
      form.options.trim() !== '' && !/SSH host|not found|hostname|username/.test(problem);
    return { [isOfOptions ? 'options' : 'destination']: problem };
  }
}
