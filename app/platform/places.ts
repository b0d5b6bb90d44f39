import os from 'node:os';
import path from 'node:path';

function userFolder(xdgVariable: string, xdgDefault: string, windowsVariable: string): string {
  const { env, platform } = process;
  if (env.SYSDECK_HOME) return path.resolve(env.SYSDECK_HOME);
  const home = os.homedir();
  if (platform === 'darwin') return path.join(home, 'Library/Application Support/Sysdeck');
  if (platform === 'win32') return path.join(env[windowsVariable] || home, 'Sysdeck');
  return path.join(env[xdgVariable] || path.join(home, xdgDefault), 'sysdeck');
}

/** Holds what people may edit or back up: settings and rules. */
export function configDir(): string {
  return userFolder('XDG_CONFIG_HOME', '.config', 'APPDATA');
}

/** Holds what Sysdeck remembers for itself: positions, history, the window. */
export function stateDir(): string {
  return userFolder('XDG_STATE_HOME', '.local/state', 'LOCALAPPDATA');
}

/** Holds what can be worked out again, and so may be deleted at any time. */
export function cacheDir(): string {
  const apart = process.platform === 'darwin' && !process.env.SYSDECK_HOME;
  return apart
    ? path.join(os.homedir(), 'Library/Caches/Sysdeck')
    : userFolder('XDG_CACHE_HOME', '.cache', 'LOCALAPPDATA');
}

/** A path inside the installed samples. */
export function samplePath(...parts: string[]): string {
  return path.join(DIST_DIR, '..', 'samples', ...parts);
}

/** Makes a typed path absolute; `~` is the home folder. */
export function resolveUserPath(typed: string): string {
  return path.resolve(typed.replace(/^~(?=$|[/\\])/, () => os.homedir()));
}
