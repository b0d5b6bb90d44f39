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
import { RunQueue } from '../running/run-queue';
import { counted, describeChanges, KIND_LETTERS } from '../words';
import { stopSignal, untilStopped } from './session';

interface Flags {
  filter?: ChangeKind[];
  debounce: number;
  onBusy: BusyPolicy;
  include?: string[];
  ignore?: string[];
  gitignore?: boolean;
  poll?: number;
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

function queueFor(argv: string[], onBusy: BusyPolicy, commands: Commands): RunQueue {
  return new RunQueue({
    onBusy,
    onProblem: warn,
    async run(firing, signal) {
      try {
        if (onBusy === 'restart') await commands.stopLeftovers();
        const status = await commands.run(argv, firing, { signal });
        if (status !== 0 && !signal.aborted) warn(`${argv[0]} exited with status ${status}`);
      } catch (error) {
        if (!signal.aborted) warn(describeError(error));
      }
    },
  });
}

async function watch(names: string[], argv: string[], flags: Flags): Promise<void> {
  if (names.length === 0) throw new UsageError('name a PATH to watch before the --');
  // A path may go and come back, but one that is not there to begin with is most likely a slip.
  for (const name of names) await fs.access(name);
  const signal = stopSignal();
  const commands = new Commands();
  const queue = argv.length > 0 ? queueFor(argv, flags.onBusy, commands) : undefined;
  const { filter: kinds, debounce: debounceMs, poll: pollMs, include, ignore, gitignore } = flags;
  const paths = names.map((name) => path.resolve(name));

  async function follow() {
    const options = { paths, kinds, debounceMs, pollMs, include, ignore, gitignore };
    let said: { problem?: string } | undefined;
    for await (const { changes, changedAt, files, problem } of watchPaths(options, signal)) {
      if (problem && problem !== said?.problem) warn(problem);
      if (!said) warn(`watching ${counted(files, 'file')} in ${names.join(', ')}`);
      said = { problem };
      if (changes.length === 0) continue;
      if (queue) queue.push({ text: describeChanges(changes), changes, changedAt });
      else await print(changes.map((change) => formatChange(change, flags.json)).join(''));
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
    .option('--poll <MS>', 'compare this often, for network mounts', integer(50, HOUR_MS))
    .option('--json', 'print each change as a line of JSON')
    .action((operands: string[], flags: Flags) => {
      // The option parser drops the `--`, and with it the place where the command starts.
      const dashes = process.argv.indexOf('--');
      const argv = dashes < 0 ? [] : process.argv.slice(dashes + 1);
      return watch(operands.slice(0, operands.length - argv.length), argv, flags);
    });
  command.addHelpText(
    'after',
    '\nThe command finds the changed paths in $SYSDECK_PATHS, one a line, and on stdin, each\nended by a NUL.',
  );
  addExamples(command, [
    ['watch src --gitignore -- make test', 'Test after each save'],
    ['watch . --include "*.py" --on-busy restart -- python app.py', 'Restart a server'],
    ['watch inbox -f W -- xargs -0 sha256sum', 'Work on the files that changed'],
  ]);
}
