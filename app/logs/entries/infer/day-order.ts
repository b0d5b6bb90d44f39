import type { Place } from '../layout';
import { StampReader } from '../stamps';
import { DAY, yearOf } from '../time/calendar';

export function wallsOf(lines: Buffer[], format: string, place: Place): number[] {
  const reader = new StampReader([{ format, place }], () => 0);
  return lines.map((line) => reader.wallOf(line));
}

/** How far the dates wander, in days. Under a wrong reading, each new day is a leap of a month. */
function wandering(walls: number[]): number {
  const days = walls.map((wall) => Math.floor(wall / DAY));
  return days.reduce((sum, day, at) => sum + Math.abs(day - (days[at - 1] ?? day)), 0);
}

/**
 * The formats that fit the most lines, the likeliest first: the one under which time moves least,
 * then the one whose year is nearest before `modified`, then the most usual.
 */
export function rankFormats(
  formats: string[],
  place: Place,
  lines: Buffer[],
  modified: number,
): string[] {
  if (formats.length === 1) return formats;
  const readings = formats.map((format) => {
    const walls = wallsOf(lines, format, place).filter((wall) => !Number.isNaN(wall));
    const age = format.includes('%y') ? yearOf(modified) - yearOf(walls.at(-1) ?? 0) : 0;
    // 15.03.24 and 240315 have one usual reading, whatever year that makes it.
    const customary = /^%d\.|%y%m%d/.test(format);
    return {
      format,
      fits: walls.length,
      wander: wandering(walls),
      age: age < 0 ? 1000 : customary ? 0 : age,
    };
  });
  const most = Math.max(...readings.map(({ fits }) => fits));
  return readings
    .filter(({ fits }) => fits === most)
    .sort((a, b) => a.wander - b.wander || a.age - b.age)
    .map(({ format }) => format);
}
