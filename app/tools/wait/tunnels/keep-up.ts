import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TunnelStatus } from '../../../contract/wait';
import { describeError } from '../../../platform/errors';
import { startProcess } from '../../../platform/processes';
import { readPlan } from '../plan';
import { waitFor } from '../wait-for';
import { sshCommand, type TunnelSpec } from './ssh-command';

export interface Pace {
  /** The pause after each exit of ssh. */
  retryMs: number;
  /** The pause after a refused login or host key. A server may ban those who try too often. */
  refusedMs: number;
  /** Is waited for before each try. */
  server?: { host: string; port: number };
}

export interface TunnelWatcher {
  signal: AbortSignal;
  onStatus: (status: TunnelStatus) => void;
  onStart: (sshPid: number) => void;
}

const QUOTED_CHARACTERS = 200;
/** ssh says that a forward stands only at this level. */
const VERBOSE = ['-o', 'LogLevel=DEBUG1'];
const CHATTER =
  /^(?:debug\d|OpenSSH_|Authenticated to|Transferred:|Bytes per second|Warning: Permanently|Allocated port|@|$)/;
/** These follow the line that gives the cause. */
const AFTERMATH = /^(?:channel_setup_fwd|Could not request local|Connection closed by UNKNOWN)/;
const REFUSED =
  /Permission denied \(|Host key verification failed|Too many authentication failures/;

/** Calls `onLine` with what ssh says to people, and `onUp` once the forward stands. */
function logReader(reverse: boolean, onUp: () => void, onLine: (line: string) => void) {
  // A jump host's ssh, under -v, enters a session of its own before this one listens.
  let listening = false;
  return (line: string) => {
    listening ||= line.startsWith('debug1: Local connections to');
    const sign = reverse
      ? 'debug1: remote forward success'
      : 'debug1: Entering interactive session';
    if (line.startsWith(sign) && (reverse || listening)) onUp();
    if (CHATTER.test(line) || AFTERMATH.test(line)) return;
    const words = line.replace(/^(?:ssh|Error|channel \d+): /, '').replace(/\p{Cc}/gu, ' ');
    onLine(words.slice(0, QUOTED_CHARACTERS).trim());
  };
}

/** Runs ssh until it ends, and gives the reason. */
async function runSsh(
  spec: TunnelSpec,
  { signal, onStatus, onStart }: TunnelWatcher,
): Promise<string> {
  const sshOptions = spec.sshOptions.filter((word) => word !== '-q');
  const ssh = startProcess(sshCommand({ ...spec, sshOptions }, VERBOSE), {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  if (ssh.child.pid !== undefined) onStart(ssh.child.pid);
  let since: number | undefined;
  let detail: string | undefined;
  function onUp() {
    // A login banner is no news, but an address that could not be listened on is.
    if (!detail?.startsWith('bind ')) detail = undefined;
    onStatus({ state: 'up', since: (since ??= Date.now()), detail });
  }
  function onLine(line: string) {
    detail = line;
    if (since !== undefined) onStatus({ state: 'up', since, detail });
  }
  if (ssh.child.stderr)
    createInterface(ssh.child.stderr).on('line', logReader(spec.reverse, onUp, onLine));
  const stop = () => void ssh.stop();
  signal.addEventListener('abort', stop);
  // A proxy command that outlives ssh would hold its stderr, and so its status, for ever.
  ssh.child.once('exit', stop);
  const status = await ssh.status.finally(() => signal.removeEventListener('abort', stop));
  return detail ?? `ssh ended with status ${status}`;
}

/** Starts ssh again after each exit, until `signal` aborts. Resolves when its ssh has ended. */
export async function keepUp(spec: TunnelSpec, pace: Pace, watcher: TunnelWatcher): Promise<void> {
  const { signal, onStatus } = watcher;
  const stopped = () => signal.aborted;
  onStatus({ state: 'connecting', since: Date.now() });
  while (!stopped()) {
    if (pace.server) await waitForServer(pace.server, signal).catch(() => undefined);
    if (stopped()) return;
    const reason = await runSsh(spec, watcher).catch(describeError);
    if (stopped()) return;
    const refused = REFUSED.test(reason);
    onStatus({ state: refused ? 'refused' : 'down', since: Date.now(), detail: reason });
    await sleep(refused ? pace.refusedMs : pace.retryMs, undefined, { signal }).catch(
      () => undefined,
    );
  }
}

export function waitForServer(
  server: NonNullable<Pace['server']>,
  signal?: AbortSignal,
): Promise<boolean> {
  return waitFor({ kind: 'tcp', ...server }, readPlan({}).plan, { signal });
}
