import type { Anchor, EntryDetail, Rows } from '../../../contract/logs';
import type { OpenWorkspace } from '../open-workspace';
import { idsOf } from './export';
import { wantedEntries } from './fields';
import { rowAt } from './navigation';

interface WantedRows {
  anchor: Anchor;
  before: number;
  after: number;
  find: string;
  expanded?: number[];
}

export async function rowsOf(opened: OpenWorkspace, wanted: WantedRows): Promise<Rows> {
  const { anchor, before, after, find, expanded = [] } = wanted;
  const { session } = opened;
  const { entries, ...place } = await session.reading((view) => {
    const focus = Math.max(rowAt(view, anchor), 0);
    const start = Math.max(Math.min(focus - before, view.length - before - after), 0);
    const ids = idsOf(view, start, Math.min(start + before + after, view.length));
    return { start, focus, shown: view.length, entries: wantedEntries(view, ids) };
  });
  const { columns = [] } = opened.workspace;
  const job = { entries, markings: opened.markings(find), columns, expanded };
  return { ...place, rows: await session.workers.rows.run('rows', job) };
}

export async function detailOf(
  opened: OpenWorkspace,
  id: number,
  find: string,
): Promise<EntryDetail | null> {
  const { session } = opened;
  const [entry] = await session.reading((view) => wantedEntries(view, [id]));
  if (!entry) return null;
  return session.workers.rows.run('detail', { entry, markings: opened.markings(find) });
}
