import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { scratch } from '../support/files';
import { failOnPageErrors } from '../support/page';

/** A user's environment: without what `npm run` adds, which would lead back to the checkout. */
function userEnv(extra) {
  const own = Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_(ENV|PATH))/.test(name),
  );
  const folders = process.env.PATH.split(path.delimiter);
  const PATH = folders.filter((folder) => !folder.includes('node_modules')).join(path.delimiter);
  return { ...Object.fromEntries(own), PATH, TZ: 'UTC', ...extra };
}

/** Gives what a program printed, and fails if it does. */
export async function run(program, args, { cwd = os.tmpdir(), env = {} } = {}) {
  return (await promisify(execFile)(program, args, { cwd, env: userEnv(env) })).stdout;
}

/** A folder outside the checkout, which lasts for the file's tests. */
export function workFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'sysdeck-install-')));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a program with a home of its own. Its process group is ended with the test. */
export function start(program, args, { cwd = os.tmpdir(), env = {} } = {}) {
  const { dir: home } = scratch();
  const child = spawn(program, args, {
    cwd,
    env: userEnv({ SYSDECK_HOME: home, XDG_DATA_HOME: home, ...env }),
    detached: true,
  });
  const printed = { stdout: '', stderr: '' };
  for (const name of Object.keys(printed))
    child[name].on('data', (text) => (printed[name] += text));
  const closed = once(child, 'close');
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-child.pid);
    await closed;
  });
  /** Waits for the first match in `stdout` or `stderr`. */
  async function said(stream, pattern) {
    await expect.poll(() => printed[stream], { timeout: 110_000 }).toMatch(pattern);
    return pattern.exec(printed[stream])[0];
  }
  return { printed, said };
}

/** Runs `sysdeck open` and gives its window. The fuses rule out Playwright's own way in. */
export async function openWindow(sysdeck, files = [], env = {}) {
  const { said } = start(sysdeck, ['open', '--remote-debugging-port=0', ...files], { env });
  const address = await said('stderr', /ws:\/\/127\S+(?=\n)/);
  const browser = await chromium.connectOverCDP(address, { noDefaults: true });
  onTestFinished(() => browser.close());
  const [context] = browser.contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  failOnPageErrors(page);
  await page.getByRole('heading', { level: 1 }).waitFor();
  return page;
}
