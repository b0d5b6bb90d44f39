import { isatty } from 'node:tty';

/** Writes a result to stdout, and waits until it is taken, so that a slow reader costs no memory. */
export function print(data: string | Uint8Array): Promise<void> {
  // A failed write is handled once, by the stream's error listener.
  return new Promise((resolve) => process.stdout.write(data, () => resolve()));
}

const asEscape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** JSON in one line that is safe for a terminal. `JSON.stringify` leaves DEL and C1 as they are. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(/\p{Cc}/gu, asEscape);
}

/** Text for one line of a terminal: control characters are shown, not obeyed. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}]/gu, (char) => printableJson(char).slice(1, -1));
}

/** Says something on stderr, as one line. Control characters in it are shown, not obeyed. */
export function warn(message: string): void {
  process.stderr.write(`sysdeck: ${printable(message)}\n`);
}

/** Whether stdout gets colours when no flag decides. */
export function wantsColor(): boolean {
  return isatty(1) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
