import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { FileItem } from '../../app/contract/shell';

export interface Dropped extends FileItem {
  /** Dropped on a browser, so the path is a temporary copy: changing it helps nobody. */
  copy: boolean;
}

/** Something to do, as the palette lists it. It is done by sending `request` to the panel. */
export interface PanelAction {
  title: string;
  request: unknown;
  keywords?: string[];
  /** Shown as a hint only; the panel listens for it. */
  shortcut?: string;
}

export interface PanelModule {
  View: ComponentType;
  /** Receives the request of a link, a palette action or a drop, and checks it itself. */
  handle?: (request: unknown) => void | Promise<void>;
}

/** A panel as the shell knows it before its code is loaded. */
export interface Panel {
  id: string;
  title: string;
  icon: LucideIcon;
  load: () => Promise<PanelModule>;
  actions?: PanelAction[];
  /** Keys that act on what is in view. The palette, which works from any panel, cannot run them. */
  keys?: { title: string; shortcut: string }[];
  /** What the panel can do with these files, best first; nothing if they do not fit. */
  offers?: (items: Dropped[]) => PanelAction[];
  /** Shown beside the title in the sidebar. */
  Badge?: ComponentType;
}
