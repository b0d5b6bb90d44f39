import { setTimeout as sleep } from 'node:timers/promises';
import { Option, type Command } from 'commander';
import { Failure, UsageError } from '../../platform/errors';
import { addExamples, integer, repeatable } from '../../platform/terminal/command';
import { warn } from '../../platform/terminal/output';
import { announce } from './announce';
import * as conditions from './conditions';
import type { Condition } from './conditions';
import { describeDelay, GAVE_UP, parseDelay } from './delays';
import { noProcessMatches, searchesOf } from './pgrep';

interface Options {
  pgrep?: string[];
  checkInterval?: number;
  intervalExtMs?: number;
  timeout?: number;
  notify?: boolean;
  debug?: boolean;
}

type Kind = [flags: string, help: string, read: (text: string) => Condition | Promise<Condition>];

/** The conditions that one option's value describes in full. Each may be given several times. */
const KINDS: Kind[] = [
  ['-l, --load1 <N>', 'the 1-minute load is below N', (n) => conditions.loadBelow(1, n)],
  ['--load5 <N>', 'the 5-minute load is below N', (n) => conditions.loadBelow(5, n)],
  ['--load15 <N>', 'the 15-minute load is below N', (n) => conditions.loadBelow(15, n)],
  ['-f, --file <PATH>', 'this exists', conditions.fileExists],
  ['-F, --file-nx <PATH>', 'this does not exist', conditions.fileAbsent],
  ['--file-older <FILE[:AGE]>', 'it is unchanged for AGE (default: 1m)', conditions.fileOlder],
  ['--disk-free <[PATH:]SIZE>', 'this much is free there: 20G, /var:10%', conditions.diskFree],
  ['--mem-free <SIZE>', 'this much memory is available', conditions.memoryFree],
  ['--pressure <KIND:N>', 'cpu, memory or io pressure is below N%', conditions.pressureBelow],
  ['--pid <PID>', 'this process has ended', conditions.processEnded],
];

async function readConditions(command: Command): Promise<Condition[]> {
  const all = searchesOf(command.opts<Options>().pgrep ?? []).map(noProcessMatches);
  for (const [flags, , read] of KINDS) {
    const option = new Option(flags);
    for (const text of (command.getOptionValue(option.attributeName()) ?? []) as string[]) {
      // An unset shell variable must not pass for a file that is gone.
      if (text === '') throw new UsageError(`--${option.name()} is empty`);
      all.push(await read(text));
    }
  }
  return all;
}

/** Checks until all conditions hold at once, or the time is up. Gives what is then in the way. */
async function waitForAll(all: Condition[], options: Options): Promise<string> {
  const { checkInterval = 1000, intervalExtMs = 0, timeout } = options;
  const deadline = performance.now() + (timeout || Infinity);
  for (;;) {
    const results = await Promise.all(all.map((check) => check()));
    const obstacles = results.filter(Boolean).join('; ');
    const left = deadline - performance.now();
    if (!obstacles || left <= 0) return obstacles;
    if (options.debug) warn(`waiting: ${obstacles}`);
    await sleep(Math.min(checkInterval + Math.random() * intervalExtMs, left));
  }
}

async function sysWait(options: Options, command: Command): Promise<void> {
  // Takes the pattern out of this command line, or two waits for it would wait for each other.
  if (options.pgrep) process.title = 'sys-wait';
  const all = await readConditions(command);
  if (all.length === 0) throw new UsageError('give a condition; see sysdeck sys-wait --help');
  const started = performance.now();
  const obstacles = await waitForAll(all, options);
  const waited = describeDelay(performance.now() - started);
  if (options.notify) {
    const title = obstacles ? 'sys-wait gave up' : 'The wait is over';
    await announce({ title, body: obstacles || `All conditions hold, after ${waited}` });
  }
  if (obstacles) throw new Failure(`gave up after ${waited}: ${obstacles}`, GAVE_UP);
}

export function define(command: Command): void {
  command.optionsGroup('Conditions, which must all hold at once:');
  for (const [flags, help] of KINDS) {
    const option = new Option(flags, help).argParser(repeatable);
    // Commander declares no short flag of two letters, but it looks one up before it splits it.
    if (option.long === '--file-older')
      Object.assign(option, { short: '-fo', flags: `-fo, ${flags}` });
    command.addOption(option);
  }
  command
    .option('-p, --pgrep <ARGS>', 'pgrep finds no process with these arguments', repeatable)
    .optionsGroup('Options:')
    .option('-i, --check-interval <TIME>', 'check this often (default: 1)', parseDelay)
    .option('-I, --interval-ext-ms <N>', 'add up to N ms at random to it', integer(0, 3_600_000))
    .option('-t, --timeout <TIME>', `give up after this long, with status ${GAVE_UP}`, parseDelay)
    .option('--notify', 'show a desktop notification at the end')
    .option('-x, --debug', 'say on stderr what is in the way at each check')
    .addHelpText('after', '\nTIME and AGE are in seconds, or have units: 500ms, 1h20m.')
    .action(sysWait);
  addExamples(command, [
    [`sys-wait -l 2 -p '-x rsync' && make`, 'Build once the copy is done and the machine is calm'],
    ['sys-wait --file-older big.iso:30s --notify', 'Be told when a download stops growing'],
    ['sys-wait --disk-free /var:20G -t 1h', 'Wait for room, for an hour at most'],
  ]);
}
