import type { MenuAction } from '../../app/contract/desktop';
import { desktop } from '../lib/desktop';
import { connectEngine, onConnected, useConnection } from '../lib/engine';
import { keepFocus, takesText } from '../lib/focus';
import { goTo, useNavigation } from '../lib/navigation';
import { useSettings } from '../lib/settings';
import { shell } from '../lib/shell-client';
import { attempt, showToast } from '../lib/toasts';
import { panels } from '../panels';
import { pickAndOpen } from './drops';
import { settingsPanel } from './settings/panel';
import { changeSettings, follow, toggleDialog, useShell } from './state';

const systemDark = matchMedia('(prefers-color-scheme: dark)');

/** The style sheets' tokens follow these attributes. */
function applyLook(): void {
  const { theme, textSize, density } = useSettings.getState();
  const dark = theme === 'system' ? systemDark.matches : theme === 'dark';
  const look = { theme: dark ? 'dark' : 'light', textSize, density };
  Object.assign(document.documentElement.dataset, look);
}

function tellDesktop(): void {
  const { theme, closeToTray } = useSettings.getState();
  const items = panels.map(({ id, title }) => ({ id, title }));
  desktop?.setMenu(items, theme);
  desktop?.setCloseToTray(closeToTray);
}

function act(action: MenuAction): void {
  switch (action.kind) {
    case 'open':
      attempt(pickAndOpen(action.what));
      break;
    case 'palette':
    case 'shortcuts':
      toggleDialog(action.kind);
      break;
    case 'panel':
      goTo({ panel: action.id });
      break;
    case 'theme':
      changeSettings({ theme: action.theme });
      break;
  }
}

/** The menu's accelerators, for a browser too. Handling one here keeps it from the menu. */
function actionForKey(event: KeyboardEvent): MenuAction | undefined {
  if (event.key === '?' && !takesText(event.target)) return { kind: 'shortcuts' };
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return undefined;
  const key = event.key.toLowerCase();
  if (key === 'k') return { kind: 'palette' };
  if (key === ',') return { kind: 'panel', id: settingsPanel.id };
  if (key === 'o') return { kind: 'open', what: event.shiftKey ? 'folder' : 'files' };
  const panel = panels[Number(key) - 1];
  return panel && { kind: 'panel', id: panel.id };
}

async function takePending(): Promise<void> {
  const { links, problems } = await shell.takePending();
  for (const message of problems) showToast({ tone: 'danger', message });
  links.forEach(goTo);
}

async function restore(): Promise<void> {
  const settings = await shell.settings();
  useSettings.setState(settings);
  tellDesktop();
  await takePending();
  if (!useShell.getState().active) goTo({ panel: settings.panel ?? '' });
}

/** Connects the shell to the engine, the menus, the keyboard and the system's theme. */
export function startShell(): void {
  applyLook();
  systemDark.addEventListener('change', applyLook);
  useSettings.subscribe((now, before) => {
    applyLook();
    if (now.theme !== before.theme || now.closeToTray !== before.closeToTray) tellDesktop();
  });
  useNavigation.subscribe(({ link }) => link && attempt(follow(link)));

  keepFocus();
  desktop?.onMenu(act);
  window.addEventListener('keydown', (event) => {
    const action = actionForKey(event);
    if (!action) return;
    event.preventDefault();
    act(action);
  });

  shell.on('pending', () => attempt(takePending()));
  shell.on('notification', ({ title, body, link }) => {
    const actions = link && [{ label: 'Show', run: () => goTo(link) }];
    showToast({ message: `${title}: ${body}`, actions });
  });
  onConnected(() => {
    if (desktop && useConnection.getState().epoch > 1) {
      showToast({ message: 'The engine stopped and was restarted. Saved work is back.' });
    }
    attempt(restore());
  });
  connectEngine();
}
