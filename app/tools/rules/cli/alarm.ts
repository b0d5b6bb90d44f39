import type { Command } from 'commander';
import { UsageError } from '../../../platform/errors';
import { waitUntil } from '../../../platform/rules/waiting';
import { addExamples, interruptSignal } from '../../../platform/terminal/command';
import { print, printable } from '../../../platform/terminal/output';
import { formatSpan, formatTime, lateness, parseWhen } from '../when';
import { Notifier } from './session';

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

async function alarm(when: string, rest: string[]): Promise<void> {
  const now = Date.now();
  const { due, message } = splitArguments([when, ...rest], now);
  if (due <= now) throw new UsageError(`${formatTime(due)} is in the past`);
  const signal = interruptSignal();
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  await print(`Alarm at ${formatTime(due)} (${zone}), in ${formatSpan(due - now)}\n`);
  await waitUntil(due, signal);
  const body = (message || formatTime(due)) + lateness(due);
  await print(`${process.stdout.isTTY ? '\x07' : ''}Alarm: ${printable(body)}\n`);
  await new Notifier().show({ title: 'Alarm', body, urgent: true });
}

export function define(command: Command): void {
  command
    .argument('<WHEN>', '30s, 1h 20m, 17:30, tomorrow 9am, or an ISO time')
    .argument('[MESSAGE...]', 'what the notification says')
    .action(alarm);
  addExamples(command, [
    ['alarm 4m Tea', 'A timer'],
    ["alarm 'tomorrow 9am' 'Renew the certificate'", 'A reminder'],
  ]);
}
