import type { Reading } from '../../entries/inspect';
import { isTimed, type Layout } from '../../entries/layout';
import { Clock } from '../../entries/time/clock';
import { LEAP, straysIn } from '../../entries/time/strays';
import { parseZone } from '../../entries/time/zones';
import type { Content } from './blocks/content';
import type { Chunk, ChunkScan } from './tasks/scan';
import { Block, BLOCK_SIZE, HEADER, STRAY, type Columns, type Origin } from './blocks/block';
import { packTimes, spanOf, timeAt, unpackTimes, type Times } from './blocks/times';

export const CHUNK_BYTES = 1.5 * 2 ** 20;
/** New entries join the last block while it is smaller than this, so following makes few blocks. */
const SMALL_BLOCK = 2048;

/**
 * The index of one content. An entry's merge key is the latest time in the file up to it, which
 * never falls, so a late line keeps its place and its own time.
 */
export class Track implements Origin {
  readonly blocks: Block[] = [];
  readonly layout: Layout;
  /** The lowest key at which entries have changed since the timeline last looked. */
  changedFrom = Infinity;
  readonly #clock: Clock;
  /** How far chunks have been handed out. */
  #offset: number;
  #nextLine: number;
  /** The last line, if it had no end when it was scanned. */
  #unfinished: { offset: number; revision: number } | undefined;
  #arrival = 0;

  /** @param skew Added to every time, in microseconds. */
  constructor(
    readonly sourceKey: string,
    readonly content: Content,
    readonly reading: Reading,
    readonly zone: string | undefined,
    readonly skew: number,
  ) {
    this.layout = reading.layout;
    this.#clock = new Clock(parseZone(zone), reading.origin);
    this.#offset = content.start;
    this.#nextLine = reading.layout.structure === 'records' ? 0 : 1;
  }

  get count(): number {
    const last = this.blocks.at(-1);
    return last ? last.before + last.count : 0;
  }

  /** How many entries it will have, if the rest is like what has been scanned. */
  get expectedCount(): number {
    const { start, size } = this.content;
    const share = (this.#offset - start) / (size - start);
    return share > 0 && share < 1 ? Math.ceil(this.count / share) : this.count;
  }

  get latest(): number {
    return this.blocks.at(-1)?.latest ?? -Infinity;
  }

  get unscannedBytes(): number {
    return Math.max(this.content.size - this.#offset, Number(this.#rescanFrom !== undefined));
  }

  /** Where the unfinished line starts, if the content has changed since it was scanned. */
  get #rescanFrom(): number | undefined {
    return this.#unfinished?.revision === this.content.revision
      ? undefined
      : this.#unfinished?.offset;
  }

  /** The next range to scan. Its result must be absorbed in turn. */
  nextChunk(): Chunk {
    const { fd, start, size, revision } = this.content;
    const again = this.#rescanFrom !== undefined;
    const from = this.#rescanFrom ?? this.#offset;
    if (again) this.#unfinished = undefined;
    const to = (this.#offset = Math.min(from + CHUNK_BYTES, size));
    return { fd, start, size, from, to, revision, again, layout: this.layout, zone: this.zone };
  }

  absorb(chunk: Chunk, scan: ChunkScan): void {
    if (chunk.again) this.#forgetLine(chunk.from);
    const { count, at } = scan;
    const times = isTimed(this.layout) ? this.#instantsOf(scan) : this.#arrivalsOf(scan);
    const span = spanOf(times);
    if (span.to - Math.min(span.from, this.count > 0 ? this.latest : Infinity) > LEAP)
      for (const stray of straysIn(unpackTimes(times), this.latest)) scan.levels[stray]! |= STRAY;

    const firstStart = count > 0 ? at + scan.starts[0]! : chunk.to;
    if (this.count === 0 && firstStart > chunk.start) this.#addHeader(chunk.start);
    this.#endLastEntry(firstStart);
    if (count > 0 && this.count === 1) this.#placeHeader(timeAt(times, 0));
    for (let from = 0; from < count; from += BLOCK_SIZE) {
      this.#append({ ...scan, times }, from, Math.min(from + BLOCK_SIZE, count), at);
    }
    this.#endLastEntry(chunk.to);
    this.#nextLine += scan.lineCount;
    if (scan.unfinished !== undefined)
      this.#unfinished = { offset: scan.unfinished, revision: chunk.revision };
  }

  /** The block and the place in it of the first entry whose key is at least `key`. */
  seek(key: number): { block: number; index: number; position: number } {
    const block = this.blocks.findIndex(({ latest }) => latest >= key);
    const found = this.blocks[block];
    if (!found) return { block: this.blocks.length, index: 0, position: this.count };
    const { base, offsets } = found.keys;
    const index = offsets.findIndex((offset) => base + offset >= key);
    return { block, index, position: found.before + index };
  }

  #instantsOf({ times, zones, count }: ChunkScan): Times {
    const [zone, otherZone] = zones;
    // A record may have no time at all, and those that have none here come first.
    const untimed = this.layout.structure === 'records' || Number.isNaN(timeAt(times, 0));
    if (zone && !otherZone && !untimed) {
      const ends = { first: timeAt(times, 0), last: timeAt(times, count - 1) };
      const shift = this.#clock.commonShift({ ...ends, ...spanOf(times) }, zone.offset);
      if (shift !== undefined) return { ...times, base: times.base + shift + this.skew };
    }
    const values = unpackTimes(times);
    this.#clock.resolve(values, zones, count, this.skew);
    if (!untimed) return packTimes(values);
    const last = this.blocks.at(-1);
    const before = last ? timeAt(last.times, last.count - 1) : -Infinity;
    return packTimes(values.map((time) => (Number.isNaN(time) ? before : time)));
  }

  #arrivalsOf({ starts, count, at }: ChunkScan): Times {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = this.#arrivalAt(at + starts[i]!) + this.skew;
    return packTimes(values);
  }

  #touch(key: number): void {
    this.changedFrom = Math.min(this.changedFrom, key);
  }

  #append(scan: Columns, from: number, to: number, at: number): void {
    const start = at + scan.starts[from]!;
    const first = scan.levels[from]! & STRAY ? -Infinity : timeAt(scan.times, from);
    this.#touch(Math.max(this.latest, first));
    let block = this.blocks.at(-1);
    if (!block || block.count + to - from > SMALL_BLOCK || start - block.base > CHUNK_BYTES) {
      this.blocks.push((block = new Block(this, from === 0 ? at : start, this.count, this.latest)));
    }
    block.append(scan, from, to, at, this.#nextLine);
  }

  #endLastEntry(offset: number): void {
    const block = this.blocks.at(-1);
    if (!block || block.base + block.starts[block.count]! === offset) return;
    block.endAt(offset);
    this.#touch(block.latest);
  }

  #addHeader(start: number): void {
    const [starts, lines] = [new Uint32Array(2), new Uint32Array(1)];
    const times = packTimes(Float64Array.of(-Infinity));
    this.#append({ count: 1, starts, lines, times, levels: Uint8Array.of(HEADER) }, 0, 1, start);
  }

  #placeHeader(time: number): void {
    const block = this.blocks[0]!;
    if (block.levels[0] !== HEADER) return;
    this.#touch(block.latest);
    block.times = packTimes(Float64Array.of(time));
  }

  /** Takes back the unfinished line that starts here, to read it whole. */
  #forgetLine(offset: number): void {
    this.#nextLine--;
    const block = this.blocks.at(-1);
    if (!block || block.base + block.starts[block.count - 1]! !== offset) return;
    this.#touch(block.latest);
    block.dropLast();
    if (block.count === 0) this.blocks.pop();
  }

  #arrivalAt(offset: number): number {
    const { arrivals } = this.content;
    while ((arrivals[this.#arrival + 1]?.offset ?? Infinity) <= offset) this.#arrival++;
    const arrival = arrivals[this.#arrival];
    return arrival && arrival.offset <= offset ? arrival.time : -Infinity;
  }
}
