import path from 'node:path';
import { describeError, Failure, unlessMissing } from '../../../platform/errors';
import { configDir } from '../../../platform/places';
import { MissingProgram, runProgram } from '../../../platform/run-program';
import { readText } from '../../../platform/text/decode';
import type { Endpoint } from './address';

const SERVICE = 'sysdeck-clickhouse';
const MAX_FILE_BYTES = 2 ** 20;

async function linesOf(file: string): Promise<string[]> {
  return (await readText(file, MAX_FILE_BYTES)).text.split(/\r?\n/);
}

async function fromNamedFile(file: string): Promise<string | undefined> {
  const lines = await linesOf(file).catch((error: unknown) => {
    throw new Failure(`CLICKHOUSE_PASSWORD_FILE: ${describeError(error)}`);
  });
  return lines.find((line) => line !== '');
}

async function fromList(account: string): Promise<string | undefined> {
  const lines = await unlessMissing(linesOf(path.join(configDir(), 'clickhouse-passwords')));
  return lines?.find((line) => line.startsWith(`${account} `))?.slice(account.length + 1);
}

async function fromKeychain(account: string, signal?: AbortSignal): Promise<string | undefined> {
  const argv: [string, ...string[]] =
    process.platform === 'darwin'
      ? ['security', 'find-generic-password', '-s', SERVICE, '-a', account, '-w']
      : ['secret-tool', 'lookup', 'service', SERVICE, 'account', account];
  try {
    const { status, stdout } = await runProgram(argv, { signal });
    return status === 0 ? stdout.toString().replace(/\n$/, '') : undefined;
  } catch (error) {
    if (error instanceof MissingProgram) return undefined;
    throw error;
  }
}

/** The keychain may ask to be unlocked, so it is opened only for an address that names a user. */
export async function passwordFor({ user, host, port }: Endpoint, signal?: AbortSignal) {
  const { CLICKHOUSE_PASSWORD: given, CLICKHOUSE_PASSWORD_FILE: file } = process.env;
  const account = `${user ?? 'default'}@${host}:${port}`;
  return (
    given ??
    (file ? await fromNamedFile(file) : undefined) ??
    (await fromList(account)) ??
    (user === undefined ? undefined : await fromKeychain(account, signal)) ??
    ''
  );
}
