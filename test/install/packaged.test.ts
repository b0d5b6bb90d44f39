import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { makeAuthority, startProxy, startReceiver } from '../app/tools/rules/receivers';
import { ELECTRON } from '../support/desktop';
import { ROOT } from '../support/files';
import { see, showPanel } from '../support/page';
import { openWindow, run, workFolder } from './support';
import { useCommands, usePanels } from './tour';

const FUSE_MARKER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';

const work = workFolder();
const app = path.join(work, 'release/linux-unpacked');
const sysdeck = path.join(app, 'resources/bin/sysdeck');

/** The project's own configuration, on the Electron that the tests run on. */
function writeConfig() {
  const config = parse(fs.readFileSync(path.join(ROOT, 'electron-builder.yml'), 'utf8'));
  const runtime = path.dirname(ELECTRON);
  config.directories.output = path.dirname(app);
  config.electronVersion = fs.readFileSync(path.join(runtime, 'version'), 'utf8').trim();
  config.electronDist = path.join(work, 'electron');
  const launcher = path.join(runtime, 'resources/app');
  fs.cpSync(runtime, config.electronDist, { recursive: true, filter: (file) => file !== launcher });
  // This fuse came with Electron 29.
  if (parseInt(config.electronVersion) < 29) {
    delete config.electronFuses.grantFileProtocolExtraPrivileges;
  }
  const file = path.join(work, 'config.json');
  fs.writeFileSync(file, JSON.stringify(config));
  return file;
}

describe.skipIf(process.platform !== 'linux')('the packaged app', () => {
  beforeAll(async () => {
    const args = ['--linux', 'dir', '--config', writeConfig()];
    await run('npm', ['run', 'package', '--', ...args], { cwd: ROOT });
  });

  test('each panel works', async () => usePanels(await openWindow(sysdeck)));

  test('the commands work', () => useCommands(sysdeck));

  test('a program that a command starts is not told to run as Node', async () => {
    const script = 'echo "[$ELECTRON_RUN_AS_NODE]"';
    expect(await run(sysdeck, ['json-log', '--', 'sh', '-c', script])).toContain('[]');
  });

  test('HTTPS goes through a company’s proxy and trusts its authority, whatever the fuses', async () => {
    const { ca, tls } = makeAuthority();
    const [hook, proxy] = [await startReceiver(undefined, tls), await startProxy()];
    const url = `https://hooks.test:${hook.port}/`;
    const untrusting = { https_proxy: proxy.target, no_proxy: 'other.test' };
    const env = { ...untrusting, NODE_EXTRA_CA_CERTS: ca };
    await expect(
      run(sysdeck, ['tping', '--timeout', '2', url], { env: untrusting }),
    ).rejects.toThrow('certificate');
    await run(sysdeck, ['tping', url], { env });

    const page = await openWindow(sysdeck, [], env);
    await showPanel(page, 'Alerts');
    await page.getByRole('button', { name: 'Alert on a log' }).click();
    await page.getByLabel('Kind of action 1').selectOption('webhook');
    await page.getByLabel('Address').fill(url);
    await page.getByRole('button', { name: 'Send a test' }).click();
    await see(page.getByRole('dialog')).toContainText('It worked.');
    expect(hook.requests.at(-1).json.text).toContain('test');
  });

  test('the fuses are set in the binary', () => {
    const binary = fs.readFileSync(path.join(app, 'sysdeck-app'));
    // The marker is followed by a version, a length, and a digit for each fuse.
    const start = binary.indexOf(FUSE_MARKER) + FUSE_MARKER.length + 2;
    const [, , nodeOptions, inspect, integrity, onlyAsar] = binary.toString(
      'ascii',
      start,
      start + 6,
    );
    expect([nodeOptions, inspect, integrity, onlyAsar]).toEqual(['0', '0', '1', '1']);
  });

  test('it holds the packages that stay outside the bundle, and no tool of the build', () => {
    const packages = fs.readdirSync(path.join(app, 'resources/app.asar.unpacked/node_modules'));
    expect(packages).toEqual(['@duckdb', '@napi-rs', 'jq-web', 'systeminformation']);
  });
});
