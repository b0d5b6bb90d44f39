import { execFile, type ExecFileException } from 'node:child_process';
import { promisify } from 'node:util';
import { errorCode, Failure, reasonOf } from '../../../platform/errors';

const TIMEOUT_SECONDS = 20;
const MAX_OUTPUT_BYTES = 256 * 2 ** 20;

/** What one of systemd's programs prints. */
export async function askSystemd(program: string, args: string[], signal?: AbortSignal) {
  const options = {
    env: { ...process.env, LC_ALL: 'C.UTF-8', SYSTEMD_COLORS: '0', SYSTEMD_URLIFY: '0' },
    timeout: TIMEOUT_SECONDS * 1000,
    maxBuffer: MAX_OUTPUT_BYTES,
    signal,
  };
  try {
    return (await promisify(execFile)(program, ['--no-pager', ...args], options)).stdout;
  } catch (error) {
    signal?.throwIfAborted();
    if (errorCode(error) === 'ENOENT') throw new Failure(`${program} is not installed`);
    const { killed, stderr } = error as ExecFileException;
    const said = killed ? `no answer in ${TIMEOUT_SECONDS} s` : stderr?.trim().split('\n')[0];
    throw new Failure(`${program}: ${said || reasonOf(error).trim()}`);
  }
}
