const STAMP = /(\d{4}-\d\d-\d\d[Tt]\d\d:\d\d:\d\d)(?:\.(\d{1,9})\d*)?([Zz]|[+-]\d\d:\d\d)/y;

/** Containers stamp many lines in one second, so the last one is remembered. */
let known = { second: '', zone: '', time: NaN };

/** The RFC 3339 stamp at a place in a text: microseconds, the nanoseconds beyond, and its end. */
export function readRfc3339(text: string, at = 0) {
  STAMP.lastIndex = at;
  const [, second, fraction = '', zone] = STAMP.exec(text) ?? [];
  if (second === undefined || zone === undefined) return undefined;
  if (second !== known.second || zone !== known.zone)
    known = { second, zone, time: Date.parse((second + zone).toUpperCase()) * 1000 };
  if (Number.isNaN(known.time)) return undefined;
  const nanos = Number(fraction) * 10 ** (9 - fraction.length);
  return { time: known.time + Math.floor(nanos / 1000), nanos: nanos % 1000, end: STAMP.lastIndex };
}
