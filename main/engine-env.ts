// An app that a menu, the Dock or a login starts has not been through the user's shell profile.
import { shellEnv } from 'shell-env';

/** Where Homebrew, Docker Desktop and most installers put their commands. */
const MAC_FOLDERS = ['/opt/homebrew/bin', '/usr/local/bin'];
/** What ssh, docker, kubectl and its login plugins go by, and HTTPS behind a company's proxy. */
const FROM_SHELL =
  /^(SSH_AUTH_SOCK|KUBECONFIG|(DOCKER|AWS|CLOUDSDK)_\w+|SSL_CERT_FILE|SYSDECK_CA_CERTS|(HTTPS?|NO)_PROXY|(https?|no)_proxy)$/;
/** A desktop session leaves `TERM` unset, or as one of these. */
const NO_TERMINAL = ['', 'dumb', 'linux'];
/** A profile may wait for input for ever. */
const SHELL_LIMIT_MS = 5000;

type Env = NodeJS.ProcessEnv;

const foldersOf = ({ PATH }: Env) => PATH?.split(':') ?? [];

async function loginEnv(shell: string | undefined, limitMs: number): Promise<Env> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => (timer = setTimeout(reject, limitMs)));
  return Promise.race([shellEnv(shell), late]).finally(() => clearTimeout(timer));
}

/** The app's environment, with what a terminal would have given it. */
export async function engineEnv(
  env: Env,
  platform: NodeJS.Platform,
  report: (problem: string) => void,
  limitMs = SHELL_LIMIT_MS,
): Promise<Env> {
  if (platform === 'win32' || !NO_TERMINAL.includes(env.TERM ?? '')) return env;
  const login = await loginEnv(env.SHELL, limitMs).catch((): Env => {
    report(
      'Your login shell failed or took too long, so ssh, docker or kubectl may not be found. ' +
        'Start Sysdeck from a terminal to give it that PATH.',
    );
    return {};
  });
  const usual = platform === 'darwin' ? MAC_FOLDERS : [];
  const folders = new Set([...foldersOf(login), ...foldersOf(env), ...usual]);
  const taken = Object.entries(login).filter(([name]) => FROM_SHELL.test(name));
  // The packaged app's fuses remove this variable, so it travels under another name.
  if (login.NODE_EXTRA_CA_CERTS && !env.SYSDECK_CA_CERTS)
    taken.unshift(['SYSDECK_CA_CERTS', login.NODE_EXTRA_CA_CERTS]);
  return { ...env, ...Object.fromEntries(taken), PATH: [...folders].join(':') };
}
