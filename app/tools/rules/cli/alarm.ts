import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Command } from 'commander';
import { describeError, Failure, UsageError } from '../../../platform/errors';
import { waitUntil } from '../../../platform/rules/waiting';
import { addExamples, interruptSignal, repeatable } from '../../../platform/terminal/command';
import { print, printable, warn } from '../../../platform/terminal/output';
import { withDeadline } from '../deadline';
import { Commands } from '../running/commands';
import { formatSpan, formatTime, lateness, parseWhen } from '../when';
import { registerAlarm, registeredAlarms } from './alarm-registry';
import { Notifier, seconds } from './session';

interface Flags {
  fork?: boolean;
  pidFile?: boolean;
  list?: boolean;
  kill?: string | true;
  dryRun?: boolean;
  quiet?: boolean;
  bodyCmd?: string[];
  notificationSound?: string;
  notificationIcon?: string;
  notificationTimeout?: number;
  notificationNonCritical?: boolean;
}

/** Tells the process in the background from which moment its arguments count. */
const SET_AT = 'SYSDECK_ALARM_SET_AT';
const COMMAND_MS = 30_000;
const MAX_OUTPUT_CHARACTERS = 1000;

/** Without quotes, `1h 20m` is two arguments, so the time is the longest run of them that is one. */
function splitArguments(words: string[], now: number): { due: number; message: string } {
  const quoted = words.findIndex((word) => /\s/.test(word));
  for (let length = quoted < 0 ? words.length : Math.max(quoted, 1); ; length--) {
    try {
      const message = words.slice(length).join(' ');
      return { due: parseWhen(words.slice(0, length).join(' '), now), message };
    } catch (error) {
      if (length === 1) throw error;
    }
  }
}

/** Runs this command again, apart from the terminal, and resolves once it is registered. */
async function fork(setAt: number): Promise<number | undefined> {
  const asNode = process.versions.electron ? { ELECTRON_RUN_AS_NODE: '1' } : {};
  const child = spawn(process.execPath, process.argv.slice(1), {
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    env: { ...process.env, ...asNode, [SET_AT]: String(setAt) },
  });
  const [answer] = (await Promise.race([
    once(child, 'message'),
    once(child, 'disconnect'),
  ])) as unknown[];
  if (answer === undefined)
    throw new Failure('the alarm could not be set; try -p without -f, to see why');
  if (child.connected) child.disconnect();
  child.unref();
  return child.pid;
}

/** The alarm rings whatever becomes of its command, so a failure is part of the output. */
async function outputOf(words: string[], signal: AbortSignal): Promise<string> {
  const commands = new Commands();
  const [line, ...others] = words;
  let output = '';
  const onOutput = (text: string) => (output = (output + text).slice(0, MAX_OUTPUT_CHARACTERS));
  const failure = await withDeadline(COMMAND_MS, signal, (signal) =>
    commands.run(line && others.length === 0 ? line : words, { text: '' }, { signal, onOutput }),
  ).then((status) => (status === 0 ? '' : `(exit status ${status})`), describeError);
  await commands.stopLeftovers();
  return [output.trim(), failure].filter(Boolean).join('\n');
}

async function ring(due: number, message: string, flags: Flags, signal: AbortSignal) {
  const text = (message || formatTime(due)) + lateness(due);
  const output = flags.bodyCmd && (await outputOf(flags.bodyCmd, signal));
  const body = output ? `${text}\n${output}` : text;
  if (!flags.quiet) await print(`${process.stdout.isTTY ? '\x07' : ''}Alarm: ${printable(body)}\n`);
  await new Notifier(flags.notificationIcon).show({
    title: 'Alarm',
    body,
    urgent: !flags.notificationNonCritical,
    seconds: flags.notificationTimeout,
    sound: flags.notificationSound,
  });
}

async function setAlarm(words: string[], flags: Flags): Promise<void> {
  const forked = process.env[SET_AT] !== undefined;
  const now = Number(process.env[SET_AT] ?? Date.now());
  Reflect.deleteProperty(process.env, SET_AT);
  const { due, message } = splitArguments(words, now);
  if (due <= now) throw new UsageError(`${formatTime(due)} is in the past`);
  const signal = interruptSignal();
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const told = `Alarm at ${formatTime(due)} (${zone}), in ${formatSpan(due - now)}`;
  if (flags.dryRun) return print(`${told}\n`);
  if (flags.fork && !forked) {
    const pid = await fork(now);
    return flags.quiet ? undefined : print(`${told}, as process ${pid}\n`);
  }
  const unregister = forked || flags.pidFile ? await registerAlarm(due, message) : undefined;
  try {
    if (forked) process.send?.('registered');
    if (!flags.quiet) await print(`${told}\n`);
    await waitUntil(due, signal);
    await ring(due, message, flags, signal);
  } finally {
    await unregister?.();
  }
}

async function listOrCancel({ list, kill }: Flags): Promise<void> {
  const alarms = await registeredAlarms();
  if (alarms.length === 0 && typeof kill !== 'string') warn('no alarm is waiting');
  for (const { pid, due, message } of list ? alarms : []) {
    const left = formatSpan(Math.max(due - Date.now(), 0));
    await print(`${printable(`${pid}  ${formatTime(due)}  in ${left}  ${message}`).trimEnd()}\n`);
  }
  const chosen = alarms.filter(({ pid }) => kill === true || kill === String(pid));
  if (typeof kill === 'string' && chosen.length === 0)
    throw new Failure(`no alarm waits as process ${kill}`);
  for (const { pid } of chosen) process.kill(pid);
}

export function define(command: Command): void {
  command
    .argument('[WHEN]', '30s, 1h 20m, 17:30, tomorrow 9am, or an ISO time')
    .argument('[MESSAGE...]', 'what the notification says')
    .option('-f, --fork', 'wait in the background, registered as with -p')
    .option('-p, --pid-file', 'register the alarm, for -l and -k')
    .option('-l, --list', 'list the registered alarms')
    .option('-k, --kill [PID]', 'cancel one registered alarm, or all')
    .option('-n, --dry-run', 'only show how the time was read')
    .option('-q, --quiet', 'print nothing')
    .option(
      '-c, --body-cmd <COMMAND>',
      'add its output when it rings; repeat it to give arguments without a shell',
      repeatable,
    )
    .option('-s, --notification-sound <SOUND>', 'a sound of the theme, such as bell')
    .option('-i, --notification-icon <ICON>', 'the name or path of an icon')
    .option(
      '-t, --notification-timeout <SECONDS>',
      'how long it stays on screen; 0 is for ever',
      seconds,
    )
    .option('-x, --notification-non-critical', 'normal urgency, rather than critical')
    .action((when: string | undefined, rest: string[], flags: Flags) => {
      if (flags.list ?? flags.kill) return listOrCancel(flags);
      if (when === undefined) throw new UsageError("missing required argument 'WHEN'");
      return setAlarm([when, ...rest], flags);
    });
  addExamples(command, [
    ['alarm 4m Tea', 'A timer'],
    ["alarm 'tomorrow 9am' 'Renew the certificate'", 'A reminder'],
    ["alarm -n 'friday 17:30'", 'See how a time is read'],
  ]);
}
