const SECOND = /\d{4}-\d\d-\d\d[Tt]\d\d:\d\d:\d\d/y;
const OFFSET = /([+-])([01]\d|2[0-3]):([0-5]\d)/y;
const MINUTE_LENGTH = '2024-03-05T10:00:'.length;
const [DOT, ZERO, LOWER_Z] = [46, 48, 122];

/** Containers stamp many lines in one minute, so the last one is remembered. */
let known = { minute: '?', time: NaN };

/** The digit at a place, or a number outside 0 to 9. */
const digitAt = (text: string, at: number) => ((text.charCodeAt(at) || 0) - ZERO) >>> 0;

/** The RFC 3339 stamp at a place in a text: microseconds, the nanoseconds beyond, and its end. */
export function readRfc3339(text: string, at = 0) {
  let end = at + MINUTE_LENGTH;
  const minute = text.slice(at, end);
  if (minute !== known.minute) {
    SECOND.lastIndex = at;
    if (!SECOND.test(text)) return undefined;
    known = { minute, time: Date.parse(`${minute.toUpperCase()}00Z`) * 1000 };
  }
  const tens = digitAt(text, end);
  const ones = digitAt(text, end + 1);
  if (tens > 5 || ones > 9 || Number.isNaN(known.time)) return undefined;
  end += 2;
  let nanos = 0;
  if (text.charCodeAt(end) === DOT && digitAt(text, end + 1) <= 9) {
    for (let unit = 1e8, digit; (digit = digitAt(text, ++end)) <= 9; unit = (unit / 10) | 0)
      nanos += digit * unit;
  }
  const time = known.time + (tens * 10 + ones) * 1e6 + ((nanos / 1000) | 0);
  if ((text.charCodeAt(end) | 32) === LOWER_Z) return { time, nanos: nanos % 1000, end: end + 1 };
  OFFSET.lastIndex = end;
  const [, sign, hours, minutes] = OFFSET.exec(text) ?? [];
  if (!sign) return undefined;
  const offset = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -60e6 : 60e6);
  return { time: time - offset, nanos: nanos % 1000, end: OFFSET.lastIndex };
}
