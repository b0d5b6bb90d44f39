import { execFile } from 'node:child_process';
import { promisify, stripVTControlCharacters } from 'node:util';
import { errorCode, Failure } from './errors';
import type { Notification } from './host';

/** A missing notification daemon makes the sender wait; it is not waited for longer than this. */
const TIMEOUT_MS = 5000;
const MAX_CHARACTERS = 1000;

/** Text without colour codes, or control characters other than newline and tab. */
export function withoutControls(text: string): string {
  return stripVTControlCharacters(text).replace(/[^\P{Cc}\n\t]|\p{Cs}/gu, '');
}

/** Text as a notification can carry it: not too long, and without what D-Bus or Pango refuse. */
export function fitForNotification(text: string): string {
  return withoutControls(text.slice(0, MAX_CHARACTERS));
}

/** Makes text safe for a Linux notification's body, which daemons read as markup. */
export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function commandFor(notification: Notification, icon?: string): [string, string[]] {
  const [title, body] = [
    fitForNotification(notification.title),
    fitForNotification(notification.body),
  ];
  if (process.platform === 'darwin') {
    const show = 'display notification (item 2 of argv) with title (item 1 of argv)';
    return ['osascript', ['-e', 'on run argv', '-e', show, '-e', 'end run', '--', title, body]];
  }
  if (process.platform === 'win32') {
    throw new Failure('notifications on Windows need the desktop app');
  }
  // notify-send expands backslash escapes in the body.
  const text = escapeMarkup(body).replaceAll('\\', '\\\\');
  const options = [
    ...(icon ? ['-i', icon] : []),
    ...(notification.urgent ? ['-u', 'critical'] : []),
  ];
  return ['notify-send', ['-a', 'Sysdeck', ...options, '--', title, text]];
}

/** Shows a desktop notification from a command, where Electron is not running. */
export async function notifyDesktop(notification: Notification, icon?: string): Promise<void> {
  const [program, args] = commandFor(notification, icon);
  try {
    await promisify(execFile)(program, args, { timeout: TIMEOUT_MS });
  } catch (error) {
    const missing = errorCode(error) === 'ENOENT';
    const reason = missing ? `${program} is not installed` : 'no notification daemon answered';
    throw new Failure(`could not show a notification: ${reason}`);
  }
}
