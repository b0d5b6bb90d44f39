import { splitLines } from '../../unwrap/file-sample';
import { readingOf, type ReadingOptions } from '../inspect';
import type { Layout } from '../layout';
import { levelReader, type LevelReader } from '../levels';
import { StampReader } from '../stamps';
import { Clock } from '../time/clock';
import { parseZone } from '../time/zones';

/** The layout is found again each time the lines seen have doubled, up to this many. */
const SAMPLE_LINES = 256;
/** A stamp or a level further into a line than this is not found. */
const REACH = 64 * 1024;

const scratch = Buffer.allocUnsafe(REACH + 1);

const inCharacters = (at: number) => scratch.toString('utf8', 0, at).length;

/** What a line says of itself. It is valid until the next line is read. */
export interface LineFacts {
  /** With its year and date filled in; NaN if it has no stamp. */
  wall: number;
  zone: number;
  /** Where its stamp is, in characters. */
  stamp: [from: number, to: number] | undefined;
  level: number;
}

/** The layout of the lines that one writer puts into records, learned as they come. */
export class WriterLayout {
  layout: Layout | undefined;
  #sample: string[] = [];
  #learnedFrom = 0;
  #readers: { stamps: StampReader; levelOf: LevelReader; clock: Clock } | undefined;

  constructor(private readonly options: ReadingOptions) {}

  /** Whether more lines could change its layout. */
  get learning(): boolean {
    return this.#learnedFrom < SAMPLE_LINES;
  }

  /** Shows it lines that are about to be read. `modified` is when they were written at the latest. */
  learn(texts: string[], modified: number): void {
    this.#sample.push(...texts.slice(0, SAMPLE_LINES - this.#sample.length));
    const { length } = this.#sample;
    const due = length <= 16 || length >= Math.min(2 * this.#learnedFrom, SAMPLE_LINES);
    if (!due || length === this.#learnedFrom) return;
    this.#learnedFrom = length;
    const lines = this.#sample.flatMap((text) => splitLines(Buffer.from(text.slice(0, REACH)), 1));
    const { layout, origin } = readingOf({ lines, modified }, this.options);
    if (!this.learning) this.#sample = [];
    if (JSON.stringify(layout) === JSON.stringify(this.layout)) return;
    const zone = parseZone(this.options.zone);
    this.layout = layout;
    const stamps = new StampReader(layout.stamps, zone);
    this.#readers = { stamps, levelOf: levelReader(layout.level), clock: new Clock(zone, origin) };
  }

  read(text: string): LineFacts {
    const { stamps, levelOf, clock } = this.#readers!;
    const lineEnd = text.indexOf('\n');
    const line = lineEnd < 0 ? text : text.slice(0, lineEnd);
    const end = scratch.write(line, 0, REACH);
    scratch[end] = 10;
    const stamp = stamps.read(scratch, 0, end);
    const level = levelOf(scratch, 0, stamp ? stamps.start : 0, stamp?.end ?? 0, end);
    if (!stamp) return { wall: NaN, zone: 0, stamp: undefined, level };
    const ascii = end === line.length;
    return {
      wall: clock.complete(stamp.wall),
      zone: stamp.zone,
      stamp: ascii
        ? [stamps.start, stamp.end]
        : [inCharacters(stamps.start), inCharacters(stamp.end)],
      level,
    };
  }
}
