#!/usr/bin/env node
import path from 'node:path';
import { Command, CommanderError } from 'commander';
import { describeError, errorCode, Failure, reasonOf, UsageError } from '../platform/errors';
import type { CommandEntry } from '../platform/terminal/command';
import { print, wantsColor, warn } from '../platform/terminal/output';
import { commandGroups } from './commands';

const INTERRUPTED = 130;

function findCommand(name: string | undefined): CommandEntry | undefined {
  return Object.values(commandGroups)
    .flat()
    .find((entry) => entry.name === name || entry.aliases?.some((alias) => alias === name));
}

async function runCommand(entry: CommandEntry, args: string[]): Promise<void> {
  const command = new Command(`sysdeck ${entry.name}`)
    .description(entry.summary)
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        warn(
          text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' '),
        ),
    });
  (await entry.load()).define(command);
  await command.parseAsync(args, { from: 'user' });
}

async function main(script: string, args: string[]): Promise<void> {
  const linked = findCommand(path.basename(script)) ?? findCommand(path.parse(script).name);
  if (linked) return runCommand(linked, args);
  const [name, ...rest] =
    args[0] === 'help' && args[1] && findCommand(args[1]) ? [args[1], '--help'] : args;
  const entry = findCommand(name);
  if (entry) return runCommand(entry, rest);
  if (name === '--version' || name === '-V') return print(`${APP_VERSION}\n`);
  const { overview, search } = await import('./overview');
  const words = name === 'help' ? rest.filter((word) => !word.startsWith('-')) : [];
  if (words.length > 0) return print(search(commandGroups, words, wantsColor()));
  if (name === '--help' || name === '-h' || name === 'help') {
    return print(overview(commandGroups, wantsColor()));
  }
  if (name !== undefined) throw new UsageError(`unknown command "${name}"; see sysdeck --help`);
  process.stderr.write(overview(commandGroups, false));
  process.exitCode = 2;
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Error && error.name === 'AbortError') return INTERRUPTED;
  warn(describeError(error));
  return error instanceof Failure ? error.exitCode : 1;
}

// The packaged app's command sets this. It would turn any Electron app that we start into Node.
delete process.env.ELECTRON_RUN_AS_NODE;

process.stdout.on('error', (error) => {
  if (errorCode(error) === 'EPIPE') process.exit(0);
  warn(`cannot write the output: ${reasonOf(error)}`);
  process.exit(1);
});
process.on('uncaughtException', (error) => process.exit(exitCodeFor(error)));

main(process.argv[1] ?? '', process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = exitCodeFor(error);
});
