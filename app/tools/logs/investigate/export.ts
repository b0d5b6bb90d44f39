import fs from 'node:fs/promises';
import type { ExportFormat } from '../../../contract/logs';
import { Failure } from '../../../platform/errors';
import { writeAtomic } from '../../../platform/files/atomic';
import type { Job } from '../../../platform/service';
import { identityOf } from '../../../logs/source/file/file-part';
import { csvHeader, type Style } from '../../../logs/sink/entry-format';
import type { Timeline } from '../../../logs/sink/index/timeline';
import type { View } from '../../../logs/sink/index/view';
import type { Session } from '../../../logs/sink/index/session';
import { locate } from '../../../logs/sink/index/locate';
import {
  PACKED_WIDTH,
  type Located,
  type PackedEntries,
} from '../../../logs/sink/index/tasks/jobs';
import { MergedView } from '../../../logs/sink/table/merged-view';

/** How many entries, or about how many bytes, are formatted at a time. */
const BATCH_ENTRIES = 5000;
const BATCH_BYTES = 8 * 2 ** 20;
const MAX_COPIED_BYTES = 32 * 2 ** 20;
/** Of a view with tables, whose rows must all be fetched first. */
const MAX_COPIED_ROWS = 10_000;

/** The ids of a range of rows, which stay what they are while the view moves on. */
export function idsOf(view: View, from: number, to: number): Uint32Array {
  return new Uint32Array(to - from).map((_, at) => view.idAt(from + at));
}

/** As many of the entries as make a batch. */
function pack(
  timeline: Timeline,
  ids: Uint32Array,
  styleOf: (source: string) => Style,
): PackedEntries {
  const numbers = new Float64Array(Math.min(ids.length, BATCH_ENTRIES) * PACKED_WIDTH);
  const origins: PackedEntries['origins'] = [];
  const places = new Map<unknown, number>();
  let filled = 0;
  for (let bytes = 0; filled < numbers.length && bytes < BATCH_BYTES; filled += PACKED_WIDTH) {
    const id = ids[filled / PACKED_WIDTH]!;
    const entry = locate(timeline, id);
    if (!entry) throw new Failure('a source changed while it was being written; try again');
    const { fd, offset, length, line, time, level, source, layout } = entry;
    const { origin } = timeline.blockOf(id)!;
    if (!places.has(origin))
      places.set(origin, origins.push({ style: styleOf(source), layout }) - 1);
    numbers.set([fd, offset, length, line, time, level, places.get(origin)!], filled);
    bytes += length;
  }
  return { numbers: numbers.subarray(0, filled), origins };
}

/** The entries as text, in pieces. */
export async function* formatted(
  session: Session,
  ids: Uint32Array,
  styleOf: (source: string) => Style,
  job?: Job,
) {
  const pending: Promise<string>[] = [];
  for (let done = 0; done < ids.length;) {
    job?.signal.throwIfAborted();
    job?.progress({ done, total: ids.length });
    const batch = pack(session.timeline, ids.subarray(done), styleOf);
    done += batch.numbers.length / PACKED_WIDTH;
    const text = session.workers.bulk.run('format', batch);
    // A failure is met where the piece is awaited.
    text.catch(() => undefined);
    if (pending.push(text) > session.workers.bulk.size) yield await pending.shift()!;
  }
  for (const text of pending) yield await text;
}

/** The same for a view with tables, whose entries come in pieces. */
export async function* formattedPieces(
  session: Session,
  pieces: AsyncIterable<Located[]> | Located[][],
  styleOf: (source: string) => Style,
  onPiece?: (count: number) => void,
) {
  const styles = new Map(session.sources.all.map(({ key }) => [key, styleOf(key)]));
  for await (const entries of pieces) {
    yield await session.workers.bulk.run('formatEach', { entries, styles });
    onPiece?.(entries.length);
  }
}

async function selected(session: Session, first: number, last: number, job: Job) {
  const styleOf = (): Style => ({ format: 'text' });
  if (session.tables.order.length === 0) {
    const ids = await session.reading((view) => {
      const rows = [first, last].map((id) => view.rowOf(id) ?? 0);
      return idsOf(view, Math.min(...rows), Math.min(Math.max(...rows) + 1, view.length));
    });
    return { count: ids.length, pieces: formatted(session, ids, styleOf) };
  }
  const view = new MergedView(session, job);
  const seats = await Promise.all([first, last].map((id) => view.seatOf({ kind: 'entry', id })));
  const [from, to] = seats.sort((a, b) => a.index - b.index);
  const count = Math.min(to!.index + 1, view.length) - from!.index;
  if (count > MAX_COPIED_ROWS)
    throw new Failure('More than 10,000 entries are selected. Export the view instead.');
  const { entries } = await view.page(from!, 0, count);
  return { count: entries.length, pieces: formattedPieces(session, [entries], styleOf) };
}

export async function copiedText(session: Session, first: number, last: number, job: Job) {
  const { count, pieces } = await selected(session, first, last, job);
  let text = '';
  for await (const piece of pieces) {
    if ((text += piece).length > MAX_COPIED_BYTES) {
      throw new Failure('More than 32 MiB is selected. Export the view instead.');
    }
  }
  return { text, count };
}

async function refuseOpenSource(session: Session, file: string): Promise<void> {
  const identity = (path: string) =>
    fs.stat(path, { bigint: true }).then(identityOf, () => undefined);
  const target = await identity(file);
  if (
    target &&
    (await Promise.all(session.sources.all.map(({ key }) => identity(key)))).includes(target)
  ) {
    throw new Failure(`${file} is one of the open logs; export to another file`);
  }
}

/** Writes every shown entry to a file, all or nothing. */
export async function exportView(session: Session, file: string, format: ExportFormat, job: Job) {
  await refuseOpenSource(session, file);
  await session.settled(job.signal);
  const problem = session.filterProblem ?? session.tables.problem;
  if (problem) throw new Failure(problem);
  const ids = await session.reading((view) => idsOf(view, 0, view.length));
  const merged = session.tables.order.length > 0 ? new MergedView(session, job) : undefined;
  let count = merged ? 0 : ids.length;
  async function* content() {
    const styleOf = (source: string): Style => ({ format, source });
    if (format === 'csv') yield csvHeader();
    if (!merged) yield* formatted(session, ids, styleOf, job);
    else
      yield* formattedPieces(session, merged.all(), styleOf, (more) =>
        job.progress({ done: (count += more), total: merged.length }),
      );
  }
  await writeAtomic(file, content());
  return { count };
}
