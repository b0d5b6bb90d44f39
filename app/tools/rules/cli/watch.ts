import fs from 'node:fs/promises';
import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  CHANGE_KINDS,
  BUSY_POLICIES,
  type Change,
  type ChangeKind,
  type BusyPolicy,
} from '../../../contract/rule-kinds';
import { describeError, UsageError } from '../../../platform/errors';
import { addExamples, integer, repeatable } from '../../../platform/terminal/command';
import { print, printable, printableJson, warn } from '../../../platform/terminal/output';
import { DEFAULT_DEBOUNCE_MS, watchPaths } from '../../../platform/watch/watch';
import { Commands } from '../running/commands';
import { hasKeyboard, saveTerminalModes } from '../running/foreground';
import { RunQueue } from '../running/run-queue';
import { AT_START, counted, describeChanges, KIND_LETTERS } from '../words';
import { stopSignal, untilStopped } from './session';

interface Flags {
  print?: boolean;
  filter?: ChangeKind[];
  debounce: number;
  onBusy: BusyPolicy;
  include?: string[];
  ignore?: string[];
  gitignore?: boolean;
  poll?: number;
  settle?: number;
  followSymlinks?: boolean;
  initial?: boolean;
  stdin?: 'paths' | 'keyboard';
  json?: boolean;
}

const HOUR_MS = 3_600_000;

function parseKinds(letters: string): ChangeKind[] {
  if (!/^[WD+<>]+$/.test(letters)) {
    throw new InvalidArgumentError(
      'Give any of W (write), + (create), D (delete) and <> (rename).',
    );
  }
  return CHANGE_KINDS.filter((kind) => new RegExp(`[${KIND_LETTERS[kind]}]`).test(letters));
}

function formatChange(change: Change, json = false): string {
  const { kind, path: file, from, folder } = change;
  const letters = kind === 'create' && !folder ? '+W' : KIND_LETTERS[kind];
  return `${json ? printableJson(change) : printable(`${letters} ${from ? `${from} -> ` : ''}${file}`)}\n`;
}

/** xargs is there to take the paths, and would wait for them to be typed. */
const takesPaths = (argv: string[]) => argv.some((arg) => /\bxargs\b/.test(arg));

function queueFor(argv: string[], { onBusy, stdin }: Flags, commands: Commands): RunQueue {
  return new RunQueue({
    onBusy,
    onProblem: warn,
    async run(firing, signal) {
      const keyboard = stdin ? stdin === 'keyboard' : hasKeyboard() && !takesPaths(argv);
      const restoreModes = keyboard ? saveTerminalModes() : undefined;
      try {
        if (onBusy === 'restart') await commands.stopLeftovers();
        const status = await commands.run(argv, firing, { signal, keyboard });
        if (status !== 0 && !signal.aborted) warn(`${argv[0]} exited with status ${status}`);
      } catch (error) {
        if (!signal.aborted) warn(describeError(error));
      }
      restoreModes?.();
    },
  });
}

async function watch(names: string[], argv: string[], flags: Flags): Promise<void> {
  if (names.length === 0) throw new UsageError('name a PATH to watch before the --');
  if (flags.initial && argv.length === 0)
    throw new UsageError('--initial needs a COMMAND after --');
  // A path may go and come back, but one that is not there to begin with is most likely a slip.
  for (const name of names) await fs.access(name);
  const signal = stopSignal();
  const commands = new Commands();
  const queue = argv.length > 0 ? queueFor(argv, flags, commands) : undefined;
  const { filter: kinds, debounce: debounceMs, poll: pollMs, include, ignore, gitignore } = flags;
  const { settle: settleMs, followSymlinks } = flags;
  const paths = names.map((name) => path.resolve(name));

  async function follow() {
    const options = { paths, kinds, debounceMs, pollMs, settleMs, include, ignore, gitignore };
    let said: (string | undefined)[] | undefined;
    for await (const report of watchPaths({ ...options, followSymlinks }, signal)) {
      const { changes, changedAt, files, networkMount, problem } = report;
      const notes = [problem, networkMount && `polling, since ${networkMount} may send no events`];
      for (const note of notes) if (note && !said?.includes(note)) warn(note);
      if (!said) warn(`watching ${counted(files, 'file')} in ${names.join(', ')}`);
      if (!said && flags.initial) queue?.push({ text: AT_START, changes: [] });
      said = notes;
      if (changes.length === 0) continue;
      if (!queue || flags.print)
        await print(changes.map((change) => formatChange(change, flags.json)).join(''));
      queue?.push({ text: describeChanges(changes), changes, changedAt });
    }
  }
  try {
    await untilStopped(signal, follow());
  } finally {
    await queue?.close();
    await commands.stopLeftovers();
  }
}

export function define(command: Command): void {
  command
    .usage('PATH... [options] [-- COMMAND...]')
    .argument('<PATH...>', 'files and folders; without a command, their changes are printed')
    .option('-p, --print', 'print the changes also when there is a command')
    .option(
      '-f, --filter <KINDS>',
      'any of W (write), + (create), D (delete), <> (rename)',
      parseKinds,
    )
    .option(
      '--debounce <MS>',
      'how long changes must pause',
      integer(0, HOUR_MS),
      DEFAULT_DEBOUNCE_MS,
    )
    .addOption(
      new Option('--on-busy <POLICY>', 'what a change does while the command runs')
        .choices(BUSY_POLICIES)
        .default('queue'),
    )
    .option('--include <GLOB>', 'only the paths that match; may be repeated', repeatable)
    .option('--ignore <GLOB>', 'leave out the paths that match; may be repeated', repeatable)
    .option('--gitignore', 'leave out what .gitignore files do')
    .option(
      '--poll <MS>',
      'look this often, in place of listening for events',
      integer(50, HOUR_MS),
    )
    .option(
      '--settle <MS>',
      'wait until a file has stopped growing for this long',
      integer(1, HOUR_MS),
    )
    .option('--follow-symlinks', 'also watch what links lead to')
    .option('--initial', 'run the command once at the start')
    .addOption(
      new Option('--stdin <FROM>', 'what the command reads').choices(['paths', 'keyboard']),
    )
    .option('--json', 'print each change as a line of JSON')
    .action((operands: string[], flags: Flags) => {
      // The option parser drops the `--`, and with it the place where the command starts.
      const dashes = process.argv.indexOf('--');
      const argv = dashes < 0 ? [] : process.argv.slice(dashes + 1);
      return watch(operands.slice(0, operands.length - argv.length), argv, flags);
    });
  command.addHelpText(
    'after',
    '\nThe command finds the changed paths in $SYSDECK_PATHS, one a line, and on stdin, each\nended by a NUL. In a terminal, stdin is the keyboard, unless the command has xargs in it.',
  );
  addExamples(command, [
    ['watch src --gitignore -- make test', 'Test after each save'],
    ['watch . --include "*.py" --initial --on-busy restart -- python app.py', 'Restart a server'],
    ['watch inbox -f W --settle 2000 -- xargs -0 sha256sum', 'Work on the files that changed'],
  ]);
}
