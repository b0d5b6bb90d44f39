import { FileUp, FolderOpen, Keyboard, Search, type LucideIcon } from 'lucide-react';
import { MOD } from '../lib/desktop';
import { goTo } from '../lib/navigation';
import { attempt } from '../lib/toasts';
import { panels } from '../panels';
import { pickAndOpen } from './drops';
import { settingsPanel } from './settings/panel';
import { changeSettings, panelShortcut, toggleDialog } from './state';
import { THEMES } from './themes';

export interface Command {
  title: string;
  icon: LucideIcon;
  run: () => void;
  /** The panel it belongs to. */
  place?: string;
  keywords?: string[];
  shortcut?: string;
}

export const SHOW_PALETTE = {
  title: 'Commands',
  icon: Search,
  shortcut: `${MOD}K`,
  run: () => toggleDialog('palette'),
};

export const SHOW_SHORTCUTS = {
  title: 'Keyboard shortcuts',
  icon: Keyboard,
  keywords: ['keys', 'help'],
  shortcut: '?',
  run: () => toggleDialog('shortcuts'),
};

export const SHOW_SETTINGS = {
  title: settingsPanel.title,
  icon: settingsPanel.icon,
  keywords: [
    'preferences',
    'text size',
    'density',
    'time zone',
    'clock',
    'login',
    'tray',
    'quiet hours',
    'stored data',
  ],
  shortcut: `${MOD},`,
  run: () => goTo({ panel: settingsPanel.id }),
};

/** All that can be done by name, as the palette lists it. */
export const COMMANDS: Command[] = [
  ...panels.map(({ id, title, icon }, index) => ({
    title,
    icon,
    shortcut: panelShortcut(index),
    run: () => goTo({ panel: id }),
  })),
  {
    title: 'Open files…',
    icon: FileUp,
    shortcut: `${MOD}O`,
    run: () => attempt(pickAndOpen('files')),
  },
  {
    title: 'Open a folder…',
    icon: FolderOpen,
    shortcut: `${MOD}Shift+O`,
    run: () => attempt(pickAndOpen('folder')),
  },
  SHOW_SETTINGS,
  SHOW_SHORTCUTS,
  SHOW_PALETTE,
  ...panels.flatMap(({ id, title, icon, actions = [] }) =>
    actions.map(({ request, ...action }) => ({
      ...action,
      icon,
      place: title,
      run: () => goTo({ panel: id, request }),
    })),
  ),
  ...THEMES.map(({ theme, label, icon }) => ({
    title: `Theme: ${label}`,
    icon,
    run: () => changeSettings({ theme }),
  })),
];

/** The palette's commands that have a key, and the keys that act on what a panel shows. */
export const SHORTCUTS = [
  ...COMMANDS.filter(({ shortcut }) => shortcut),
  ...panels.flatMap(({ title, keys = [] }) => keys.map((key) => ({ ...key, place: title }))),
];
