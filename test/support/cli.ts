import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { onWindows, ROOT, scratch } from './files';

export const SYSDECK = path.join(ROOT, 'dist/sysdeck.cjs');

/** The status after `kill('SIGINT')`, which on Windows ends a command by force. */
export const INTERRUPTED = onWindows ? null : 0;

/** Starts the built command with a home of its own. It is ended with the test. */
export function startSysdeck(args, { env = {}, cwd = undefined, home = scratch().dir } = {}) {
  const child = spawn(process.execPath, [SYSDECK, ...args], {
    cwd,
    env: { ...process.env, TZ: 'UTC', SYSDECK_HOME: home, ...env },
  });
  const [out, err] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {});
  const running = {
    child,
    bytes: () => Buffer.concat(out),
    stdout: () => Buffer.concat(out).toString(),
    stderr: () => Buffer.concat(err).toString(),
    status: once(child, 'close').then(([code]) => code),
  };
  onTestFinished(async () => {
    child.kill();
    await running.status;
  });
  return running;
}

/** Runs the built command to its end. */
export async function sysdeck(args, { input = '', ...options } = {}) {
  const running = startSysdeck(args, options);
  running.child.stdin.end(input);
  const status = await running.status;
  return { status, stdout: running.stdout(), stderr: running.stderr(), bytes: running.bytes() };
}
