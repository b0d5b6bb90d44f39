// Tells the readers of large plain files which parts they need to read, for a span or the last entries.
import { isTimed } from '../../entries/layout';
import type { LogReader } from '../../entries/log-reader';
import type { Stretch } from '../../entries/part-reader';
import type { Selection } from '../../filter/selector';
import { offsetOfLast, probedPlace } from './last-entries';
import { firstPlace, TimeMap, type MappedLog } from './time-map';

/** A smaller file is read whole. */
const LARGE_BYTES = 2 ** 20;
/** Up to this size, the last entries of one of several logs are placed by a map, and not by probes. */
const MAPPED_BYTES = 16 * 2 ** 20;

export interface Wanted extends Selection {
  /** Only so many of the last entries. */
  tail?: number;
  /** Whether their lines' numbers and their times are printed. */
  numbered?: boolean;
}

function mappedLogOf({ inPlace, reading, options }: LogReader): MappedLog | undefined {
  if (!inPlace || !reading || inPlace.size < LARGE_BYTES || options.eachLine) return undefined;
  return { file: inPlace, reading, zone: options.zone };
}

async function stretchesFor(
  reader: LogReader,
  log: MappedLog,
  { terms, since, until, tail, numbered }: Wanted,
  alone: boolean,
): Promise<Stretch[]> {
  if (tail === undefined || since !== undefined || until !== undefined) {
    const { skew = 0 } = reader.options;
    const map = await TimeMap.of(log);
    return map.stretchesOf((since ?? -Infinity) - skew, (until ?? Infinity) - skew);
  }
  // The last line may be unfinished, and then is not printed while the file is followed.
  const offset = await offsetOfLast(log, reader.source.key, terms, tail + 1);
  const first = firstPlace(log);
  let from = offset === first.offset ? first : undefined;
  if (!numbered && (alone || log.file.size > MAPPED_BYTES)) from ??= probedPlace(log, offset);
  return [{ from: from ?? (await TimeMap.of(log)).placeBefore(offset), to: Infinity }];
}

/** The readers must be prepared, and not have read yet. They may still give entries that are not wanted. */
export async function seek(readers: LogReader[], wanted: Wanted): Promise<void> {
  const alone = readers.length === 1;
  // Logs without times are merged by their text, where any earlier line may hold the rest back.
  if (!alone && !readers.some(({ layout }) => layout && isTimed(layout))) return;
  await Promise.all(
    readers.map(async (reader) => {
      const log = mappedLogOf(reader);
      // The reading itself meets a failure again, and reports it.
      const stretches = log && (await stretchesFor(reader, log, wanted, alone).catch(() => []));
      if (stretches) reader.readOnly(stretches);
    }),
  );
}
