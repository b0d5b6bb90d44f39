import { create } from 'zustand';
import type { Progress } from '../../../app/contract/define';
import {
  logsContract,
  type LogsState,
  type Row,
  type Rows,
  type Token,
} from '../../../app/contract/logs';
import type { Preferences, Workspace } from '../../../app/contract/logs-workspace';
import { clientFor, onConnected, type CallOptions } from '../../lib/engine';
import { useSettings } from '../../lib/settings';
import { attempt } from '../../lib/toasts';

export const logs = clientFor(logsContract);

export type Dialog =
  | {
      kind:
        | 'path'
        | 'command'
        | 'goToTime'
        | 'zone'
        | 'workspaces'
        | 'filters'
        | 'renameTab'
        | 'extract';
    }
  | { kind: 'variable'; template: string; variable: number }
  | { kind: 'runCommands'; commands: string[]; open: () => Promise<void> }
  | { kind: 'source'; key: string };

export interface Selection {
  /** The row with the cursor, and its number in the view. */
  row: Row;
  index: number;
  /** The other end of a range. */
  from?: { id: number; index: number };
  /** Which of the row's tokens the keyboard is on. */
  token?: number;
}

export type SideTab = 'sources' | 'patterns' | 'fields' | 'marks';

/** What each tab has for itself. */
interface TabView {
  /** The rows in and around the viewport. */
  page?: Rows;
  /** The first and last row in the viewport, by number and by time. */
  visible: { first: number; last: number; from?: number; to?: number };
  following: boolean;
  selection?: Selection;
  detailOpen: boolean;
  /** The entry that time is measured from. */
  measured?: Row;
  showGaps: boolean;
  /** The text of Find; absent while that is closed. */
  find?: string;
  findNote?: string;
  /** The filter that "Show in context" put aside. */
  setAside?: Pick<Workspace, 'query' | 'span'>;
  /** The ids of the entries that show all their lines. */
  expanded: number[];
  /** The field whose values the side panel lists. */
  field?: string;
}

interface Store extends TabView {
  /** The engine's side of things; absent until it has answered. */
  state?: LogsState;
  side: SideTab;
  menu?: { token: Token; at: { left: number; top: number } };
  dialog?: Dialog;
  /** Slow work that the user started. */
  job?: { label: string; progress?: Progress; cancel: () => void };
}

export const FRESH_VIEW: TabView = {
  page: undefined,
  visible: { first: 0, last: 0 },
  following: true,
  selection: undefined,
  detailOpen: false,
  measured: undefined,
  showGaps: false,
  find: undefined,
  findNote: undefined,
  setAside: undefined,
  expanded: [],
  field: undefined,
};

export const useLogs = create<Store>(() => ({ ...FRESH_VIEW, side: 'sources' }));

export const { getState: current, setState: set } = useLogs;

/** How the other tabs were left. */
const leftViews = new Map<number, Partial<TabView>>();

logs.on('changed', (state) => {
  const before = current();
  if (!before.state || before.state.tab === state.tab) {
    set({ state });
    return;
  }
  const keys = Object.keys(FRESH_VIEW) as (keyof TabView)[];
  leftViews.set(before.state.tab, Object.fromEntries(keys.map((key) => [key, before[key]])));
  for (const id of leftViews.keys())
    if (!state.tabs.some((tab) => tab.id === id)) leftViews.delete(id);
  set({ ...FRESH_VIEW, ...leftViews.get(state.tab), state, menu: undefined });
});
useSettings.subscribe((now, before) => {
  const { page } = current();
  if (now.zone === before.zone || !page) return;
  // A row is drawn again only when it is a new object.
  set({ page: { ...page, rows: page.rows.map((row) => ({ ...row })) } });
});
onConnected(() => {
  // Entry ids belong to the engine that gave them.
  const fresh = { selection: undefined, measured: undefined, following: true, expanded: [] };
  leftViews.clear();
  attempt(logs.state().then((state) => set({ state, ...fresh })));
});

export function updateWorkspace(changes: Parameters<typeof logs.update>[0]): void {
  attempt(logs.update(changes));
}

/** Takes effect at once, ahead of the engine's answer. */
export function prefer(changes: Preferences): void {
  const { state } = current();
  if (state) set({ state: { ...state, preferences: { ...state.preferences, ...changes } } });
  attempt(logs.prefer(changes));
}

export function closeDialog(): void {
  set({ dialog: undefined });
}

/** Quick work should not flash a progress bar. */
const PROGRESS_DELAY_MS = 250;

const running = new Map<string, AbortController>();

/** Runs a call with progress and a way to cancel. It replaces earlier work with the same label. */
export async function withProgress<T>(
  label: string,
  work: (options: CallOptions) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  running.get(label)?.abort();
  running.set(label, controller);
  const cancel = () => controller.abort();
  const timer = setTimeout(() => set({ job: { label, cancel } }), PROGRESS_DELAY_MS);
  const isShown = () => current().job?.cancel === cancel;
  const onProgress = (progress: Progress) => {
    if (isShown()) set({ job: { label, cancel, progress } });
  };
  try {
    return await work({ signal: controller.signal, onProgress });
  } finally {
    clearTimeout(timer);
    if (isShown()) set({ job: undefined });
  }
}
