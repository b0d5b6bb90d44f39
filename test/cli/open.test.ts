import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startSysdeck, sysdeck } from '../support/cli';
import { ROOT, scratch } from '../support/files';

/** An environment in which Electron is this shell script. */
function electronThat(script, mode = 0o755) {
  const { dir, at } = scratch();
  if (script) fs.writeFileSync(at('electron'), `#!/bin/sh\n${script}\n`, { mode });
  return { DISPLAY: ':none', ELECTRON_OVERRIDE_DIST_PATH: dir };
}

describe.skipIf(process.platform !== 'linux')('open', () => {
  test('gives Electron the app, options and files, and ends as it does', async () => {
    const env = electronThat('echo "$@"; exit 3');
    const { status, stdout } = await sysdeck(['open', '--disable-gpu', 'a.log'], { env });
    expect([status, stdout.replace('--no-sandbox ', '')]).toEqual([
      3,
      `${ROOT} --disable-gpu a.log\n`,
    ]);
  });

  test.each([
    ['There is no display', () => ({ DISPLAY: '', WAYLAND_DISPLAY: '' })],
    ['Electron was not found', () => electronThat(undefined)],
    ['cannot be run', () => electronThat('true', 0o644)],
    [
      'Electron needs libnss3.so',
      () => electronThat('echo "error while loading shared libraries: libnss3.so: no" >&2'),
    ],
    ['Electron could not start', () => electronThat('ulimit -c 0; kill -TRAP $$')],
  ])('serves instead, and says in one line: %s', async (reason, env) => {
    const server = startSysdeck(['open', '--disable-gpu'], { env: env() });
    await expect.poll(server.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\S*\n$/);
    await expect.poll(server.stderr).toMatch(new RegExp(`^.*${reason}.*browser instead\\.\n$`));
    expect((await fetch(server.stdout().trim())).status).toBe(200);
  });

  test('says how to allow a sandbox that is denied, and does not try without it', async () => {
    const fatal = 'The SUID sandbox helper binary was found, but is not configured correctly.';
    const crash = `[ "$1" = -e ] && exit; echo started; echo ${fatal} >&2; ulimit -c 0; kill -TRAP $$`;
    const server = startSysdeck(['open'], { env: electronThat(crash) });
    await expect.poll(server.stdout).toMatch(/^started\nhttp:\S+\n$/);
    await expect.poll(server.stderr).toMatch(/denies Electron its sandbox.*\nTo allow.*\n.*sudo/);
  });

  const downloaded = fs.existsSync(path.join(ROOT, 'node_modules/electron/path.txt'));
  test.skipIf(downloaded)('tells of the download while it lasts, and why it failed', async () => {
    const mirror = http.createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void mirror.close());
    await once(mirror, 'listening');
    const asked = once(mirror, 'request');
    const env = {
      DISPLAY: ':none',
      ELECTRON_OVERRIDE_DIST_PATH: '',
      npm_config_electron_mirror: `http://127.0.0.1:${mirror.address().port}/`,
      electron_config_cache: scratch().dir,
    };
    const server = startSysdeck(['open'], { env });
    const [, response] = await asked;
    await expect.poll(server.stderr).toMatch(/^Downloading Electron.*\n$/);
    response.writeHead(404).end();
    await expect.poll(server.stderr).toMatch(/\n.*could not be downloaded \(.*404.*instead\.\n$/);
  });
});
