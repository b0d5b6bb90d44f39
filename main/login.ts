import path from 'node:path';
import { app } from 'electron';
import { hasAutostart, setAutostart } from './autostart';

/** Starts Sysdeck in the tray, without its window. */
const HIDDEN_FLAG = '--hidden';

/** macOS gives a login item no arguments, and tells it instead. */
export function startedHidden(): boolean {
  if (process.argv.includes(HIDDEN_FLAG)) return true;
  return process.platform === 'darwin' && app.getLoginItemSettings().wasOpenedAtLogin;
}

function macLoginItem(enabled: boolean | undefined): boolean {
  if (enabled && process.defaultApp) {
    throw new Error('macOS would start a bare Electron: only the installed app can start at login');
  }
  if (enabled !== undefined) app.setLoginItemSettings({ openAtLogin: enabled });
  const { openAtLogin, status } = app.getLoginItemSettings();
  if (enabled && status === 'requires-approval') {
    throw new Error('allow Sysdeck in System Settings, under General, Login Items');
  }
  return openAtLogin;
}

function windowsLoginItem(enabled: boolean | undefined, args: string[]): boolean {
  // Electron quotes each argument itself. It cuts a path without quotes at its first space when it
  // looks the item up, and drops the quotes before it adds its own.
  const item = { path: `"${process.execPath}"`, args };
  if (enabled !== undefined) app.setLoginItemSettings({ ...item, openAtLogin: enabled });
  const { openAtLogin, launchItems } = app.getLoginItemSettings(item);
  // The Task Manager switches an item off without removing it.
  return openAtLogin && launchItems.every((one) => one.enabled);
}

async function linuxLoginItem(enabled: boolean | undefined, args: string[]): Promise<boolean> {
  const { APPIMAGE, SYSDECK_HOME } = process.env;
  // An AppImage runs from a mount that is gone after it ends.
  const program = APPIMAGE ?? process.execPath;
  const home = SYSDECK_HOME ? ['env', `SYSDECK_HOME=${path.resolve(SYSDECK_HOME)}`] : [];
  // Chromium refuses to start as root with its sandbox on.
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const argv = [...home, program, ...sandbox, ...args];
  if (enabled !== undefined) await setAutostart(enabled ? argv : undefined);
  return hasAutostart();
}

/** Reads the setting, after changing it if `enabled` is given. The system keeps it. */
export async function startAtLogin(enabled: boolean | undefined): Promise<boolean> {
  const args = [...(process.defaultApp ? [app.getAppPath()] : []), HIDDEN_FLAG];
  if (process.platform === 'darwin') return macLoginItem(enabled);
  if (process.platform === 'win32') return windowsLoginItem(enabled, args);
  return linuxLoginItem(enabled, args);
}
