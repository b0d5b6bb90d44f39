import { execFile, type ExecFileException } from 'node:child_process';
import { promisify } from 'node:util';
import type { Found, Package } from '../../../contract/system';
import { errorCode, Failure, reasonOf } from '../../../platform/errors';
import { narrow, wordsOf } from '../../../contract/word-search';
import { packageManagers } from './managers';

/** snap waits minutes for a daemon that is not running. */
const TIMEOUT_SECONDS = 20;
const MAX_OUTPUT_BYTES = 256 * 2 ** 20;

export interface Installed {
  packages: Package[];
  /** One line for each package manager that is there but failed. */
  problems: string[];
}

/** Undefined for a silent status 1, which is how pacman says that it has installed nothing. */
function whyItFailed(error: unknown): string | undefined {
  const { code, killed, stderr } = error as ExecFileException;
  if (killed) return `no answer in ${TIMEOUT_SECONDS} s`;
  const said = stderr?.trim().split('\n')[0];
  if (said) return said;
  if (code === 1) return undefined;
  return typeof code === 'number' ? `exit status ${code}` : reasonOf(error).split('\n')[0];
}

/** Asks every package manager that the machine has. */
export async function listPackages(signal?: AbortSignal): Promise<Installed> {
  const options = {
    // pacman translates its fields, cuts a line at a letter the locale lacks, and wraps at COLUMNS.
    env: { ...process.env, LC_ALL: 'C.UTF-8', LANGUAGE: 'C', COLUMNS: undefined },
    timeout: TIMEOUT_SECONDS * 1000,
    maxBuffer: MAX_OUTPUT_BYTES,
    signal,
  };
  const answers = await Promise.all(
    packageManagers.map(async ({ name, argv: [program, ...args], parse }): Promise<Installed[]> => {
      try {
        const { stdout } = await promisify(execFile)(program, args, options);
        const packages = parse(stdout).map((found) => ({ ...found, manager: name }));
        return [{ packages, problems: [] }];
      } catch (error) {
        if (errorCode(error) === 'ENOENT') return [];
        const reason = whyItFailed(error);
        return [{ packages: [], problems: reason ? [`${program}: ${reason}`] : [] }];
      }
    }),
  );
  const present = answers.flat();
  if (present.length === 0) {
    throw new Failure('this machine has none of the package managers dpkg, rpm, snap and pacman');
  }
  return {
    packages: present
      .flatMap(({ packages }) => packages)
      .sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name))),
    problems: present.flatMap(({ problems }) => problems),
  };
}

/** The packages that hold every word; first those that hold most of them in their name. */
export function findPackages({ packages, problems }: Installed, search: string): Found<Package> {
  const words = wordsOf(search);
  function score({ name }: Package): number {
    const lower = name.toLowerCase();
    const exact = words.includes(lower.replace(/:.*/, ''));
    return words.filter((word) => lower.includes(word)).length + (exact ? 0.5 : 0);
  }
  const rows = narrow(packages, search, ({ name, version, summary }) => [name, version, summary]);
  return { rows: rows.sort((a, b) => score(b) - score(a)), total: packages.length, problems };
}
