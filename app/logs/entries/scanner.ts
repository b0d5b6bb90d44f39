import { LONG_BYTES } from '../unwrap/byte-queue';
import { AlikeLines, UNKNOWN_LEVEL } from './alike';
import { LF } from './bytes';
import { isJsonRecord } from './keys';
import type { Layout } from './layout';
import { levelReader, type LevelReader } from './levels';
import { RECORD_START, RecordNumbers } from './record-text';
import { alikeMemory, loadHaystack, MAX_ALIKE, nextNewline } from './search';
import { StampReader } from './stamps';
import type { ZoneRun } from './time/clock';
import type { StampParser } from './time/stamp-parser';
import type { Zone } from './time/zones';

/** Entries as columns. Each array has room for one more than `count`. */
export interface Entries {
  count: number;
  /** Where each entry starts in its bytes. `starts[count]` is where the last one ends. */
  starts: Uint32Array;
  /** The number of each entry's first line. */
  lines: Uint32Array;
  /** In microseconds; NaN for an entry without a stamp. */
  times: Float64Array;
  levels: Uint8Array;
}

/** What a scan finds. `times` are clock readings yet, and `lines` count from 0 unless they are records'. */
export interface Scan extends Entries {
  zones: ZoneRun[];
  lineCount: number;
}

export interface ScanOptions {
  /** Leaves levels unread, for a caller that has no use for them. */
  skipLevels?: boolean;
  /** Makes every line an entry, stamped or not. */
  eachLine?: boolean;
}

function allocate(capacity: number, old?: Scan): Scan {
  const scan = {
    count: old?.count ?? 0,
    lineCount: old?.lineCount ?? 0,
    zones: old?.zones ?? [],
    starts: new Uint32Array(capacity),
    lines: new Uint32Array(capacity),
    times: new Float64Array(capacity),
    levels: new Uint8Array(capacity),
  };
  for (const column of ['starts', 'lines', 'times', 'levels'] as const) {
    if (old) scan[column].set(old[column]);
  }
  return scan;
}

/** A model that takes fewer lines than this was not worth making, so more are parsed before the next. */
const WORTHWHILE_RUN = 8;
const LONGEST_WAIT = 255;
/** Of a line longer than `LONG_BYTES`, the stamp and level are sought this far. */
const LONG_LINE_REACH = 2 ** 20;

/** Finds where entries start. What it finds does not depend on earlier scans. */
export class Scanner {
  readonly #stamps: StampReader;
  readonly #levelOf: LevelReader | undefined;
  readonly #eachLine: boolean;
  readonly #json: boolean;
  readonly #alike: AlikeLines | undefined;
  readonly #records: RecordNumbers | undefined;
  #scan = allocate(256);
  #wait = 0;

  constructor(layout: Layout, home: Zone, options: ScanOptions = {}) {
    this.#stamps = new StampReader(layout.stamps, home);
    this.#levelOf = options.skipLevels ? undefined : levelReader(layout.level);
    this.#eachLine = options.eachLine === true || layout.stamps.length === 0;
    this.#json = layout.structure === 'json' && !this.#eachLine;
    this.#alike = AlikeLines.for(layout);
    this.#records = layout.structure === 'records' ? new RecordNumbers() : undefined;
  }

  /**
   * Scans the lines that start from `from` and before `to`. Lines before the first entry are left
   * to the caller. The result's arrays are reused by the next scan.
   */
  scan(bytes: Buffer, from = 0, to = bytes.length): Scan {
    if (to - from > LONG_BYTES && !this.#records && bytes.indexOf(LF, from) === to - 1)
      return this.#scanLongLine(bytes, from, to);
    loadHaystack(bytes);
    const stamps = this.#stamps;
    this.#scan.count = this.#scan.lineCount = 0;
    this.#scan.zones = [];
    if (this.#records) return this.#scanRecords(this.#records, bytes, from, to);
    let start = from;
    for (let waited = 0; start < to; waited++) {
      const end = nextNewline(start, bytes.length);
      const stamp = stamps.read(bytes, start, end);
      if (stamp !== undefined || this.#eachLine || (this.#json && isJsonRecord(bytes, start, end)))
        this.#addLine(bytes, start, end, stamp);
      this.#scan.lineCount++;
      const line = start;
      start = end + 1;
      if (waited < this.#wait || stamp === undefined || stamp !== stamps.main) continue;
      waited = 0;
      const before = this.#scan.count;
      if (this.#alike?.learnStamp(bytes, line, stamps.start, stamp)) {
        for (let full = before; this.#scan.count === full; full += MAX_ALIKE)
          start = this.#addAlike(this.#alike, bytes, start, to);
      }
      const worthwhile = this.#scan.count - before >= WORTHWHILE_RUN;
      this.#wait = worthwhile ? 0 : Math.min(this.#wait * 2 + 1, LONGEST_WAIT);
    }
    this.#scan.starts[this.#scan.count] = Math.min(start, bytes.length);
    return this.#scan;
  }

  /** Only its start is looked at, which spares a copy of it all. */
  #scanLongLine(bytes: Buffer, from: number, to: number): Scan {
    const scan = this.scan(bytes.subarray(0, from + LONG_LINE_REACH), from);
    scan.starts[scan.count] = to;
    return scan;
  }

  /** A record states its own line's number, so these count from the file's start. */
  #scanRecords(numbers: RecordNumbers, bytes: Buffer, from: number, to: number): Scan {
    let start = from;
    for (; start < to; start = nextNewline(start, bytes.length) + 1) {
      if (bytes[start] !== RECORD_START) continue;
      const scan = this.#withRoomFor(1);
      const at = scan.count++;
      scan.starts[at] = start;
      scan.times[at] = numbers.first(bytes, start);
      const offset = numbers.next(bytes);
      if (offset !== scan.zones.at(-1)?.offset) scan.zones.push({ from: at, offset });
      scan.levels[at] = numbers.next(bytes);
      scan.lines[at] = numbers.next(bytes);
    }
    this.#scan.starts[this.#scan.count] = Math.min(start, bytes.length);
    return this.#scan;
  }

  #withRoomFor(more: number): Scan {
    const needed = this.#scan.count + more + 1;
    if (needed > this.#scan.starts.length) this.#scan = allocate(needed * 2, this.#scan);
    return this.#scan;
  }

  #addLine(bytes: Buffer, start: number, end: number, stamp: StampParser | undefined): void {
    const scan = this.#withRoomFor(1);
    const at = scan.count++;
    scan.starts[at] = start;
    scan.lines[at] = scan.lineCount;
    // A JSON record without a time takes that of the one before.
    scan.times[at] = stamp?.wall ?? (this.#json && at > 0 ? scan.times[at - 1]! : NaN);
    if (stamp !== undefined && stamp.zone !== scan.zones.at(-1)?.offset)
      scan.zones.push({ from: at, offset: stamp.zone });
    if (this.#levelOf === undefined) return;
    const stampStart = stamp === undefined ? start : this.#stamps.start;
    scan.levels[at] = this.#levelOf(
      bytes,
      start,
      stampStart,
      stamp === undefined ? start : stamp.end,
      end,
    );
  }

  /** Adds the lines from `from` that fit the model, and returns where the next one starts. */
  #addAlike(alike: AlikeLines, bytes: Buffer, from: number, to: number): number {
    const taken = alike.take(from, to, bytes.length, this.#scan.lineCount);
    const found = alikeMemory();
    const scan = this.#withRoomFor(taken);
    const { count } = scan;
    scan.starts.set(found.starts.subarray(0, taken), count);
    scan.times.set(found.times.subarray(0, taken), count);
    scan.lines.set(found.lines.subarray(0, taken), count);
    scan.count += taken;
    scan.lineCount += taken;

    const levelOf = this.#levelOf;
    if (levelOf === undefined) return found.starts[taken]!;
    const levels = found.levels.subarray(0, taken);
    const first = levels.indexOf(UNKNOWN_LEVEL);
    for (let i = first; i >= 0 && i < taken; i++) {
      if (levels[i] !== UNKNOWN_LEVEL) continue;
      const start = found.starts[i]!;
      const model = start + found.shifts[i]!;
      levels[i] = levelOf(
        bytes,
        start,
        model + alike.stampStart,
        model + alike.stampEnd,
        found.starts[i + 1]! - 1,
      );
    }
    if (first >= 0) alike.learnLevel(bytes, found.starts[first]! + alike.stampEnd, levels[first]!);
    scan.levels.set(levels, count);
    return found.starts[taken]!;
  }
}
