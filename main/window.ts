import path from 'node:path';
import { BrowserWindow, nativeTheme, type WebContents } from 'electron';
import type { Theme } from '../app/contract/settings';
import { describeError } from '../app/platform/errors';
import type { Stored } from '../app/platform/stored';
import { PANELS_URL } from './protocol';
import { unpackedPath } from './unpacked';
import { placeOf, startingBounds, type WindowState } from './window-state';

export const ICON_PATH = unpackedPath('renderer', 'icon.png');

/** The app's one window. It can be closed and shown again. */
export class MainWindow {
  #window: BrowserWindow | undefined;

  constructor(
    readonly state: Stored<WindowState>,
    readonly report: (problem: string) => void,
  ) {
    nativeTheme.themeSource = state.value.theme;
  }

  get current(): BrowserWindow | undefined {
    return this.#window;
  }

  get page(): WebContents | undefined {
    return this.#window?.webContents;
  }

  show(): void {
    if (!this.#window) {
      this.#window = this.#create();
      return;
    }
    if (this.#window.isMinimized()) this.#window.restore();
    this.#window.show();
  }

  setTheme(theme: Theme): void {
    nativeTheme.themeSource = theme;
    if (theme !== this.state.value.theme) this.#remember({ theme });
  }

  /** Stores where the window is now. */
  rememberPlace(): void {
    if (this.#window) this.#remember(placeOf(this.#window));
  }

  #remember(change: Partial<WindowState>): void {
    this.state
      .set({ ...this.state.value, ...change })
      .catch((error: unknown) => this.report(describeError(error)));
  }

  #create(): BrowserWindow {
    const window = new BrowserWindow({
      ...startingBounds(this.state.value),
      minWidth: 900,
      minHeight: 600,
      title: 'Sysdeck',
      icon: ICON_PATH,
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#14161b' : '#ffffff',
      webPreferences: {
        preload: path.join(DIST_DIR, 'preload.cjs'),
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    if (this.state.value.maximized) window.maximize();
    window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
    window.webContents.on('will-navigate', (event) => event.preventDefault());
    window.webContents.on('render-process-gone', (_, { reason }) => {
      if (reason !== 'clean-exit' && reason !== 'launch-failed') window.reload();
    });
    window.on('close', () => this.rememberPlace());
    window.on('closed', () => (this.#window = undefined));
    window.loadURL(PANELS_URL).catch((error: unknown) => this.report(describeError(error)));
    return window;
  }
}
