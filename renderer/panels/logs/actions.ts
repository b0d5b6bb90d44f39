import { MOD } from '../../lib/desktop';

/** What the panel can be asked to do: from the palette, its menu, or a key while the list has focus. */
export const ACTIONS = {
  sample: { title: 'Open sample logs' },
  path: { title: 'Open a path or glob…' },
  command: { title: 'Follow a command, journal, container or remote file…' },
  newTab: { title: 'New tab', shortcut: 'T' },
  renameTab: { title: 'Rename the tab…' },
  closeTab: { title: 'Close the tab' },
  reopen: { title: 'Reopen what was closed' },
  filters: { title: 'Saved filters…' },
  filter: { title: 'Filter', shortcut: '/' },
  find: { title: 'Find', shortcut: `${MOD}F` },
  nextMatch: { title: 'Next match', shortcut: 'N' },
  previousMatch: { title: 'Previous match', shortcut: 'Shift+N' },
  alert: { title: 'Alert on this', shortcut: 'A' },
  nextError: { title: 'Next error', shortcut: 'E' },
  previousError: { title: 'Previous error', shortcut: 'Shift+E' },
  goToTime: { title: 'Go to time…', shortcut: 'G' },
  context: { title: 'Show in context', shortcut: 'C' },
  expand: { title: 'Expand or fold the entry', shortcut: 'X' },
  tokenMenu: { title: 'Act on a value in the entry', shortcut: '.' },
  bookmark: { title: 'Bookmark the entry', shortcut: 'B' },
  measure: { title: 'Measure time from the entry', shortcut: 'M' },
  zoomFrom: { title: 'Zoom to entries from this one', shortcut: '[' },
  zoomTo: { title: 'Zoom to entries up to this one', shortcut: ']' },
  zoomOut: { title: 'Zoom out', shortcut: 'Z' },
  follow: { title: 'Follow new entries', shortcut: 'F' },
  wrap: { title: 'Wrap long lines', shortcut: 'W' },
  prefix: { title: 'Show prefixes', shortcut: 'H' },
  side: { title: 'Side panel', shortcut: 'S' },
  extract: { title: 'Extract fields with a regex…' },
  gaps: { title: 'Show time since the previous entry', shortcut: 'D' },
  sources: { title: 'Show sources' },
  patterns: { title: 'Show patterns', shortcut: 'P' },
  fields: { title: 'Show fields' },
  marks: { title: 'Show bookmarks and highlights' },
  sql: { title: 'Query with SQL' },
  sort: { title: 'Sort strictly by time' },
  zone: { title: 'Show times in another zone…' },
  workspaces: { title: 'Workspaces…' },
  exportText: { title: 'Export as text…' },
  exportJson: { title: 'Export as JSON lines…' },
  exportCsv: { title: 'Export as CSV…' },
  closeAll: { title: 'Close all logs' },
} satisfies Record<string, { title: string; shortcut?: string }>;

export type Action = keyof typeof ACTIONS;

export function describeAction(action: Action): { title: string; shortcut?: string } {
  return ACTIONS[action];
}

export const ACTION_NAMES = Object.keys(ACTIONS) as Action[];
