const TAI64N = /^@?4000000[\da-f]{17}$/i;
const EPOCH = /^(?:\d{10}(?:\d{3}){0,3}(?:\.\d+)?|\d\.\d+e\+?\d+)$/i;
/** The digits after the sixth of a fraction, which follows a separator or a packed time. */
const FINE_DIGITS = /(?:\d\d[:.]\d\d[.,:_]|\d{6}[.,_-]|(?:\d{14}|[T _-]\d{6}))\d{6}(\d{1,3})/;

/** The nanoseconds that a stamp, as it is written, has beyond whole microseconds. */
export function nanosOfStamp(stamp: string): number {
  if (!/\d{7}/.test(stamp)) return 0;
  if (TAI64N.test(stamp)) return parseInt(stamp.slice(-8), 16) % 1000;
  const digits = EPOCH.test(stamp)
    ? stamp.replace(/e.*|\./gi, '').slice(16, 19)
    : (FINE_DIGITS.exec(stamp)?.[1] ?? '');
  return Number(digits.padEnd(3, '0'));
}
