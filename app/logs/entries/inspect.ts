import { WHOLE_BYTES } from '../unwrap/file-sample';
import type { PartText } from '../unwrap/part-text';
import { inferLayout, type Sample } from './infer/infer';
import { RECORDS, type Layout } from './layout';
import { isNewestFirst } from './records/direction';
import { StampReader } from './stamps';
import { MINUTE, yearStart } from './time/calendar';
import { originBefore } from './time/clock';
import { parseZone } from './time/zones';

/** What the user may say about a source. */
export interface ReadingOptions {
  /** The zone of stamps that state none; local by default. */
  zone?: string;
  /** The year of the first entry, where stamps have none. */
  year?: number;
  /** The stamp's format in place of the inferred one, or `none`. */
  format?: string;
  /** The layout of the file that this one follows in a rotation. It is kept while it fits. */
  previous?: Layout;
}

/** All that is needed to read a log's entries. */
export interface Reading {
  layout: Layout;
  /** For the clock. */
  origin: number;
  newestFirst?: boolean;
}

export const RECORD_READING: Reading = { layout: RECORDS, origin: 0 };

function layoutOf(sample: Sample, { format, previous }: ReadingOptions): Layout {
  const known = new StampReader(previous?.stamps ?? [], () => 0);
  const stillFits = previous && sample.lines.some((line) => !Number.isNaN(known.wallOf(line)));
  return stillFits ? previous : inferLayout(sample, format);
}

/** Whether a file was so small when it was inspected that it should be again once it has grown. */
export function isProvisional({ layout }: Reading, inspectedBytes: number): boolean {
  return inspectedBytes < (layout.stamps.length > 0 ? 2048 : WHOLE_BYTES);
}

export function sameLayout(a: Reading, b: Reading): boolean {
  return JSON.stringify(a.layout) === JSON.stringify(b.layout);
}

/** Whether its stamps lack a year, so that their times depend on a reading's origin. */
export function needsOrigin({ stamps }: Layout): boolean {
  return stamps.some(({ format }) => !/%[YysKF]/.test(format));
}

export function readingOf(sample: Sample, options: ReadingOptions): Reading {
  const layout = layoutOf(sample, options);
  const zone = parseZone(options.zone);
  const stamps = new StampReader(layout.stamps, zone);
  const dated = layout.stamps.some(({ format }) => /%[de]/.test(format));
  if (!needsOrigin(layout)) return { layout, origin: sample.modified };
  if (options.year !== undefined && dated)
    return { layout, origin: yearStart(options.year) + MINUTE };
  const walls = sample.lines
    .map((line) => stamps.wallOf(line))
    .filter((wall) => !Number.isNaN(wall));
  return { layout, origin: originBefore(sample.modified, walls, zone) };
}

/** Finds out how to read a text. It looks further where its first sample leaves a doubt. */
export async function inspect(
  text: Pick<PartText, 'sample'>,
  options: ReadingOptions,
): Promise<Reading | undefined> {
  const sample = await text.sample();
  if (!sample) return undefined;
  const read = (one: Sample) => {
    const reading = readingOf(one, options);
    return isNewestFirst(one, reading.layout) ? { ...reading, newestFirst: true } : reading;
  };
  const reading = read(sample);
  const { stamps, rivals } = reading.layout;
  const unstamped = stamps.length === 0 && options.format !== 'none';
  const wider =
    unstamped || rivals.length > 0 ? await text.sample(unstamped ? 'stamps' : 'dates') : undefined;
  return wider ? read(wider) : reading;
}
