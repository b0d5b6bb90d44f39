import { spawn } from 'node:child_process';
import fs from 'node:fs/promises';
import path from 'node:path';
import { Failure } from '../../../platform/errors';
import { native, toBytes } from '../../../platform/files/name-bytes';

/** An opener that is still running by then has become the file manager. */
const STARTED_MS = 3000;

function uriOf(file: string): string {
  const escape = (byte: string) => `%${Buffer.from(byte, 'latin1').toString('hex')}`;
  return `file://${toBytes(file)
    .toString('latin1')
    .replace(/[^\w/.~-]/g, escape)}`;
}

/** The ways to show a file, the best first. The last ones can only open its folder. */
function commandsFor(file: string): string[][] {
  if (process.platform === 'darwin') return [['open', '-R', file]];
  if (process.platform === 'win32') return [['explorer.exe', '/select,', file]];
  const manager = 'org.freedesktop.FileManager1';
  const call = [
    '/org/freedesktop/FileManager1',
    `${manager}.ShowItems`,
    `array:string:${uriOf(file)}`,
    'string:',
  ];
  return [
    ['dbus-send', '--session', '--print-reply', `--dest=${manager}`, ...call],
    ['xdg-open', uriOf(path.dirname(file))],
  ];
}

function succeeds([program = '', ...args]: string[]): Promise<boolean> {
  return new Promise((resolve) => {
    const child = spawn(program, args, { stdio: 'ignore', detached: true });
    setTimeout(() => resolve(true), STARTED_MS).unref();
    child.on('error', () => resolve(false));
    // Explorer exits with 1 whatever happened.
    child.on('exit', (code) => resolve(code === 0 || process.platform === 'win32'));
    child.unref();
  });
}

export async function reveal(given: string): Promise<void> {
  const file = path.resolve(given);
  await fs.lstat(native(file));
  for (const command of commandsFor(file)) if (await succeeds(command)) return;
  throw new Failure('no file manager answered; it needs a desktop, and dbus-send or xdg-open');
}
