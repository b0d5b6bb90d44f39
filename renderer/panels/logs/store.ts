import { create } from 'zustand';
import type { Progress } from '../../../app/contract/define';
import { logsContract, type LogsState, type Row, type Rows } from '../../../app/contract/logs';
import type { Workspace } from '../../../app/contract/logs-workspace';
import { clientFor, onConnected, type CallOptions } from '../../lib/engine';
import { useSettings } from '../../lib/settings';
import { attempt } from '../../lib/toasts';

export const logs = clientFor(logsContract);

export type Dialog =
  | { kind: 'path' | 'command' | 'goToTime' | 'zone' | 'workspaces' }
  | { kind: 'runCommands'; commands: string[]; open: () => Promise<void> }
  | { kind: 'source'; key: string };

export interface Selection {
  /** The row with the cursor, and its number in the view. */
  row: Row;
  index: number;
  /** The other end of a range. */
  from?: { id: number; index: number };
}

export type SideTab = 'sources' | 'patterns' | 'fields' | 'marks';

interface Store {
  /** The engine's side of things; absent until it has answered. */
  state?: LogsState;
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
  side: SideTab;
  sideOpen: boolean;
  dialog?: Dialog;
  /** Slow work that the user started. */
  job?: { label: string; progress?: Progress; cancel: () => void };
}

export const useLogs = create<Store>(() => ({
  visible: { first: 0, last: 0 },
  following: true,
  detailOpen: false,
  showGaps: false,
  side: 'sources',
  sideOpen: true,
}));

export const { getState: current, setState: set } = useLogs;

logs.on('changed', (state) => set({ state }));
useSettings.subscribe((now, before) => {
  const { page } = current();
  if (now.zone === before.zone || !page) return;
  // A row is drawn again only when it is a new object.
  set({ page: { ...page, rows: page.rows.map((row) => ({ ...row })) } });
});
onConnected(() => {
  // Entry ids belong to the engine that gave them.
  const fresh = { selection: undefined, measured: undefined, following: true };
  attempt(logs.state().then((state) => set({ state, ...fresh })));
});

export function updateWorkspace(changes: Parameters<typeof logs.update>[0]): void {
  attempt(logs.update(changes));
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
