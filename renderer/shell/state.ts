import { create } from 'zustand';
import type { Settings } from '../../app/contract/settings';
import type { Link } from '../../app/contract/shell';
import { MOD } from '../lib/desktop';
import { focusFront } from '../lib/focus';
import type { Panel, PanelAction, PanelModule } from '../lib/panel';
import { useSettings } from '../lib/settings';
import { shell } from '../lib/shell-client';
import { attempt } from '../lib/toasts';
import { panels } from '../panels';
import { settingsPanel } from './settings/panel';

export interface Offer extends PanelAction {
  panel: Panel;
}

interface ShellState {
  active: Panel | undefined;
  /** The panels shown so far. They stay mounted, which keeps their state. */
  loaded: Record<string, PanelModule>;
  dialog: 'palette' | 'shortcuts' | undefined;
  /** What could be done with a drop, while the user chooses. */
  offers: Offer[] | undefined;
}

export const useShell = create<ShellState>(() => ({
  active: undefined,
  loaded: {},
  dialog: undefined,
  offers: undefined,
}));

/** Shows a link's panel and hands it the request. */
export async function follow({ panel: id, request }: Link): Promise<void> {
  const panel = [...panels, settingsPanel].find((candidate) => candidate.id === id) ?? panels[0];
  if (!panel) return;
  const before = useShell.getState().active;
  useShell.setState({ active: panel });
  // The next start opens the last tool, and not the settings.
  if (before && before !== panel && panel !== settingsPanel) {
    attempt(shell.updateSettings({ panel: panel.id }));
  }
  const module = await panel.load();
  useShell.setState(({ loaded }) => ({ loaded: { ...loaded, [panel.id]: module } }));
  focusFront();
  if (request !== undefined) await module.handle?.(request);
}

export function panelShortcut(index: number): string | undefined {
  return index < 9 ? `${MOD}${index + 1}` : undefined;
}

export function changeSettings(change: Partial<Settings>): void {
  useSettings.setState(change);
  attempt(shell.updateSettings(change));
}

export function toggleDialog(which: ShellState['dialog']): void {
  useShell.setState(({ dialog }) => ({ dialog: dialog === which ? undefined : which }));
}

export function closeDialog(): void {
  useShell.setState({ dialog: undefined, offers: undefined });
}
