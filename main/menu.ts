import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuAction, PanelMenu } from '../app/contract/desktop';
import { theme as themes, type Theme } from '../app/contract/settings';

const THEME_LABELS = { system: 'Follow the System', light: 'Light', dark: 'Dark' };
const separator: Item = { type: 'separator' };

export function installMenu(panels: PanelMenu, current: Theme, act: (action: MenuAction) => void) {
  const mac = process.platform === 'darwin';
  const item = (label: string, accelerator: string | undefined, action: MenuAction): Item => ({
    label,
    accelerator,
    click: () => act(action),
  });
  const file: Item[] = [
    item('Open Files…', 'CmdOrCtrl+O', { kind: 'open', what: 'files' }),
    item('Open Folder…', 'CmdOrCtrl+Shift+O', { kind: 'open', what: 'folder' }),
    separator,
    item('Settings…', 'CmdOrCtrl+,', { kind: 'panel', id: 'settings' }),
    separator,
    { role: 'close' },
    ...(mac ? [] : [{ role: 'quit', accelerator: 'Ctrl+Q' } as const]),
  ];
  const view: Item[] = [
    item('Command Palette…', 'CmdOrCtrl+K', { kind: 'palette' }),
    separator,
    ...panels.map(({ id, title }, index) =>
      item(title, index < 9 ? `CmdOrCtrl+${index + 1}` : undefined, { kind: 'panel', id }),
    ),
    separator,
    {
      label: 'Theme',
      submenu: themes.options.map((theme) => ({
        ...item(THEME_LABELS[theme], undefined, { kind: 'theme', theme }),
        type: 'radio',
        checked: theme === current,
      })),
    },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(mac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: file },
      { role: 'editMenu' },
      { label: '&View', submenu: view },
      { role: 'windowMenu' },
      {
        role: 'help',
        submenu: [
          item('Keyboard Shortcuts', undefined, { kind: 'shortcuts' }),
          ...(mac ? [] : [{ role: 'about' } as const]),
          { role: 'toggleDevTools' },
        ],
      },
    ]),
  );
}
