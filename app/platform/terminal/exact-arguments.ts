import fs from 'node:fs';
import { fromBytes } from '../files/name-bytes';

/** Gives arguments their bytes back: Node turns those that are not UTF-8 into U+FFFD. */
export function exactArguments(args: string[]): string[] {
  if (process.platform !== 'linux' || !args.some((arg) => arg.includes('\uFFFD'))) return args;
  const originals = new Map<string, string[]>();
  for (const raw of fs.readFileSync('/proc/self/cmdline', 'latin1').split('\0')) {
    const bytes = Buffer.from(raw, 'latin1');
    const blurred = bytes.toString();
    originals.set(blurred, [...(originals.get(blurred) ?? []), fromBytes(bytes)]);
  }
  // Names that differ only in such bytes are told apart by their order.
  return args.map((arg) => originals.get(arg)?.shift() ?? arg);
}
