import os from 'node:os';
import type { CommandRun } from '../../contract/wait';
import { describeError } from '../../platform/errors';
import { describeAddress, describeTarget, type Target } from '../../platform/net/target';
import { shellArgv, startProcess } from '../../platform/processes';

const KEPT_CHARACTERS = 2000;
const COULD_NOT_RUN = 126;

/**
 * Runs the user's command for a target that was reached, and stops it if `signal` aborts. The
 * target goes in the environment, so that the shell never reads it as code.
 */
export async function runFollowUp(
  command: string,
  target: Target,
  signal: AbortSignal,
  onOutput: (output: string) => void,
): Promise<CommandRun> {
  const env = {
    ...process.env,
    SYSDECK_TARGET: target.kind === 'tcp' ? describeAddress(target) : describeTarget(target),
    ...(target.kind !== 'unix' && { SYSDECK_HOST: target.host, SYSDECK_PORT: String(target.port) }),
  };
  let output = '';
  let stopping: Promise<void> | undefined;
  try {
    signal.throwIfAborted();
    const running = startProcess(shellArgv(command), {
      cwd: os.homedir(),
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const streams = [running.child.stdout, running.child.stderr];
    for (const stream of streams) {
      stream?.setEncoding('utf8').on('data', (text: string) => {
        onOutput((output = (output + text).slice(-KEPT_CHARACTERS)));
      });
    }
    const stop = () => {
      // A daemon that left the process group would hold the pipes, and so the status, forever.
      stopping = running.stop().then(() => streams.forEach((stream) => stream?.destroy()));
    };
    signal.addEventListener('abort', stop);
    const status = await running.status.finally(() => signal.removeEventListener('abort', stop));
    await stopping;
    return { status, output };
  } catch (error) {
    return { status: COULD_NOT_RUN, output: describeError(error) };
  }
}
