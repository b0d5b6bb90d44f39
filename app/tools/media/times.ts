import { UsageError } from '../../platform/errors';
import { parseDuration } from '../../platform/text/duration';

/** Reads `[[h:]m:]s[.ms]` or `1h10m` as seconds; undefined for anything else. */
export function readTime(text: string): number | undefined {
  if (/^(\d+:){1,2}\d+(\.\d+)?$/.test(text.trim())) {
    return text.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  }
  const ms = parseDuration(text);
  return ms === undefined ? undefined : ms / 1000;
}

/** Like `readTime`, for an option that may be left out. `what` names it in the error. */
export function optionalTime(text: string | undefined, what: string): number | undefined {
  if (!text?.trim()) return undefined;
  const seconds = readTime(text);
  if (seconds !== undefined) return seconds;
  throw new UsageError(`the ${what} "${text}" is not a time; try 90, 1:30 or 1h10m`);
}

/** "0:07", "12:30", "1:02:03". */
export function clock(seconds: number): string {
  const whole = Math.round(seconds);
  const two = (part: number) => String(part % 60).padStart(2, '0');
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60)];
  return hours > 0 ? `${hours}:${two(minutes)}:${two(whole)}` : `${minutes}:${two(whole)}`;
}
