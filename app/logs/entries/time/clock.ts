import {
  DAY,
  HOUR,
  isLeap,
  MINUTE,
  MS,
  NO_DATE,
  NO_YEAR,
  NO_ZONE,
  yearOf,
  yearStart,
} from './calendar';
import type { Zone } from './zones';

const YEARLESS_START = yearStart(NO_YEAR);
const YEARLESS_END = yearStart(NO_YEAR + 1);
const YEARLESS_MARCH = YEARLESS_START + 60 * DAY;
const DATELESS_START = yearStart(NO_DATE);

/** A step back of more than this is New Year. */
const NEW_YEAR_STEP = 183 * DAY;
/** A step forward of more than this is a late line from before New Year. */
const OLD_YEAR_STEP = 358 * DAY;
/** In the repeated hour, a step back of more than this is the clock being set back. */
const LATE_LINE = MINUTE;
/** A file may be stamped in a zone ahead of the one that it is read in. */
const FUTURE_SLACK = 2 * DAY;

/** The offset that stamps state, in minutes or NO_ZONE, from one entry until the next run. */
export interface ZoneRun {
  from: number;
  offset: number;
}

/** All that a clock remembers: the last reading with its year and date, and that as an instant. */
export interface ClockState {
  wall: number;
  /** -Infinity before the first stamp, when `wall` is the origin. */
  time: number;
}

/** Adds `step` to times for as long as they lie in `low`..`high`. Returns where that ends. */
function shift(
  times: Float64Array,
  from: number,
  to: number,
  low: number,
  high: number,
  step: number,
): number {
  let at = from;
  for (; at < to && times[at]! >= low && times[at]! < high; at++) times[at]! += step;
  return at;
}

/** Turns one file's stamps into instants. It must see them in the file's order. */
export class Clock {
  #previousWall: number;
  #previous = -Infinity;
  #started = false;
  /** The year of the previous stamp: its span, and what it adds to a yearless one. */
  #year = { start: 0, end: 0, shift: 0, leap: true, number: 0 };
  /** A span of clock readings in which the zone's offset does not change. */
  #steady = { from: 0, to: 0, offset: 0 };
  readonly #offsetsByDay = new Map<number, number>();

  /** @param origin A reading in the year (or on the day) of the first stamp, if that has none. */
  constructor(
    readonly zone: Zone,
    origin: number,
  ) {
    this.#previousWall = origin;
  }

  get state(): ClockState {
    return { wall: this.#previousWall, time: this.#previous };
  }

  set state({ wall, time }: ClockState) {
    [this.#previousWall, this.#previous, this.#started] = [wall, time, time > -Infinity];
  }

  /** The reading with its year or date filled in. */
  complete(wall: number): number {
    let whole = wall;
    if (wall < YEARLESS_START) whole = this.#withDate(wall);
    else if (wall < YEARLESS_END) whole = this.#withYear(wall);
    this.#started = true;
    return (this.#previousWall = whole);
  }

  /** The instant of a reading. `offset` is the stamp's own, in minutes, or NO_ZONE. */
  instant(wall: number, offset: number): number {
    const whole = this.complete(wall);
    return (this.#previous = offset === NO_ZONE ? this.#inZone(whole) : whole - offset * MINUTE);
  }

  /** Turns readings into instants in place, adding `skew`. NaN stays NaN. */
  resolve(times: Float64Array, zones: ZoneRun[], count: number, skew: number): void {
    for (const [run, { from, offset }] of zones.entries()) {
      const to = zones[run + 1]?.from ?? count;
      for (let i = from; i < to;) {
        const wall = times[i]!;
        if (!Number.isNaN(wall)) times[i] = this.instant(wall, offset) + skew;
        i++;
        if (wall >= YEARLESS_END) i = this.#shiftAlike(times, i, to, offset, skew);
      }
    }
  }

  /**
   * In place of `resolve`: what turns every reading of a run into its instant, if that is the same
   * for all. The run's readings lie in `from`..`to`, and state one offset.
   */
  commonShift(
    { first, last, from, to }: Record<'first' | 'last' | 'from' | 'to', number>,
    offset: number,
  ): number | undefined {
    // Within a day, a missing year or date is filled in alike, unless half of it passes.
    if (Math.floor(from / DAY) !== Math.floor(to / DAY) || to - from > 12 * HOUR) return undefined;
    const shift = this.instant(first, offset) - first;
    const filled = this.#previousWall - first;
    const steady = from + filled >= this.#steady.from && to + filled < this.#steady.to;
    if (offset === NO_ZONE && !steady) return undefined;
    this.instant(last, offset);
    return shift;
  }

  /** Moves the next whole readings that have the same offset at once. Returns where they end. */
  #shiftAlike(times: Float64Array, from: number, to: number, zone: number, skew: number): number {
    const own = zone !== NO_ZONE;
    const offset = own ? zone * MINUTE : this.#steady.offset;
    const lowest = own ? YEARLESS_END : Math.max(this.#steady.from, YEARLESS_END);
    const end = shift(times, from, to, lowest, own ? Infinity : this.#steady.to, skew - offset);
    if (end > from) {
      this.#previous = times[end - 1]! - skew;
      this.#previousWall = this.#previous + offset;
    }
    return end;
  }

  #withDate(wall: number): number {
    const previous = this.#previousWall;
    const sameDay = Math.floor(previous / DAY) * DAY + wall - DATELESS_START;
    if (!this.#started) return sameDay;
    if (sameDay < previous - 12 * HOUR) return sameDay + DAY;
    return sameDay > previous + 23 * HOUR ? sameDay - DAY : sameDay;
  }

  #withYear(wall: number): number {
    const previous = this.#previousWall;
    if (previous < this.#year.start || previous >= this.#year.end) this.#enter(yearOf(previous));
    const step = this.#inYear(wall) - previous;
    if (this.#started && step < -NEW_YEAR_STEP) this.#enter(this.#year.number + 1);
    else if (this.#started && step > OLD_YEAR_STEP) this.#enter(this.#year.number - 1);
    return this.#inYear(wall);
  }

  #enter(number: number): void {
    const [start, end] = [yearStart(number), yearStart(number + 1)];
    this.#year = { number, start, end, shift: start - YEARLESS_START, leap: isLeap(number) };
  }

  #inYear(wall: number): number {
    const { shift, leap } = this.#year;
    return wall + shift - (!leap && wall >= YEARLESS_MARCH ? DAY : 0);
  }

  #offsetOnDay(day: number): number {
    let offset = this.#offsetsByDay.get(day);
    if (offset === undefined) {
      this.#offsetsByDay.set(day, (offset = this.zone((day * DAY) / MS) * MINUTE));
    }
    return offset;
  }

  #inZone(wall: number): number {
    const steady = this.#steady;
    if (wall >= steady.from && wall < steady.to) return wall - steady.offset;
    const day = Math.floor(wall / DAY);
    const [before, after] = [this.#offsetOnDay(day - 1), this.#offsetOnDay(day + 2)];
    if (before === after) {
      this.#steady = { from: day * DAY, to: (day + 1) * DAY, offset: before };
      return wall - before;
    }
    const fits = (offset: number) =>
      this.zone(Math.floor((wall - offset) / MS)) * MINUTE === offset;
    const [fitsBefore, fitsAfter] = [fits(before), fits(after)];
    if (fitsBefore && fitsAfter) {
      return wall - before < this.#previous - LATE_LINE ? wall - after : wall - before;
    }
    const from = Math.floor(wall / MINUTE) * MINUTE;
    this.#steady = { from, to: from + MINUTE, offset: fitsAfter ? after : before };
    return wall - this.#steady.offset;
  }
}

/**
 * A clock's origin for a file: the latest one under which its last stamp is not after its
 * modification time. `walls` are readings from all over the file, in its order.
 */
export function originBefore(modified: number, walls: number[], zone: Zone): number {
  const now = modified + zone(modified / MS) * MINUTE;
  const dateless = walls.every((wall) => wall < YEARLESS_START);
  const hasLeapDay = walls.some((wall) => wall >= YEARLESS_MARCH - DAY && wall < YEARLESS_MARCH);
  const fits = (origin: number) => {
    const clock = new Clock(zone, origin);
    const whole = walls.map((wall) => clock.complete(wall));
    if (hasLeapDay && !whole.some((wall) => isLeap(yearOf(wall)))) return false;
    return (whole.at(-1) ?? 0) <= now + (dateless ? HOUR : FUTURE_SLACK);
  };
  const candidates = Array.from({ length: 40 }, (_, back) =>
    dateless ? now - back * DAY : yearStart(yearOf(now + FUTURE_SLACK) - back),
  );
  return candidates.find(fits) ?? now;
}
