import path from 'node:path';
import type { Readable, Writable } from 'node:stream';
import type { Command } from 'commander';
import { describeError } from '../../../platform/errors';
import { stripAnsi } from '../../../platform/text/ansi';
import { startInTerminal, statusOf } from '../../../platform/processes';
import { addExamples } from '../../../platform/terminal/command';
import { formatSpan } from '../when';
import { shortened } from '../words';
import { Notifier, seconds } from './session';

interface Flags {
  exitCodeOnly?: boolean;
  notifyOnSuccess?: boolean;
  dump?: boolean;
  notifyIcon?: string;
  timeout?: number;
  errNoteTimeout: number;
}

/** Both streams and the command line must fit in one notification. */
const TAIL_BYTES = 350;
const COMMAND_CHARACTERS = 200;
const SUCCEEDED = 'succeeded';

/** Passes a stream on unchanged, and returns a function that gives its end. */
function tee(source: Readable | null, destination: Writable): () => Buffer {
  let tail = Buffer.alloc(0);
  source?.on('data', (chunk: Buffer) => {
    tail = Buffer.concat([tail, chunk.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
  });
  source?.pipe(destination, { end: false });
  return () => tail;
}

function excerpt(label: string, tail: Buffer): string[] {
  const text = stripAnsi(tail.toString().replace(/^\uFFFD+/, '')).trim();
  return text ? [`${label}: ${tail.length === TAIL_BYTES ? '…' : ''}${text}`] : [];
}

async function notifyExec([program = '', ...args]: string[], flags: Flags): Promise<void> {
  const name = path.basename(program);
  const notifier = new Notifier(flags.notifyIcon);
  const notify = (title: string, ...lines: string[]) => {
    const commandLine = shortened([program, ...args].join(' '), COMMAND_CHARACTERS);
    return notifier.show({
      title: `${name} ${title}`,
      body: [commandLine, ...lines].join('\n'),
      seconds: title === SUCCEEDED ? undefined : flags.errNoteTimeout,
    });
  };
  const startedAt = performance.now();
  // It keeps the terminal unless its output is wanted.
  const child = startInTerminal(
    [program, ...args],
    ['inherit', flags.dump ? 'pipe' : 'inherit', 'pipe'],
  );
  const [stdout, stderr] = [tee(child.stdout, process.stdout), tee(child.stderr, process.stderr)];
  const limitMs = (flags.timeout ?? 0) * 1000;
  const overdue = () =>
    void notify('is taking too long', `Still running after ${formatSpan(limitMs)}`);
  const timer = limitMs > 0 ? setTimeout(overdue, limitMs).unref() : undefined;
  const status = await statusOf(child).catch(async (error: unknown) => {
    await notify('could not be run', describeError(error));
    throw error;
  });
  clearTimeout(timer);
  process.exitCode = status;

  const complained = !flags.exitCodeOnly && stderr().length > 0;
  const wentWrong = status !== 0 || complained;
  if (!wentWrong && !flags.notifyOnSuccess) return;
  await notify(
    status !== 0 ? 'failed' : complained ? 'wrote to stderr' : SUCCEEDED,
    `Exit status ${status} after ${formatSpan(performance.now() - startedAt)}`,
    ...excerpt('stdout', stdout()),
    ...(wentWrong || flags.dump ? excerpt('stderr', stderr()) : []),
  );
}

export function define(command: Command): void {
  command
    .usage('[options] -- COMMAND...')
    .argument('<COMMAND...>', 'the program and its arguments; its exit status is passed on')
    .option('-e, --exit-code-only', 'do not count output on stderr as a failure')
    .option('-v, --notify-on-success', 'notify of success too')
    .option('-d, --dump', 'include the end of the output')
    .option('-i, --notify-icon <ICON>', 'the name or path of an icon')
    .option('-t, --timeout <SECONDS>', 'notify if it is still running after this long', seconds)
    .option(
      '--err-note-timeout <SECONDS>',
      'how long a failure stays on screen; 0 is for ever',
      seconds,
      0,
    )
    .passThroughOptions()
    .action(notifyExec);
  addExamples(command, [
    ['notify-exec -ev -- make', 'Say when a long build has ended, and how'],
    ['notify-exec -- backup.sh', 'Stay quiet unless something goes wrong'],
  ]);
}
