// A log may have any time anywhere, so only reading all of it tells where a span's entries are. That
// is done once: the map has the earliest and the latest time of each section, and is kept.
import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Place } from '../../entries/entry-reader';
import { needsOrigin, type Reading } from '../../entries/inspect';
import { isTimed } from '../../entries/layout';
import type { Stretch } from '../../entries/part-reader';
import { Scanner } from '../../entries/scanner';
import { DAY } from '../../entries/time/calendar';
import { Clock } from '../../entries/time/clock';
import { LEAP, straysIn } from '../../entries/time/strays';
import { parseZone, zoneSignature } from '../../entries/time/zones';
import { FileEntries, type FileInPlace } from '../in-place/file-entries';
import { KeptIndex } from '../kept/kept-index';

/** The numbers of a section: the span of its times, and the place after it. */
const [EARLIEST, NEWEST, OFFSET, LINE, LATEST, WALL, TIME, WIDTH] = [0, 1, 2, 3, 4, 5, 6, 7];
const SECTIONS_A_FRAME = 512;

export interface MappedLog {
  file: FileInPlace;
  reading: Reading;
  zone?: string;
}

export function firstPlace({ file, reading }: MappedLog): Place {
  const clock = { wall: reading.origin, time: -Infinity };
  return { offset: file.start, line: 1, latest: -Infinity, clock };
}

function placeAfter(sections: Float64Array, row: number): Place {
  const at = (column: number) => sections[row + column]!;
  const clock = { wall: at(WALL), time: at(TIME) };
  return { offset: at(OFFSET), line: at(LINE), latest: at(LATEST), clock };
}

/** The earliest and the latest of these times and one more, which are reversed if all are NaN. */
function spanOf(times: Float64Array, more: number): [number, number] {
  let [earliest, newest] = Number.isFinite(more) ? [more, more] : [Infinity, -Infinity];
  for (let i = 0; i < times.length; i++) {
    const time = times[i]!;
    if (time < earliest) earliest = time;
    if (time > newest) newest = time;
  }
  return [earliest, newest];
}

/** The sections from a place on. The file's last entries are left out, since they may yet grow. */
function* scanSections({ file, reading, zone }: MappedLog, from: Place): Generator<number[]> {
  const { layout, origin } = reading;
  const entries = new FileEntries(file, layout);
  const scanner = new Scanner(layout, parseZone(zone), { skipLevels: true });
  const clock = new Clock(parseZone(zone), origin);
  clock.state = from.clock;
  for (let { offset, line, latest } = from; ;) {
    const bytes = entries.read(offset, file.size);
    offset += bytes.length;
    if (bytes.length === 0 || offset >= file.size) return;
    const scan = scanner.scan(bytes);
    const times = scan.times.subarray(0, scan.count);
    // A JSON record without a time takes that of the one before.
    const carried = Number.isNaN(times[0]) ? clock.state.time : NaN;
    clock.resolve(times, scan.zones, scan.count, 0);
    const [earliest, newest] = spanOf(times, carried);
    const strays = newest - latest > LEAP ? straysIn(times, latest) : [];
    for (const stray of strays) times[stray] = NaN;
    latest = Math.max(latest, strays.length > 0 ? spanOf(times, NaN)[1] : newest);
    line += scan.lineCount;
    const { wall, time } = clock.state;
    // A header belongs with the first entry that has a time.
    if (time > -Infinity || !isTimed(layout))
      yield [earliest, newest, offset, line, latest, wall, time];
  }
}

/** Its times are the log's own, without a skew. */
export class TimeMap {
  private constructor(
    private readonly first: Place,
    private readonly sections: Float64Array,
  ) {}

  static async of(log: MappedLog): Promise<TimeMap> {
    const { layout, origin } = log.reading;
    const day = needsOrigin(layout) && Math.floor(origin / DAY);
    const kept = await KeptIndex.open(log.file, ['times', layout, day, zoneSignature(log.zone)]);
    const frames: Uint8Array[] = [];
    for await (const frame of kept.frames()) frames.push(Buffer.from(frame));
    const joined = () => new Float64Array(new Uint8Array(Buffer.concat(frames)).buffer);

    const [first, known] = [firstPlace(log), joined()];
    const from = known.length > 0 ? placeAfter(known, known.length - WIDTH) : first;
    const fresh: number[] = [];
    const addFrame = () => {
      frames.push(new Uint8Array(Float64Array.from(fresh.splice(0)).buffer));
      kept.add(frames.at(-1)!);
    };
    for (const section of scanSections(log, from)) {
      if (fresh.push(...section) < SECTIONS_A_FRAME * WIDTH) continue;
      addFrame();
      // So that Ctrl+C is heard.
      await yieldTurn();
    }
    if (fresh.length > 0) addFrame();
    await kept.finish();
    return new TimeMap(first, joined());
  }

  /** The last known place that is not after an offset. */
  placeBefore(offset: number): Place {
    let row = this.sections.length - WIDTH;
    while (row >= 0 && this.sections[row + OFFSET]! > offset) row -= WIDTH;
    return this.#placeOf(row + WIDTH);
  }

  /** The stretches that hold every entry of a span. The last is the file's end, which is not mapped. */
  stretchesOf(since: number, until: number): Stretch[] {
    const { sections } = this;
    const stretches: Stretch[] = [];
    let open: Stretch | undefined;
    for (let row = 0; row <= sections.length; row += WIDTH) {
      if (sections[row + NEWEST]! < since || sections[row + EARLIEST]! > until) {
        open = undefined;
        continue;
      }
      if (!open) stretches.push((open = { from: this.#placeOf(row), to: 0 }));
      open.to = sections[row + OFFSET] ?? Infinity;
    }
    return stretches;
  }

  #placeOf(row: number): Place {
    return row === 0 ? this.first : placeAfter(this.sections, row - WIDTH);
  }
}
