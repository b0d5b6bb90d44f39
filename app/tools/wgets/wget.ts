import fs from 'node:fs/promises';
import path from 'node:path';
import { Failure } from '../../platform/errors';
import { runProgram } from '../../platform/run-program';
import type { Job } from '../../platform/service';

const PROGRESS_EVERY_MS = 200;
/** For when wget was told to be quiet. */
const STATUSES: Record<number, string> = {
  2: 'an option is wrong',
  3: 'the file could not be written',
  4: 'the network failed',
  5: "the server's certificate is not trusted",
  6: 'the user or password was refused',
  8: 'the server answered with an error',
};
const CAUSE =
  /(?:ERROR:? |failed: |^wget: )(.*)|^((?:Cannot|No such|Connection closed|Read error).*)/gm;

function causeOf(status: number, stderr: string): string {
  const [, marked, whole] = [...stderr.matchAll(CAUSE)].at(-1) ?? [];
  return (marked ?? whole)?.replace(/\.?\s*$/, '') ?? STATUSES[status] ?? `status ${status}`;
}

/** Has wget fetch a URL into a file, with the user's proxies, logins and options. */
export async function fetchInto(file: string, url: URL, options: string[], job: Job) {
  let total: number | undefined;
  let fetching = true;
  const timer = setInterval(() => {
    const label = `Downloading ${path.posix.basename(url.pathname)}`;
    fs.stat(file).then(
      ({ size }) => fetching && job.progress({ done: size, total, label }),
      () => undefined,
    );
  }, PROGRESS_EVERY_MS);
  try {
    const { status, stderr } = await runProgram(
      ['wget', '--progress=dot:giga', ...options, `--output-document=${file}`, '--', url.href],
      {
        signal: job.signal,
        env: { LC_ALL: 'C' },
        onStderr: (text) =>
          (total = Number(/^Length: (\d+)/m.exec(text)?.[1] ?? total) || undefined),
      },
    );
    if (status !== 0) throw new Failure(`the download failed: ${causeOf(status, stderr)}`);
  } finally {
    fetching = false;
    clearInterval(timer);
  }
}
