// Has electron-builder make the Linux app as a plain folder, for which it needs no helper.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';

const root = path.join(import.meta.dirname, '../..');
const node = (args, options) => execFileSync(process.execPath, args, { cwd: root, ...options });

/** The settings that put the test runtime, without its launcher, in Electron's place. */
function onTestRuntime(config, work) {
  const runtime = node(['scripts/test-runtime.js'], { encoding: 'utf8' }).trim();
  const launcher = path.join(runtime, 'resources/app');
  const electronDist = path.join(work, 'electron');
  fs.cpSync(runtime, electronDist, { recursive: true, filter: (file) => file !== launcher });
  return {
    electronDist,
    electronVersion: fs.readFileSync(path.join(runtime, 'version'), 'utf8').trim(),
    // This fuse came with Electron 29.
    electronFuses: { ...config.electronFuses, grantFileProtocolExtraPrivileges: undefined },
  };
}

/** Gives the app's folder, inside `work`. */
export function unpackedApp(work, offline) {
  const config = parse(fs.readFileSync(path.join(root, 'electron-builder.yml'), 'utf8'));
  const output = path.join(work, 'unpacked');
  config.directories.output = output;
  if (offline) Object.assign(config, onTestRuntime(config, work));
  const file = path.join(work, 'config.json');
  fs.writeFileSync(file, JSON.stringify(config));
  node(['node_modules/electron-builder/cli.js', '--linux', 'dir', '--config', file], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
  const folder = fs.readdirSync(output).find((name) => name.endsWith('-unpacked'));
  return path.join(output, folder);
}
