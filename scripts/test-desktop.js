// Runs the desktop tests on real Electron. `--offline` chooses the older test runtime.
// `--install` runs the tests of the tarball, a git install and the deb instead.
// On Linux they get a display and a session bus of their own.
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';

const root = path.dirname(import.meta.dirname);
const args = process.argv.slice(2);
const OWN_FLAGS = ['--offline', '--install'];
const project = args.includes('--install') ? 'install' : 'desktop';
const env = { ...process.env };
const node = (...nodeArgs) =>
  execFileSync(process.execPath, nodeArgs, { cwd: root, env, encoding: 'utf8' }).trim();

if (args.includes('--offline')) {
  env.ELECTRON_OVERRIDE_DIST_PATH = node('scripts/test-runtime.js');
  env.SYSDECK_TEST_OFFLINE = '1';
}
try {
  env.SYSDECK_TEST_ELECTRON = node('-p', 'require("electron")').split('\n').at(-1);
} catch {
  console.error(`Electron could not be downloaded. Try: npm run test:${project} -- --offline`);
  process.exit(1);
}

const session = ['xvfb-run', '-a', '-s', '-screen 0 1920x1080x24', 'dbus-run-session', '--'];
const [command, ...commandArgs] = [
  ...(process.platform === 'linux' ? session : []),
  process.execPath,
  ...['node_modules/vitest/vitest.mjs', 'run', '--project', project],
  ...args.filter((arg) => !OWN_FLAGS.includes(arg)),
];
const { status, error } = spawnSync(command, commandArgs, { cwd: root, env, stdio: 'inherit' });
if (error) console.error(`The desktop tests need ${command}: ${error.message}`);
process.exit(status ?? 1);
