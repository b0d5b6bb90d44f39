// Entries are merged by the latest time in their file so far. One stamp far in the future would
// hold all that follows it back until then, so such a stamp does not count as the latest.
import { DAY, MS } from './calendar';

/** How far a stamp must leap ahead to be in doubt. Programs that differ in zone stay within it. */
export const LEAP = DAY;
/** How many of the following stamps settle it. */
export const WITNESSES = 8;

/**
 * Whether the time at `index`, more than `LEAP` after `latest`, is a stray: most of the next ones
 * go back again. Where there are none yet, it is one if it leaps from the past into the future.
 */
export function isStray(
  times: Float64Array,
  index: number,
  known: number,
  latest: number,
): boolean {
  const time = times[index]!;
  const end = Math.min(index + 1 + WITNESSES, known);
  if (end === index + 1) {
    const future = Date.now() * MS + LEAP;
    return time > future && latest > -Infinity && latest <= future;
  }
  let back = 0;
  for (let at = index + 1; at < end; at++) if (times[at]! < time - LEAP) back++;
  return back * 2 > end - index - 1;
}

/** The places of the strays among times that follow `latest`. */
export function straysIn(times: Float64Array, latest: number): number[] {
  const strays: number[] = [];
  for (let at = 0, key = latest; at < times.length; at++) {
    const time = times[at]!;
    if (time - key > LEAP && isStray(times, at, times.length, key)) strays.push(at);
    else if (time > key) key = time;
  }
  return strays;
}
