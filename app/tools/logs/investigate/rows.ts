import type { Anchor, EntryDetail, Rows } from '../../../contract/logs';
import type { Session } from '../../../logs/sink/index/session';
import { EntryIds, wantedOf } from '../../../logs/sink/table/entry-ids';
import { MergedView } from '../../../logs/sink/table/merged-view';
import type { Job } from '../../../platform/service';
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

async function pageOf(session: Session, { anchor, before, after }: WantedRows, job: Job) {
  if (session.tables.order.length > 0) {
    const merged = new MergedView(session, job);
    return merged.page(await merged.seatOf(anchor), before, after);
  }
  return session.reading((view) => {
    const focus = Math.max(rowAt(view, anchor), 0);
    const start = Math.max(Math.min(focus - before, view.length - before - after), 0);
    const ids = idsOf(view, start, Math.min(start + before + after, view.length));
    return { start, focus, shown: view.length, entries: wantedEntries(view, ids) };
  });
}

export async function rowsOf(opened: OpenWorkspace, wanted: WantedRows, job: Job): Promise<Rows> {
  const { find, expanded = [] } = wanted;
  const { session } = opened;
  const { entries, ...place } = await pageOf(session, wanted, job);
  const { columns = [] } = opened.workspace;
  const input = { entries, markings: opened.markings(find), columns, expanded };
  return { ...place, rows: await session.workers.rows.run('rows', input) };
}

export async function detailOf(
  opened: OpenWorkspace,
  id: number,
  find: string,
): Promise<EntryDetail | null> {
  const { session } = opened;
  const item = session.tables.ids.get(id);
  const [entry] = EntryIds.isOfTable(id)
    ? [item && wantedOf(item, id)]
    : await session.reading((view) => wantedEntries(view, [id]));
  if (!entry) return null;
  return session.workers.rows.run('detail', { entry, markings: opened.markings(find) });
}
