import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify, stripVTControlCharacters } from 'node:util';
import { errorCode, Failure } from './errors';
import type { Notification } from './host';

/** A missing notification daemon makes the sender wait; it is not waited for longer than this. */
const TIMEOUT_MS = 5000;
const MAX_CHARACTERS = 1000;
const SOUND_MS = 30_000;
const SOUND_START_MS = 500;

export interface DesktopNotification extends Notification {
  /** How long it stays on screen, where 0 is for ever. */
  seconds?: number;
  /** The name of a sound of the desktop's theme. */
  sound?: string;
}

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

function commandFor(notification: DesktopNotification, icon?: string): [string, string[]] {
  const { urgent, seconds, sound } = notification;
  const [title, body] = [
    fitForNotification(notification.title),
    fitForNotification(notification.body),
  ];
  if (process.platform === 'darwin') {
    const show = 'display notification (item 2 of argv) with title (item 1 of argv)';
    const script = ['on run argv', sound ? `${show} sound name (item 3 of argv)` : show, 'end run'];
    const values = sound ? [title, body, sound] : [title, body];
    return ['osascript', [...script.flatMap((line) => ['-e', line]), '--', ...values]];
  }
  if (process.platform === 'win32') {
    throw new Failure('notifications on Windows need the desktop app');
  }
  // notify-send expands backslash escapes in the body.
  const text = escapeMarkup(body).replaceAll('\\', '\\\\');
  const options = [
    ...(icon ? ['-i', icon] : []),
    ...(urgent ? ['-u', 'critical'] : []),
    ...(seconds === undefined ? [] : ['-t', String(Math.round(seconds * 1000))]),
    ...(sound ? ['-h', `string:sound-name:${sound}`] : []),
  ];
  return ['notify-send', ['-a', 'Sysdeck', ...options, '--', title, text]];
}

/** Few Linux daemons play a sound that they are told of, so libcanberra is tried first. */
async function play(sound: string): Promise<boolean> {
  if (process.platform !== 'linux') return false;
  const playing = promisify(execFile)('canberra-gtk-play', ['-i', sound], { timeout: SOUND_MS });
  // A missing player or sound fails at once; the notification does not wait for one that plays.
  return Promise.race([playing.then(() => true).catch(() => false), sleep(SOUND_START_MS, true)]);
}

/** Shows a desktop notification from a command, where Electron is not running. */
export async function notifyDesktop(
  notification: DesktopNotification,
  icon?: string,
): Promise<void> {
  const played = notification.sound !== undefined && (await play(notification.sound));
  const [program, args] = commandFor(
    played ? { ...notification, sound: undefined } : notification,
    icon,
  );
  try {
    await promisify(execFile)(program, args, { timeout: TIMEOUT_MS });
  } catch (error) {
    const missing = errorCode(error) === 'ENOENT';
    const reason = missing ? `${program} is not installed` : 'no notification daemon answered';
    throw new Failure(`could not show a notification: ${reason}`);
  }
}
