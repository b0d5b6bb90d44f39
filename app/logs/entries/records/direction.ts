import { inferLayout, type Sample } from '../infer/infer';
import { spread } from '../infer/vote';
import type { Layout } from '../layout';
import { StampReader } from '../stamps';
import { MINUTE, MS, NO_ZONE } from '../time/calendar';

/** The share of steps forward that a log may have and still be newest first. */
const STRAY_SHARE = 0.1;
/** So many steps settle it. */
const ENOUGH_STEPS = 32;
const FEW_LINES = 3;

/** Tells from its times whether a log is newest first. */
export class Direction {
  #last = NaN;
  #back = 0;
  #forward = 0;

  /** @param leastSteps One step back is a late line in a plain log, but tells all of an export. */
  constructor(private readonly leastSteps: number) {}

  get settled(): boolean {
    return this.#back >= ENOUGH_STEPS || this.#forward > ENOUGH_STEPS * STRAY_SHARE;
  }

  get newestFirst(): boolean {
    return this.#back >= this.leastSteps && this.#forward <= this.#back * STRAY_SHARE;
  }

  add(time: number): void {
    if (time < this.#last) this.#back++;
    else if (time > this.#last) this.#forward++;
    if (!Number.isNaN(time)) this.#last = time;
  }
}

export const PLAIN_STEPS = 2;

export function isNewestFirst({ lines }: Sample, { stamps }: Layout): boolean {
  const [reader, direction] = [new StampReader(stamps, () => 0), new Direction(PLAIN_STEPS)];
  for (const line of lines) {
    const stamp = reader.read(line, 0, line.length);
    if (stamp) direction.add(instantOf(stamp));
    if (direction.settled && !direction.newestFirst) break;
  }
  return direction.newestFirst;
}

/** The same where the layout is not known. A few lines tell that well enough, and far sooner. */
export function seemsNewestFirst(lines: Buffer[], format: string | undefined): boolean {
  if (lines.length <= PLAIN_STEPS) return false;
  const modified = Date.now() * MS;
  const few = inferLayout({ lines: spread(lines, FEW_LINES), modified }, format);
  const sample = { lines, modified };
  const doubtful = few.stamps.length === 0 || few.rivals.length > 0 || isNewestFirst(sample, few);
  return doubtful && isNewestFirst(sample, inferLayout(sample, format));
}

/** Near enough to compare the stamps of one log. */
export function instantOf({ wall, zone }: { wall: number; zone: number }): number {
  return zone === NO_ZONE ? wall : wall - zone * MINUTE;
}
