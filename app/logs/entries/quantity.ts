// Numbers with units, as logs write them.

export const QUANTITY_KINDS = ['duration', 'size', 'plain'] as const;

/** A duration is in milliseconds and a size in bytes. A `plain` number has no unit that is known. */
export interface Quantity {
  kind: (typeof QUANTITY_KINDS)[number];
  amount: number;
}

function table(rows: [names: string, scale: number][]): Map<string, number> {
  return new Map(rows.flatMap(([names, scale]) => names.split(' ').map((name) => [name, scale])));
}

/** In nanoseconds, so that every scale is a whole number. */
const DURATIONS = table([
  ['ns nsec nanos nanoseconds', 1],
  ['us µs μs usec micros microseconds', 1e3],
  ['ms msec msecs millis millisecond milliseconds', 1e6],
  ['s sec secs second seconds', 1e9],
  ['m min mins minute minutes', 60e9],
  ['h hr hrs hour hours', 3600e9],
  ['d day days', 86_400e9],
]);
/** A lone letter counts in 1024s, as it does for ls and the JVM. */
const SIZES = table([
  ['b byte bytes', 1],
  ...['k', 'm', 'g', 't', 'p'].flatMap((letter, at): [string, number][] => [
    [`${letter}b`, 1000 ** (at + 1)],
    [`${letter} ${letter}i ${letter}ib`, 1024 ** (at + 1)],
  ]),
]);

export const UNITS = [...DURATIONS.keys(), ...SIZES.keys()];

const AMOUNT = /^([-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?) ?([a-zµμ%]*)$/i;
/** As Go writes them: `1h2m3.5s`. */
const COMPOUND = /^(?:\d+(?:\.\d+)?[a-zµμ]{1,2} ?){2,}$/;
const NAMED_UNIT = /(?:[_.-]|(?<=[a-z])(?=[A-Z]))([A-Za-z][a-z]+|[A-Z]{2}|s)$/;

export function isUnit(word: string): boolean {
  return DURATIONS.has(word.toLowerCase()) || SIZES.has(word.toLowerCase());
}

/** Multiplying leaves `1.1s` a hair off `1100ms`. */
const tidy = (amount: number) => (Number.isInteger(amount) ? amount : +amount.toPrecision(14));

function inUnit(amount: number, unit: string, expected?: Quantity['kind']): Quantity {
  const [nanos, bytes] = [DURATIONS.get(unit.toLowerCase()), SIZES.get(unit.toLowerCase())];
  // `m` is both minutes and mebibytes.
  if (bytes && (!nanos || unit === 'M' || expected === 'size'))
    return { kind: 'size', amount: tidy(amount * bytes) };
  if (nanos) return { kind: 'duration', amount: tidy((amount * nanos) / 1e6) };
  return { kind: 'plain', amount };
}

/** The unit that a field's name ends in, as in `tookMs` and `size_kb`; or empty. */
export function unitOfName(name: string): string {
  const unit = name === 'bytes' ? name : (NAMED_UNIT.exec(name)?.[1] ?? '');
  // `latency_min` is more often a minimum, and `created_day` a date.
  return isUnit(unit) && !/^(?:min|minute|second|hour|day)$/i.test(unit) ? unit : '';
}

/**
 * Reads `12`, `900µs`, `1m30s` or `1.5 GiB`; undefined for anything else.
 * @param bareUnit The unit of a number that has none.
 */
export function quantityOf(
  text: string,
  bareUnit = '',
  expected?: Quantity['kind'],
): Quantity | undefined {
  const [, amount, unit = ''] = AMOUNT.exec(text) ?? [];
  if (amount !== undefined) {
    if (unit !== '' && unit !== '%' && !isUnit(unit)) return undefined;
    return inUnit(Number(amount), unit || bareUnit, expected);
  }
  if (!COMPOUND.test(text)) return undefined;
  let nanos = 0;
  for (const [, part, partUnit] of text.matchAll(/([\d.]+)([^\d ]+)/g))
    nanos += Number(part) * (DURATIONS.get(partUnit!) ?? NaN);
  return Number.isNaN(nanos) ? undefined : { kind: 'duration', amount: tidy(nanos / 1e6) };
}
