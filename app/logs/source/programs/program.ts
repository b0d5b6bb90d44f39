// Running the programs through which logs are read.
import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { Failure, UsageError } from '../../../platform/errors';
import { startProcess } from '../../../platform/processes';
import { within } from '../pauses';
import { Refusal } from '../source';
import type { StreamSource } from '../stream-source';

/** How much of a failed program's last words is kept. */
const LAST_WORDS = 300;
const KEPT_ERROR_BYTES = 4096;
const ANSWER_MS = 20_000;
const LF = 10;

/** A name goes to its program as one argument, and must not be read as an option there. */
export function operand(name: string): string {
  if (name.startsWith('-')) throw new UsageError(`"${name}" cannot start with a dash`);
  return name;
}

export function lastWords(text: string): string {
  return (text.trim().split(/\r?\n/).at(-1) ?? '').slice(0, LAST_WORDS);
}

/** The end of what a stream has said, at any time. */
export function collectEnd(stream: Readable): () => string {
  let text = '';
  stream.on('data', (chunk: Buffer) => (text = (text + chunk.toString()).slice(-KEPT_ERROR_BYTES)));
  return () => text;
}

/** Throws the failure to start a program as one that waiting will not mend. */
export function refuse(error: unknown): never {
  throw error instanceof Failure ? new Refusal(error.message, error.exitCode) : error;
}

/** What a program answers. It fails with the program's last words. */
export async function ask(argv: string[], signal: AbortSignal): Promise<string> {
  signal.throwIfAborted();
  const running = startProcess(argv, { stdio: ['ignore', 'pipe', 'pipe'] });
  const stop = () => void running.stop();
  signal.addEventListener('abort', stop);
  const answer: Buffer[] = [];
  running.child.stdout!.on('data', (chunk: Buffer) => answer.push(chunk));
  const errors = collectEnd(running.child.stderr!);
  try {
    const status = await within(ANSWER_MS, running.status.catch(refuse));
    if (status === 0) return Buffer.concat(answer).toString();
    if (status === undefined) stop();
    const silent = status === undefined ? 'did not answer' : `ended with status ${status}`;
    throw new Failure(lastWords(errors()) || `${argv[0]} ${silent}`);
  } finally {
    signal.removeEventListener('abort', stop);
  }
}

/** Two outputs as one, in which no line of the second cuts into a line of the first. */
function interleaved(first: Readable, second: Readable): Readable {
  const both = new PassThrough();
  let held: Buffer = Buffer.alloc(0);
  let midLine = false;
  function write(bytes: Buffer): void {
    if (bytes.length === 0 || both.write(bytes)) return;
    first.pause();
    second.pause();
  }
  function releaseLines(): void {
    const end = held.lastIndexOf(LF) + 1;
    write(held.subarray(0, end));
    held = held.subarray(end);
  }
  first.on('data', (chunk: Buffer) => {
    const end = chunk.lastIndexOf(LF) + 1;
    write(chunk.subarray(0, end));
    if (end > 0) releaseLines();
    write(chunk.subarray(end));
    midLine = end < chunk.length;
  });
  second.on('data', (chunk: Buffer) => {
    held = Buffer.concat([held, chunk]);
    if (!midLine) releaseLines();
  });
  both.on('drain', () => [first, second].map((output) => output.resume()));
  void Promise.allSettled([once(first, 'close'), once(second, 'close')]).then(() =>
    both.end(held.length > 0 && midLine ? Buffer.concat([Buffer.of(LF), held]) : held),
  );
  return both;
}

export interface Program {
  output: AsyncIterable<Buffer>;
  /** Its exit status, once the output has ended. It is a refusal if the program is missing. */
  status: Promise<number>;
  /** The end of its stderr. */
  errors(): string;
}

/** Starts a program that ends with its source. With `withErrors`, stderr is output too. */
export function runFor(source: StreamSource, argv: string[], withErrors: boolean): Program {
  source.signal.throwIfAborted();
  const running = startProcess(argv, { stdio: ['ignore', 'pipe', 'pipe'] });
  const [stdout, stderr] = [running.child.stdout!, running.child.stderr!];
  const forget = source.onClose(async () => {
    await running.stop();
    stdout.destroy();
    stderr.destroy();
  });
  const status = running.status.catch(refuse).finally(forget);
  // The failure is met where the status is awaited.
  status.catch(() => undefined);
  const output = withErrors ? interleaved(stdout, stderr) : stdout;
  return { output, status, errors: collectEnd(stderr) };
}

/** UTF-8 output as batches of whole lines. A last line without an end comes alone, as `cut`. */
export async function* linesIn(output: AsyncIterable<Buffer>) {
  let held: Buffer[] = [];
  for await (const chunk of output) {
    const end = chunk.lastIndexOf(LF);
    if (end >= 0) {
      const text = Buffer.concat([...held, chunk.subarray(0, end)]).toString();
      held = [];
      yield { lines: text.split('\n'), cut: false };
    }
    if (end + 1 < chunk.length) held.push(chunk.subarray(end + 1));
  }
  if (held.length > 0) yield { lines: [Buffer.concat(held).toString()], cut: true };
}
