import { afterEach, expect, test, vi } from 'vitest';
import { startAtLogin } from '../../main/login';
import { pretend } from '../app/platform/watch/support';

const app = vi.hoisted(() => ({
  getAppPath: () => String.raw`C:\My Tools\sysdeck`,
  setLoginItemSettings: vi.fn(),
  getLoginItemSettings: () => ({ openAtLogin: true, launchItems: [] }),
}));
vi.mock('electron', () => ({ app }));
afterEach(() => delete process.defaultApp);

test('on Windows, the arguments are left for Electron to quote', async () => {
  pretend('win32');
  process.defaultApp = true;
  await startAtLogin(true);
  expect(app.setLoginItemSettings.mock.lastCall[0].args).toEqual([app.getAppPath(), '--hidden']);
});
