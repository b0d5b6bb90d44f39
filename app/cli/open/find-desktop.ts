import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { electronBinary } from './download';

/** The command that starts the desktop app, or why there is none. */
type Desktop = { program: string; args: string[] } | { problem: string };

const TRIAL_LIMIT_MS = 10_000;
const root = path.dirname(DIST_DIR);

function electronPackage(): string | undefined {
  try {
    return createRequire(path.join(root, 'package.json')).resolve('electron');
  } catch {
    return undefined;
  }
}

function faultOf(binary: string): string | undefined {
  if (!existsSync(binary)) return `Electron was not found at ${binary}`;
  const { pid, stderr } = spawnSync(binary, ['-e', '0'], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    encoding: 'utf8',
    timeout: TRIAL_LIMIT_MS,
  });
  if (!pid) return `Electron at ${binary} cannot be run`;
  const library = /error while loading shared libraries: ([^:]+)/.exec(stderr)?.[1];
  return library && `Electron needs ${library}, which is missing`;
}

export async function findDesktop(): Promise<Desktop> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) {
    return { problem: 'There is no display' };
  }
  // Chromium refuses to start as root with its sandbox on.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  // The packaged app runs its command on its own binary.
  if ('electron' in process.versions) return { program: process.execPath, args: flags };

  const entry = electronPackage();
  if (!entry) return { problem: 'The electron package is not installed' };
  const binary = await electronBinary(entry);
  if ('problem' in binary) return binary;
  const { program } = binary;
  const problem = faultOf(program);
  return problem ? { problem } : { program, args: [...flags, root] };
}
