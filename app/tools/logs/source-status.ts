import type { SourceStatus } from '../../contract/logs';
import { describeLayout, isTimed, layoutNotice } from '../../logs/entries/layout';
import type { IndexedSource } from '../../logs/sink/index/contents/indexed-source';
import type { Session } from '../../logs/sink/index/session';
import { MISSING } from '../../logs/source/file/file-source';
import type { ShownTable } from '../../logs/sink/table/shown-table';
import { reasonOf } from '../../platform/errors';

/** How a source is being read, and what its user should know. */
export function statusOf(session: Session, source: IndexedSource) {
  const table = session.tables.of(source.source);
  return table ? statusOfTable(table) : statusOfIndexed(session, source);
}

function statusOfTable({ shown, status }: ShownTable): ReturnType<typeof statusOfIndexed> {
  return {
    tracks: [],
    status,
    layout: shown && `ClickHouse, ${shown.table.columns.layout}`,
    format: undefined,
    entries: shown?.whole.count ?? 0,
    notice: undefined,
    problem: status.reason,
  };
}

function statusOfIndexed(session: Session, source: IndexedSource) {
  const tracks = session.timeline.tracks.filter(({ sourceKey }) => sourceKey === source.key);
  const layout = (tracks.find((track) => isTimed(track.layout)) ?? tracks[0])?.layout;
  const failure = source.contents
    .map((content) => session.indexer.failures.get(content))
    .find(Boolean);
  const status: SourceStatus =
    failure === undefined ? source.status : { state: 'failed', reason: reasonOf(failure) };
  const byArrival = layout && !isTimed(layout) && source.contents[0]?.arrivals[0]?.offset === 0;
  const own = layout && (byArrival ? 'Time of arrival' : describeLayout(layout));
  const formats = [source.source.carrier, ...(source.description?.formats ?? []), own];
  return {
    tracks,
    status,
    layout: layout && formats.filter(Boolean).join(', then '),
    format: layout?.stamps[0]?.format,
    entries: tracks.reduce((sum, { count }) => sum + count, 0),
    notice:
      source.notice ??
      (layout && !byArrival ? layoutNotice(layout) : undefined) ??
      (status.state === 'ended' ? status.reason : undefined),
    problem:
      status === MISSING
        ? 'no such file or directory'
        : status.state === 'ended'
          ? undefined
          : status.reason,
  };
}
