import { flushSync } from 'react-dom';
import type { ExportFormat, Row, Target } from '../../../app/contract/logs';
import { MAX_COLUMNS, type Workspace } from '../../../app/contract/logs-workspace';
import { baseName, plural } from '../../lib/format';
import { goTo as goToPanel } from '../../lib/navigation';
import { pick } from '../../lib/pick';
import {
  attempt,
  copyText,
  dismissToast,
  messageOf,
  showToast,
  wasCancelled,
  type Toast,
} from '../../lib/toasts';
import type { Action } from './actions';
import { extractsOf } from './as-command';
import { toggleBookmark } from './bookmarks';
import { openTokenMenu } from './list/tokens';
import { viewport } from './list/viewport';
import { findQuery, patternTerm, toggleTerm } from './query-text';
import { showSql, useSql } from './sql/state';
import {
  current,
  FRESH_VIEW,
  logs,
  prefer,
  set,
  updateWorkspace,
  withProgress,
  type SideTab,
} from './store';

export const FILTER_ID = 'logs-filter';
export const FIND_ID = 'logs-find';
export const SIDE_ID = 'logs-side';
export const TIMELINE_BARS = 150;

const EXTENSIONS = { text: 'log', json: 'jsonl', csv: 'csv' };

export async function openPaths(paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  if (current().state?.sources.length === 0) viewport.follow();
  await logs.open({ inputs: paths.map((path) => ({ kind: 'path', path })) });
}

/** Leaves the open investigation alone. The same paths and `reason` lead to the same tab again. */
export function openInOwnTab(paths: string[], reason = ''): Promise<void> {
  const inputs = paths.map((path) => ({ kind: 'path' as const, path }));
  const title = `Alert: ${paths.map(baseName).join(', ')}`.slice(0, 100);
  return logs.newTab({ inputs, title, subject: JSON.stringify([paths, reason]) });
}

/** Undo brings back what was closed last, so only one offer of it may stand. */
let undoOffer: Toast | undefined;

function withdrawUndo(): void {
  if (undoOffer) dismissToast(undoOffer);
}

function offerUndo(message: string): void {
  withdrawUndo();
  undoOffer = { message, actions: [{ label: 'Undo', run: () => perform('reopen') }] };
  showToast(undoOffer);
}

export async function closeTab(id: number): Promise<void> {
  const { tabs } = await logs.state();
  const closed = tabs.find((one) => one.id === id);
  await logs.closeTab({ id });
  if (closed && !closed.blank) offerUndo(`Closed ${closed.title}`);
}

export function pickLogs(kind: 'files' | 'folder'): void {
  attempt(
    pick({ kind, title: kind === 'files' ? 'Open logs' : 'Open a folder of logs' }).then(openPaths),
  );
}

/** Moves to an entry and selects it. Resolves to what was found, if anything. */
export async function goTo(target: Target) {
  const found = await withProgress('Searching', (options) => logs.locate(target, options));
  if (found) await viewport.select({ kind: 'entry', id: found.id }, 'center');
  return found;
}

export async function reveal(entry: { path: string; text: string }): Promise<void> {
  const { settings } = (await logs.state()).workspace;
  const own = settings[entry.path];
  if (own?.hidden) await logs.configure({ key: entry.path, settings: { ...own, hidden: false } });
  await setFilterAside();
  if (await goTo({ kind: 'text', ...entry })) set({ detailOpen: true });
  else showToast({ message: `That entry is no longer in ${entry.path}.` });
  viewport.focus();
}

async function setFilterAside(): Promise<void> {
  const { query, span } = (await logs.state()).workspace;
  if (!query && !span) return;
  set({ setAside: { query, span } });
  await logs.update({ query: '', span: null });
}

/** Changes the filter or the zoom. That ends a look at an entry's context. */
export function narrow(change: Partial<Pick<Workspace, 'query' | 'span'>>): void {
  set({ setAside: undefined });
  updateWorkspace(change);
}

/** Searches from the cursor, or from the viewport if that has moved away from it. */
function search(query: string, backwards: boolean, inclusive = false) {
  const { selection, visible } = current();
  const inSight = selection && selection.index >= visible.first && selection.index <= visible.last;
  const index = inSight ? selection.index : backwards ? visible.last : visible.first;
  return goTo({
    kind: 'match',
    query,
    backwards,
    from: { kind: 'row', index },
    inclusive: inclusive || !inSight,
  });
}

/** @param inclusive Stays on the current entry if it matches, as when the text is being typed. */
export async function findNext(backwards: boolean, inclusive = false): Promise<void> {
  const query = findQuery(current().find);
  if (!query) {
    set({ findNote: undefined });
    return;
  }
  const findNote = await search(query, backwards, inclusive).then(
    (found) => (found?.wrapped ? 'Search wrapped' : undefined),
    (error: unknown) => (wasCancelled(error) ? undefined : messageOf(error)),
  );
  if (findQuery(current().find) === query) set({ findNote });
}

async function findError(backwards: boolean): Promise<void> {
  if (!(await search('level:>=error', backwards))) showToast({ message: 'No errors are shown.' });
}

export function toggleInFilter(term: string): void {
  narrow({ query: toggleTerm(current().state?.workspace.query ?? '', term) });
}

export async function copySelection(): Promise<void> {
  const { selection } = current();
  if (!selection) return;
  const range = { first: selection.from?.id ?? selection.row.id, last: selection.row.id };
  const { text, count } = await logs.text(range);
  copyText(text, `Copied ${plural(count, 'entry', 'entries')}`);
}

async function exportView(format: ExportFormat): Promise<void> {
  const name = `timeline.${EXTENSIONS[format]}`;
  const [path] = await pick({ kind: 'save', title: 'Export the view', name });
  if (!path) return;
  const { count } = await withProgress(`Exporting ${path}`, (options) =>
    logs.export({ path, format }, options),
  );
  showToast({ message: `Exported ${plural(count, 'entry', 'entries')} to ${path}` });
}

function focusField(id: string): void {
  const field = document.querySelector<HTMLInputElement>(`#${id}`);
  field?.focus();
  field?.select();
}

export function showField(field: string): void {
  set({ field });
  showSide('fields');
}

export function toggleColumn(name: string): void {
  const { columns = [] } = workspace() ?? {};
  const others = columns.filter((one) => one !== name);
  if (others.length === MAX_COLUMNS)
    showToast({ message: `At most ${MAX_COLUMNS} fields can be columns. Unpin one first.` });
  else updateWorkspace({ columns: others.length < columns.length ? others : [...columns, name] });
}

export function toggleExpanded(id: number): void {
  const { expanded } = current();
  viewport.pause();
  set({
    expanded: expanded.includes(id) ? expanded.filter((one) => one !== id) : [...expanded, id],
  });
}

function showSide(side: SideTab): void {
  flushSync(() => {
    set({ side });
    prefer({ sideClosed: false });
  });
  document.querySelector<HTMLElement>(`#${SIDE_ID} [role=tab][aria-selected=true]`)?.focus();
}

function withSelected(act: (row: Row) => void): void {
  const { selection } = current();
  if (selection) act(selection.row);
  else showToast({ message: 'Select an entry first.' });
}

/** Moves one edge of the timeline to an entry. */
async function zoomAt(edge: 'from' | 'to', { time }: Row): Promise<void> {
  const { span } = (await logs.state()).workspace;
  const shown = span ?? (await logs.histogram({ bars: TIMELINE_BARS, by: 'level' }));
  if (shown && time !== null) narrow({ span: { from: shown.from, to: shown.to, [edge]: time } });
}

/** Starts a rule on the shown files. */
export async function alertOn(query: string): Promise<void> {
  const state = await logs.state();
  const { inputs, closed, settings } = state.workspace;
  const shown = state.sources.filter(({ key }) => !settings[key]?.hidden);
  const paths = inputs.flatMap((input) => (input.kind === 'path' ? input.path : []));
  // A folder or glob stays one, so that the rule follows its new files too.
  const files =
    shown.length === state.sources.length && closed.length === 0 && paths.length === inputs.length
      ? paths
      : shown.map(({ address }) => address);
  const extract = extractsOf(state);
  goToPanel({
    panel: 'alerts',
    request: { draft: { files, query, extract: extract.length > 0 ? extract : undefined } },
  });
}

/** "This" is the filter, or else entries like the selected one. */
async function alertOnThis(): Promise<void> {
  const { query } = (await logs.state()).workspace;
  const row = query.trim() ? undefined : current().selection?.row;
  const entry = row && (await logs.entry({ id: row.id, find: '' }));
  await alertOn(entry ? patternTerm(entry.template) : query);
}

const workspace = () => current().state?.workspace;

const HANDLERS: Record<Action, () => void> = {
  sample: () => attempt(logs.openSample()),
  path: () => set({ dialog: { kind: 'path' } }),
  command: () => set({ dialog: { kind: 'command' } }),
  newTab: () => attempt(logs.newTab({})),
  renameTab: () => set({ dialog: { kind: 'renameTab' } }),
  closeTab: () => attempt(logs.state().then(({ tab }) => closeTab(tab))),
  reopen: () => {
    withdrawUndo();
    attempt(logs.undoClose());
  },
  filters: () => set({ dialog: { kind: 'filters' } }),
  extract: () => set({ dialog: { kind: 'extract' } }),
  expand: () => withSelected(({ id }) => toggleExpanded(id)),
  tokenMenu: () => withSelected(openTokenMenu),
  prefix: () => updateWorkspace({ showPrefix: !workspace()?.showPrefix }),
  side: () => prefer({ sideClosed: !current().state?.preferences.sideClosed }),
  filter: () => focusField(FILTER_ID),
  find: () => {
    set({ find: current().find ?? '' });
    focusField(FIND_ID);
  },
  nextMatch: () => attempt(findNext(false)),
  previousMatch: () => attempt(findNext(true)),
  alert: () => attempt(alertOnThis()),
  nextError: () => attempt(findError(false)),
  previousError: () => attempt(findError(true)),
  goToTime: () => set({ dialog: { kind: 'goToTime' } }),
  context: () =>
    current().setAside
      ? narrow({ ...current().setAside })
      : withSelected(({ id }) =>
          attempt(setFilterAside().then(() => viewport.select({ kind: 'entry', id }, 'center'))),
        ),
  bookmark: () =>
    withSelected((row) =>
      updateWorkspace({ bookmarks: toggleBookmark(workspace()?.bookmarks ?? [], row) }),
    ),
  measure: () =>
    withSelected((row) => set({ measured: current().measured?.id === row.id ? undefined : row })),
  zoomFrom: () => withSelected((row) => attempt(zoomAt('from', row))),
  zoomTo: () => withSelected((row) => attempt(zoomAt('to', row))),
  zoomOut: () => updateWorkspace({ span: null }),
  follow: () => (current().following ? viewport.pause() : viewport.follow()),
  wrap: () => updateWorkspace({ wrap: !workspace()?.wrap }),
  gaps: () => set({ showGaps: !current().showGaps, measured: undefined }),
  sources: () => showSide('sources'),
  patterns: () => showSide('patterns'),
  fields: () => showSide('fields'),
  marks: () => showSide('marks'),
  sql: () => showSql(!useSql.getState().shown),
  sort: () => updateWorkspace({ sorted: !workspace()?.sorted }),
  zone: () => set({ dialog: { kind: 'zone' } }),
  workspaces: () => {
    // The dialog has an Undo of its own.
    withdrawUndo();
    set({ dialog: { kind: 'workspaces' } });
  },
  exportText: () => attempt(exportView('text')),
  exportJson: () => attempt(exportView('json')),
  exportCsv: () => attempt(exportView('csv')),
  closeAll: () => {
    const hadLogs = workspace()?.inputs.length;
    set(FRESH_VIEW);
    attempt(logs.close({}).then(() => hadLogs && offerUndo('Closed all logs')));
  },
};

/** All others act on the entries. */
const BESIDE_SQL: Action[] = ['sql', 'filter', 'newTab', 'renameTab', 'closeTab', 'reopen'];

export function perform(action: Action): void {
  if (!BESIDE_SQL.includes(action) && useSql.getState().shown) showSql(false);
  HANDLERS[action]();
}
