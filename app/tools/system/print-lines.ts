import { isatty } from 'node:tty';
import { toBytes } from '../../platform/files/name-bytes';
import { print } from '../../platform/terminal/output';

const escaped = (char: string) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;

/** Prints names with their exact bytes, but lets none of them steer a terminal. */
export async function printLines(lines: string[], end = '\n'): Promise<void> {
  const shown = isatty(1) ? lines.map((line) => line.replace(/\p{Cc}/gu, escaped)) : lines;
  if (shown.length > 0) await print(toBytes(shown.join(end) + end));
}
