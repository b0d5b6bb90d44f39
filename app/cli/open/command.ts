import { spawn } from 'node:child_process';
import { Command } from 'commander';
import { statusOf } from '../../platform/processes';
import { addExamples, integer } from '../../platform/terminal/command';
import { findDesktop } from './find-desktop';
import { sandboxFault } from './sandbox';

interface Fault {
  problem: string;
  advice?: string;
}

/** How Chromium ends when it cannot reach the display or set up its sandbox. */
const CRASHES = new Set<string | null>(['SIGTRAP', 'SIGSEGV', 'SIGABRT', 'SIGILL']);
/** A later crash is not a failure to start. */
const STARTING_MS = 10_000;
const LAST_WORDS_MS = 1000;
const PASSED_ON = ['SIGINT', 'SIGTERM'] as const;

/** Runs the desktop app to its end. Gives the reason if it could not start. */
async function runDesktop(args: string[]): Promise<Fault | undefined> {
  const desktop = await findDesktop();
  if ('problem' in desktop) return desktop;
  const startedAt = performance.now();
  const starting = () => performance.now() - startedAt < STARTING_MS;
  const child = spawn(desktop.program, [...desktop.args, ...args], {
    stdio: ['inherit', 'inherit', 'pipe'],
  });
  let said = '';
  child.stderr.on('data', (bytes: Buffer) => {
    process.stderr.write(bytes);
    if (starting()) said += bytes.toString();
  });
  // A program that the app opened, such as an editor, may hold the pipe long after.
  child.on('exit', () => setTimeout(() => child.stderr.destroy(), LAST_WORDS_MS).unref());
  const passOn = (signal: NodeJS.Signals) => child.kill(signal);
  for (const signal of PASSED_ON) process.on(signal, passOn);
  const status = await statusOf(child);
  for (const signal of PASSED_ON) process.off(signal, passOn);
  if (!child.killed && CRASHES.has(child.signalCode) && starting()) {
    return sandboxFault(desktop.program, said) ?? { problem: 'Electron could not start' };
  }
  process.exitCode = status;
  return undefined;
}

async function open(args: string[], { port }: { port: number }): Promise<void> {
  const fault = await runDesktop(args);
  if (!fault) return;
  const { problem, advice = '' } = fault;
  process.stderr.write(
    `${problem}, so Sysdeck is serving its panels for a browser instead.\n${advice}`,
  );
  const serve = new Command();
  (await import('../../serve/command')).define(serve);
  const files = args.filter((arg) => !arg.startsWith('-'));
  await serve.parseAsync([`--port=${port}`, ...files], { from: 'user' });
}

export function define(command: Command): void {
  command
    .argument('[FILE...]', 'logs to open')
    .option('-p, --port <N>', 'the port, if it comes to a browser', integer(0, 65535), 0)
    .allowUnknownOption()
    .addHelpText('after', '\nOther options go to Electron; write them as --name=value.')
    .action(open);
  addExamples(command, [
    ['open', 'Open the window, or print an address where there can be none'],
    ['open /var/log/nginx', 'Start with these logs'],
  ]);
}
