import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { engineEnv } from '../../main/engine-env';
import { scratch } from '../support/files';

/** A login shell with this profile. */
function shellWith(profile) {
  const shell = scratch().at('shell');
  fs.writeFileSync(shell, `#!/bin/sh\n${profile}\neval "$2"\n`, { mode: 0o755 });
  return shell;
}

const LONG_MS = 100_000;

describe.skipIf(process.platform === 'win32')('the environment of the engine', () => {
  const profile = `echo Welcome
    export PATH=/home/me/bin:/usr/bin:/bin SSH_AUTH_SOCK=/agent KUBECONFIG=/a=b NODE_OPTIONS=-x
    export NODE_EXTRA_CA_CERTS=/company.pem https_proxy=http://127.0.0.1:1`;

  test("from a menu, it has the login shell's PATH, agent and cluster", async () => {
    const env = { SHELL: shellWith(profile), PATH: '/usr/bin:/snap/bin', SSH_AUTH_SOCK: '/other' };
    const report = vi.fn();
    const result = await engineEnv(env, 'linux', report, LONG_MS);
    expect(result).toMatchObject({
      PATH: '/home/me/bin:/usr/bin:/bin:/snap/bin',
      SSH_AUTH_SOCK: '/agent',
      KUBECONFIG: '/a=b',
      SYSDECK_CA_CERTS: '/company.pem',
      https_proxy: 'http://127.0.0.1:1',
    });
    expect(result).not.toHaveProperty('NODE_OPTIONS');
    expect(report).not.toHaveBeenCalled();
  });

  test.each([
    ['from a terminal', 'linux', { TERM: 'xterm' }],
    ['on Windows', 'win32', {}],
  ])('%s, it is left as it is', async (_, platform, more) => {
    const env = { SHELL: shellWith(profile), PATH: '/usr/bin', ...more };
    expect(await engineEnv(env, platform, vi.fn())).toEqual(env);
  });

  test.each([
    ['fails', 'exit 1', LONG_MS],
    ['waits for input', 'read answer', 50],
  ])('a shell that %s is reported, and macOS gets its usual folders', async (_, script, ms) => {
    const report = vi.fn();
    const env = { SHELL: shellWith(script), PATH: '/usr/local/bin:/usr/bin' };
    const { PATH } = await engineEnv(env, 'darwin', report, ms);
    expect(PATH).toBe('/usr/local/bin:/usr/bin:/opt/homebrew/bin');
    expect(report).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('login shell'));
  });
});
