import { z } from 'zod';
import type { CloseToTray, Theme } from './settings';

export const pickOptions = z.object({
  title: z.string(),
  kind: z.enum(['files', 'file', 'folder', 'save']),
  /** The suggested name, for `save`. */
  name: z.string().optional(),
});
export type PickOptions = z.infer<typeof pickOptions>;

export const panelMenu = z.array(z.object({ id: z.string(), title: z.string() }));
export type PanelMenu = z.infer<typeof panelMenu>;

export type MenuAction =
  | { kind: 'open'; what: 'files' | 'folder' }
  | { kind: 'palette' | 'shortcuts' }
  | { kind: 'panel'; id: string }
  | { kind: 'theme'; theme: Theme };

/** All that the preload gives the page. `Dropped` is the DOM's `File`. */
export interface DesktopBridge<Dropped> {
  connect(): void;
  pathOf(file: Dropped): string;
  pick(options: PickOptions): Promise<string[]>;
  setMenu(panels: PanelMenu, theme: Theme): void;
  setCloseToTray(when: CloseToTray): void;
  /** Reads the setting, after changing it if `enabled` is given. */
  startAtLogin(enabled?: boolean): Promise<boolean>;
  onMenu(listener: (action: MenuAction) => void): void;
}
