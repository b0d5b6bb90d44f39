import { UsageError } from '../../../platform/errors';

/** The steps of a compiled format. A value below 256 is a byte that must be there. */
export const YEAR = 256;
export const SHORT_YEAR = 257;
export const MONTH = 258;
export const MONTH_NAME = 259;
export const DAY_OF_MONTH = 260;
export const WEEKDAY = 261;
export const HOURS = 262;
const MINUTES = 263;
export const SECONDS = 264;
/** Followed by its separator, or by 0 for none. */
export const FRACTION = 265;
/** Followed by its separator. Milliseconds as a number, so that `:7` is 0.007. */
export const MILLIS = 266;
export const HALF_DAY = 267;
export const ZONE = 268;
export const BLANKS = 269;
export const EPOCH = 270;
export const TAI64N = 271;
export const DAY_OF_YEAR = 272;

// prettier-ignore
const DIRECTIVES: Record<string, number> = {
  Y: YEAR, y: SHORT_YEAR, m: MONTH, b: MONTH_NAME, B: MONTH_NAME, d: DAY_OF_MONTH, e: DAY_OF_MONTH,
  a: WEEKDAY, A: WEEKDAY, H: HOURS, I: HOURS, M: MINUTES, S: SECONDS, p: HALF_DAY,
  z: ZONE, Z: ZONE, s: EPOCH, K: TAI64N, j: DAY_OF_YEAR, '%': 37,
};

/** A fraction or zone with what leads to it, a directive, blanks (or the T of ISO), a character. */
const TOKEN = /([.,:_ -]?)%([fL])| *%[zZ]|%(.?)|(\s+|T(?=%H))|./gsu;

function stepsOf([token, separator, fraction, directive, blanks]: RegExpMatchArray): number[] {
  if (fraction) return [fraction === 'f' ? FRACTION : MILLIS, separator?.charCodeAt(0) || 0];
  if (blanks) return [BLANKS];
  if (/%[zZ]$/.test(token)) return [ZONE];
  if (directive === undefined) return [...Buffer.from(token)];
  const step = DIRECTIVES[directive];
  if (step === undefined) throw new UsageError(`the time format has an unknown part "${token}"`);
  return [step];
}

/** Compiles a format in the notation of strptime. `%s` is an epoch in any unit, `%K` is TAI64N. */
export function compileFormat(format: string): Uint16Array {
  const spelled = format.replaceAll('%F', '%Y-%m-%d').replaceAll('%T', '%H:%M:%S');
  const steps = [...spelled.matchAll(TOKEN)].flatMap(stepsOf);
  if (![MINUTES, DAY_OF_MONTH, EPOCH, TAI64N].some((step) => steps.includes(step))) {
    throw new UsageError(`the time format "${format}" has no time in it; try %Y-%m-%d %H:%M:%S`);
  }
  return Uint16Array.from(steps);
}
