import type { Outcome } from '../../contract/files';
import { reasonOf } from '../errors';
import { interruptSignal } from './command';
import { print, warn } from './output';
import { toBytes } from '../files/name-bytes';
import type { SyncJob } from '../sync-job';

const INTERRUPTED = 130;
const PRINT_AT_ONCE = 64 * 1024;
const QUIET_FOR_MS = 500;
const REDRAW_EVERY_MS = 100;
const ERASE_LINE = '\r\x1b[K';
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

let progressShown = false;

export function eraseProgress(): void {
  if (progressShown) process.stderr.write(ERASE_LINE);
  progressShown = false;
}

/** A name on one line: control characters and bytes that are not UTF-8 are spelled out. */
export function visible(name: string): string {
  return name.replace(
    /[\p{Cc}\p{Cs}]/gu,
    (char) =>
      SHORT_ESCAPES[char] ?? `\\x${(char.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`,
  );
}

/** Shows progress on a terminal. Ctrl+C ends reading at once, and a batch between two files. */
export function terminalJob(): SyncJob {
  let drawAt = performance.now() + QUIET_FOR_MS;
  let interrupted: AbortSignal | undefined;
  return {
    progress({ done, total, label = '' }) {
      if (performance.now() < drawAt || !process.stderr.isTTY) return;
      drawAt = performance.now() + REDRAW_EVERY_MS;
      const line = `${total ? `${Math.floor((done / total) * 100)}% ` : ''}${visible(label)}`;
      process.stderr.write(ERASE_LINE + line.slice(0, process.stderr.columns - 1));
      progressShown = true;
    },
    cancelled() {
      interrupted ??= interruptSignal();
      if (interrupted.aborted) process.exitCode = INTERRUPTED;
      return interrupted.aborted;
    },
  };
}

/** Prints a line for each item that has one. */
export async function printLines<T>(items: Iterable<T>, lineFor: (item: T) => string | undefined) {
  eraseProgress();
  let text = '';
  for (const item of items) {
    const line = lineFor(item);
    if (line !== undefined) text += `${line}\n`;
    if (text.length < PRINT_AT_ONCE) continue;
    await print(toBytes(text));
    text = '';
  }
  await print(toBytes(text));
}

export function printJson(value: unknown): Promise<void> {
  return printLines([value], (item) => JSON.stringify(item));
}

/** Says something on stderr, about a file if `name` is given. */
export function remark(name: string | undefined, message: string): void {
  eraseProgress();
  warn(visible(name === undefined ? message : `${name}: ${message}`));
}

/** Like `remark`, and makes the command fail. After Ctrl+C, what was not reached goes unsaid. */
export function complain(name: string, reason: string): void {
  if (reason === 'cancelled') return;
  remark(name, reason);
  process.exitCode ||= 1;
}

/** Goes on to the next file after one that fails. */
export async function eachInput(files: string[], use: (file: string) => Promise<void>) {
  for (const file of files) {
    const name = file === '-' ? 'stdin' : file;
    await use(file).catch((error: unknown) => {
      complain(name, reasonOf(error).replace(`${name}: `, ''));
    });
  }
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function reportOutcome(tool: string, { batch, done, problems }: Outcome): void {
  for (const { path, reason } of problems) complain(path, reason);
  if (batch)
    remark(undefined, `changed ${countOf(done, 'file')}; to undo: ${tool} --undo ${batch}`);
}

/** A size as `du -h` prints it: rounded up, with one decimal below ten. */
export function shortSize(bytes: number): string {
  const step = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 5);
  if (step === 0) return String(bytes);
  const tenths = Math.ceil((bytes / 1024 ** step) * 10) / 10;
  return `${tenths < 10 ? tenths.toFixed(1) : Math.ceil(tenths)}${' KMGTP'.charAt(step)}`;
}
