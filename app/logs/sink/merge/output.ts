import fs from 'node:fs';
import { print } from '../../../platform/terminal/output';

/** The bytes must stay as they are until it has resolved. */
export type Write = (bytes: Uint8Array) => Promise<void>;

const STDOUT = 1;

/** Node writes a redirected stdout on the main thread; this leaves that to another core. */
export function writerOfStdout(): Write {
  if (!fs.fstatSync(STDOUT).isFile()) return print;
  return (bytes) =>
    new Promise((resolve) => {
      fs.writeFile(STDOUT, bytes, (error) =>
        error ? process.stdout.emit('error', error) : resolve(),
      );
    });
}
