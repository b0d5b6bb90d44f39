import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Failure } from './errors';
import { startProcess } from './processes';

const NOT_FOUND = 127;
/** A program that meets a damaged file can complain without end. */
const MAX_STDERR = 64 * 1024;

export interface ProgramOptions {
  /** Aborting kills the program. */
  signal?: AbortSignal;
  /** The package to name if the program is missing; by default, one of its own name. */
  from?: string;
  env?: NodeJS.ProcessEnv;
  input?: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Takes stdout as it comes, instead of the result. */
  read?: (stdout: Readable) => Promise<void>;
  onStderr?: (text: string) => void;
}

export interface ProgramResult {
  status: number;
  stdout: Buffer;
  /** Its last 64 KiB. */
  stderr: string;
}

export class MissingProgram extends Failure {}

/** Runs a helper program to its end, with no shell. It never outlives this process's exit. */
export async function runProgram(
  argv: readonly [string, ...string[]],
  options: ProgramOptions = {},
): Promise<ProgramResult> {
  const { signal, input, read, onStderr, from = argv[0] } = options;
  signal?.throwIfAborted();
  const { child, status } = startProcess(argv, { env: { ...process.env, ...options.env } });
  const { stdin, stdout, stderr } = child;
  const kill = () => void child.kill('SIGKILL');
  signal?.addEventListener('abort', kill);
  process.setMaxListeners(process.getMaxListeners() + 1).on('exit', kill);
  const chunks: Buffer[] = [];
  let complaints = '';
  stderr?.setEncoding('utf8').on('data', (text: string) => {
    complaints = (complaints + text).slice(-MAX_STDERR);
    onStderr?.(text);
  });
  if (!read) stdout?.on('data', (chunk: Buffer) => chunks.push(chunk));
  try {
    const [ending, reading, feeding] = await Promise.allSettled([
      status,
      stdout &&
        read?.(stdout).catch((error: unknown) => {
          kill();
          throw error;
        }),
      stdin && (input ? pipeline(input, stdin) : stdin.destroy()),
    ]);
    signal?.throwIfAborted();
    if (ending.status === 'rejected') {
      if ((ending.reason as Failure).exitCode !== NOT_FOUND) throw ending.reason;
      throw new MissingProgram(`this needs the program ${argv[0]}; install the ${from} package`);
    }
    if (reading.status === 'rejected') throw reading.reason;
    // A program that fails breaks the pipe to it, and its own message says more.
    if (feeding.status === 'rejected' && ending.value === 0) throw feeding.reason;
    return { status: ending.value, stdout: Buffer.concat(chunks), stderr: complaints };
  } finally {
    signal?.removeEventListener('abort', kill);
    process.off('exit', kill).setMaxListeners(process.getMaxListeners() - 1);
  }
}

/** The last thing that a program said, which is most often why it failed. */
export function lastLine(stderr: string): string {
  return stderr.trim().split('\n').at(-1)?.trim() ?? '';
}
