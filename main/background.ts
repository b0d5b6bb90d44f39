import { app } from 'electron';
import type { CloseToTray } from '../app/contract/settings';
import type { FromEngine } from './engine-messages';
import { Notifications } from './notifications';
import { AppTray, type DesktopActions } from './tray';

/** Sysdeck outside its window: the tray, notifications, and whether closing the window quits. */
export class Background {
  readonly tray: AppTray;
  /** The page tells this when it loads, so before its window can be closed. */
  closeToTray: CloseToTray = 'busy';
  readonly #notifications: Notifications;
  #explained = false;

  constructor(actions: DesktopActions) {
    this.tray = new AppTray(actions);
    this.#notifications = new Notifications(actions);
  }

  receive(message: FromEngine): void {
    if (message.kind === 'notify') this.#notifications.show(message.notification);
    else this.tray.setSection(message.section, message.items, message.status);
  }

  onWindowClosed(): void {
    const mac = process.platform === 'darwin';
    // An app on macOS outlives its windows, in the Dock.
    const stays = { always: true, never: false, busy: mac || this.tray.inUse }[this.closeToTray];
    if (!stays) app.quit();
    else if (!mac) this.#stayInTray();
  }

  #stayInTray(): void {
    this.tray.show();
    if (this.#explained) return;
    this.#explained = true;
    // Some desktops have no tray, or swallow its clicks.
    this.#notifications.show({
      title: 'Sysdeck is still running',
      body: 'Click here, use the tray, or start Sysdeck again to get the window back.',
    });
  }
}
