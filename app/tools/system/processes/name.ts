import { posix as path } from 'node:path';

/** Linux keeps this many bytes of a process's name. */
const KEPT_BYTES = 15;

/** A name that was cut short, completed from the program or the script in `/proc`'s `cmdline`. */
export function wholeName(name: string, readCommand: () => string | undefined): string {
  if (Buffer.byteLength(name) < KEPT_BYTES) return name;
  // A program that retitles itself parts its arguments by spaces.
  const words = readCommand()?.split(/[\0 ]/, 3) ?? [];
  return words.map((word) => path.basename(word)).find((word) => word.startsWith(name)) ?? name;
}
