import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Place } from '../../entries/entry-reader';
import { Scanner } from '../../entries/scanner';
import { HOUR, MINUTE, MS, NO_ZONE } from '../../entries/time/calendar';
import { Clock } from '../../entries/time/clock';
import { parseZone } from '../../entries/time/zones';
import type { Term } from '../../filter/terms';
import { countRange } from '../count/count-range';
import { FileEntries } from '../in-place/file-entries';
import type { MappedLog } from './time-map';

/** The file is searched backwards, in ranges that grow from the first length to the last. */
const RANGE_BYTES = { first: 2 ** 14, last: 2 ** 23 };
const PROBES = 24;
const PROBE_BYTES = 512;
/** A log whose probes step back by more than this is not in order. */
const LATE_LINE = MINUTE;

/** An offset after which at least so many entries pass; the file's start if there are fewer. */
export async function offsetOfLast(
  log: MappedLog,
  path: string,
  terms: Term[],
  wanted: number,
): Promise<number> {
  const { file, reading } = log;
  let [from, found] = [file.size, 0];
  for (let bytes = RANGE_BYTES.first; found < wanted && from > file.start;) {
    const to = from;
    from = Math.max(to - bytes, file.start);
    found += countRange({ ...file, path, from, to, layout: reading.layout, terms });
    bytes = Math.min(bytes * 2, RANGE_BYTES.last);
    // So that Ctrl+C is heard.
    await yieldTurn();
  }
  return Number.isNaN(found) ? file.start : from;
}

/**
 * A place somewhat before an offset, from a few entries on the way there. Its line is not known.
 * Nothing, unless they are in order and tell the time there beyond doubt.
 */
export function probedPlace({ file, reading, zone }: MappedLog, offset: number): Place | undefined {
  const { layout, origin } = reading;
  // Without dates, the days between two probes cannot be counted.
  if (layout.stamps.some(({ format }) => !/%[dejFsK]/.test(format))) return undefined;
  const home = parseZone(zone);
  const entries = new FileEntries(file, layout);
  const scanner = new Scanner(layout, home, { skipLevels: true });
  const clock = new Clock(home, origin);
  // A late entry is merged by the time of those just before it, so these are read too.
  const length = Math.max(offset - RANGE_BYTES.first - file.start, 0);
  let [at, latest] = [file.start, -Infinity];
  for (let probe = 0; probe <= PROBES; probe++) {
    at = entries.startFrom(file.start + Math.floor((length * probe) / PROBES));
    const { count, times, zones } = scanner.scan(entries.read(at, file.size, PROBE_BYTES), 0, 1);
    if (count === 0 || Number.isNaN(times[0])) continue;
    const time = clock.instant(times[0]!, zones[0]!.offset);
    if (time < latest - LATE_LINE) return undefined;
    if (probe < PROBES) latest = Math.max(latest, time);
    // Which of a repeated hour is meant depends on the lines before.
    const shifts = () => home((time - 3 * HOUR) / MS) !== home((time + 3 * HOUR) / MS);
    if (probe === PROBES && zones[0]!.offset === NO_ZONE && shifts()) return undefined;
  }
  return { offset: at, line: 1, latest, clock: clock.state };
}
