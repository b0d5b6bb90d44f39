import type { MenuAction, PanelMenu, PickOptions } from '../app/contract/desktop';
import type { CloseToTray, Theme } from '../app/contract/settings';

/** What the page may ask of the main process. */
export interface PageRequests {
  connect: () => void;
  pick: (options: PickOptions) => Promise<string[]>;
  setMenu: (panels: PanelMenu, theme: Theme) => void;
  setCloseToTray: (when: CloseToTray) => void;
  startAtLogin: (enabled: boolean | undefined) => Promise<boolean>;
}

/** What the main process tells the page. */
export interface PageEvents {
  /** Carries a port to the engine, or none when the engine was lost. */
  enginePort: null;
  menu: MenuAction;
}
