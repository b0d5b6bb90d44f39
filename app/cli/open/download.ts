import { spawn } from 'node:child_process';
import { statusOf } from '../../platform/processes';

const TICK_MS = 1000;

/** Electron's own progress bar appears only after half a minute. Gives the function that ends it. */
function announce(): () => void {
  process.stderr.write('Downloading Electron, about 100 MB. This happens once.\n');
  if (!process.stderr.isTTY) return () => undefined;
  const startedAt = performance.now();
  const timer = setInterval(() => {
    process.stderr.write(`\r${Math.round((performance.now() - startedAt) / 1000)} s so far`);
  }, TICK_MS);
  return () => {
    clearInterval(timer);
    process.stderr.write('\r\x1b[K');
  };
}

/**
 * Loading the electron package at `entry` downloads its binary if need be. A child does so, which
 * keeps a failure's trace quiet. A slow download may take its time: fetch ends one that stalls.
 */
export async function electronBinary(
  entry: string,
): Promise<{ program: string } | { problem: string }> {
  const child = spawn(process.execPath, ['-p', 'require(process.argv[1])', entry]);
  let [stdout, stderr] = ['', ''];
  const download: { end?: () => void } = {};
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    stdout += text;
    if (stdout.startsWith('Downloading')) download.end ??= announce();
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  const status = await statusOf(child).finally(() => download.end?.());
  const program = stdout.trim().split('\n').at(-1);
  if (status === 0 && program) return { program };
  const cause = /^\w*Error: (.+)/m.exec(stderr)?.[1];
  return { problem: `Electron's binary could not be downloaded${cause ? ` (${cause})` : ''}` };
}
