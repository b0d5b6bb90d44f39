import { reasonOf } from '../../platform/errors';
import { describeLayout, layoutNotice } from '../../logs/entries/layout';
import type { Session } from '../../logs/sink/index/session';
import type { Source } from '../../logs/sink/index/blocks/content';

/** How a source is being read, and what its user should know. */
export function statusOf(session: Session, source: Source) {
  const tracks = session.timeline.tracks.filter(({ sourceKey }) => sourceKey === source.key);
  const layout = (tracks.find((track) => track.layout.stamps.length > 0) ?? tracks[0])?.layout;
  const failure = source.contents
    .map((content) => session.indexer.failures.get(content))
    .find(Boolean);
  const byArrival = layout?.stamps.length === 0 && source.contents[0]?.arrivals[0]?.offset === 0;
  return {
    tracks,
    layout: layout && (byArrival ? 'Time of arrival' : describeLayout(layout)),
    format: layout?.stamps[0]?.format,
    entries: tracks.reduce((sum, { count }) => sum + count, 0),
    notice: source.notice ?? (layout && !byArrival ? layoutNotice(layout) : undefined),
    problem: source.problem ?? (failure === undefined ? undefined : reasonOf(failure)),
  };
}
