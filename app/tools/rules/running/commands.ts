import { once } from 'node:events';
import fs from 'node:fs/promises';
import type { Socket } from 'node:net';
import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../../../platform/errors';
import { toBytes } from '../../../platform/files/name-bytes';
import { shellArgv, startProcess, type RunningProcess } from '../../../platform/processes';
import type { CommandLine, Firing } from '../../../platform/rules/kinds';
import { startInForeground } from './foreground';

export interface CommandOptions {
  signal: AbortSignal;
  rule?: string;
  /** Of the firing. */
  id?: string;
  folder?: string;
  /** Its stdin is the terminal, and not the firing. */
  keyboard?: boolean;
  /** Without it, output goes where this process's own does. */
  onOutput?: (text: string) => void;
}

/** Linux refuses a variable of 128 KiB, Windows one of 32,767 characters. */
const MAX_VARIABLE_CHARACTERS = 30_000;
/** How long output is waited for after the command itself has ended. */
const LAST_OUTPUT_MS = 200;
const PRUNE_MS = 1000;

/** How a command is told of a firing. Nothing of it is ever part of the command's own text. */
function describeFiring(
  { text, source = '', changes }: Firing,
  { rule = '', id = '' }: CommandOptions,
) {
  const paths = [...new Set(changes?.map(({ path }) => path))];
  let room = MAX_VARIABLE_CHARACTERS;
  const fitting = paths.filter((path) => (room -= path.length + 1) >= 0);
  const env = {
    SYSDECK_RULE: rule,
    SYSDECK_ID: id,
    SYSDECK_SOURCE: source,
    SYSDECK_TEXT: text.slice(0, MAX_VARIABLE_CHARACTERS).replaceAll('\0', ''),
    SYSDECK_EVENT: changes?.[0]?.kind ?? '',
    SYSDECK_PATH: paths[0] ?? '',
    SYSDECK_PATHS: fitting.join('\n'),
    SYSDECK_COUNT: String(paths.length),
  };
  return { env, input: changes ? paths.map((path) => `${path}\0`).join('') : `${text}\n` };
}

/** A closed pipe or a crash ends the process with no time to be gentle. */
const unfinished = new Set<RunningProcess>();
process.once('exit', () => {
  for (const running of unfinished) void running.stop(0);
});

/** Runs one rule's commands, and keeps track of what they leave running in the background. */
export class Commands {
  readonly #leftovers = new Set<RunningProcess>();
  #pruning: NodeJS.Timeout | undefined;

  /** Resolves to the exit status. Aborting ends the whole process group. */
  async run(command: CommandLine, firing: Firing, options: CommandOptions): Promise<number> {
    const { signal, folder, keyboard, onOutput } = options;
    // A missing folder would otherwise be reported as a missing command.
    if (folder && !(await fs.stat(folder)).isDirectory())
      throw new Failure(`${folder}: not a folder`);
    signal.throwIfAborted();
    const { env, input } = describeFiring(firing, options);
    const output = onOutput ? 'pipe' : 'inherit';
    const start = keyboard ? startInForeground : startProcess;
    const running = start(typeof command === 'string' ? shellArgv(command) : command, {
      cwd: folder,
      env: { ...process.env, ...env },
      stdio: [keyboard ? 'inherit' : 'pipe', output, output],
    });
    const { child } = running;
    // A command need not read its input.
    child.stdin?.on('error', () => undefined).end(toBytes(input));
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => onOutput?.(text));
    }

    let stopping: Promise<void> | undefined;
    const stop = () => void (stopping = running.stop());
    signal.addEventListener('abort', stop);
    unfinished.add(running);
    try {
      return await statusAtExit(running);
    } finally {
      signal.removeEventListener('abort', stop);
      await stopping;
      if (running.groupLives()) this.#keep(running);
      else unfinished.delete(running);
    }
  }

  async stopLeftovers(): Promise<void> {
    const leftovers = [...this.#leftovers];
    this.#leftovers.clear();
    this.#prune();
    await Promise.all(leftovers.map((running) => running.stop()));
    for (const running of leftovers) unfinished.delete(running);
  }

  #keep(running: RunningProcess): void {
    this.#leftovers.add(running);
    this.#pruning ??= setInterval(() => this.#prune(), PRUNE_MS);
  }

  /** The number of a group that has ended may be given to another, which is not ours to stop. */
  #prune(): void {
    for (const running of this.#leftovers) {
      if (running.groupLives()) continue;
      this.#leftovers.delete(running);
      unfinished.delete(running);
    }
    if (this.#leftovers.size > 0) return;
    clearInterval(this.#pruning);
    this.#pruning = undefined;
  }
}

/** A background process may hold the output open long after the command has ended. */
function statusAtExit({ child, status }: RunningProcess): Promise<number> {
  const exited = async () => {
    await once(child, 'exit').catch(() => status);
    await sleep(LAST_OUTPUT_MS);
    for (const stream of [child.stdout, child.stderr]) (stream as Socket | null)?.unref();
    return child.exitCode ?? 128 + os.constants.signals[child.signalCode ?? 'SIGKILL'];
  };
  return Promise.race([status, exited()]);
}
