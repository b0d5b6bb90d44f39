import { readIntoSync } from '../../platform/files/read';
import { detectTextFormat, LineDecoder, lineEndOf, type TextFormat } from '../unwrap/line-decoder';
import { inferLayout, type Sample } from './infer/infer';
import type { Layout } from './layout';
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
}

/** A file up to this size is sampled whole; a larger one at its start, its end and in between. */
const WHOLE_BYTES = 512 * 1024;
const HEAD_BYTES = 64 * 1024;
const PROBES = 24;
const PROBE_BYTES = 2048;
/** Of a large file, these lines are enough at the first try; each costs start-up time. */
const HEAD_LINES = 200;
const PROBE_LINES = 3;

export function splitLines(bytes: Buffer, most = Infinity): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0, end; start < bytes.length && lines.length < most; start = end + 1) {
    end = bytes.indexOf(10, start);
    if (end < 0) end = bytes.length;
    lines.push(bytes.subarray(start, end));
  }
  return lines;
}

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

export function readingOf(sample: Sample, options: ReadingOptions): Reading {
  const layout = layoutOf(sample, options);
  const zone = parseZone(options.zone);
  const stamps = new StampReader(layout.stamps, zone);
  const whole = layout.stamps.every(({ format }) => /%[YysKF]/.test(format));
  const dated = layout.stamps.some(({ format }) => /%[de]/.test(format));
  if (whole) return { layout, origin: sample.modified };
  if (options.year !== undefined && dated)
    return { layout, origin: yearStart(options.year) + MINUTE };
  const walls = sample.lines
    .map((line) => stamps.wallOf(line))
    .filter((wall) => !Number.isNaN(wall));
  return { layout, origin: originBefore(sample.modified, walls, zone) };
}

/** A sample is many small reads, and each costs less than a trip to the thread pool would. */
function readAt(fd: number, position: number, length: number): Buffer {
  return readIntoSync(fd, position, Buffer.allocUnsafe(length));
}

/** Where a file's content starts. Truncating a log under its writer leaves a hole of NULs first. */
function skipHole(fd: number, size: number): number {
  if (readAt(fd, 0, 1)[0] !== 0) return 0;
  const zeros = Buffer.alloc(HEAD_BYTES);
  for (let at = 0; at < size; at += HEAD_BYTES) {
    const bytes = readAt(fd, at, HEAD_BYTES);
    if (bytes.equals(zeros.subarray(0, bytes.length))) continue;
    const hole = at + bytes.findIndex((byte) => byte !== 0);
    // A few NULs are the start of UTF-16 or UTF-32.
    return hole < 4 ? 0 : hole;
  }
  return 0;
}

/** The pieces of a file's sample, and all of them end to end. */
function readPieces(fd: number, start: number, size: number, headBytes: number) {
  const length = size - start;
  if (length <= Math.max(WHOLE_BYTES, headBytes)) {
    const all = readAt(fd, start, length);
    return { all, pieces: [all] };
  }
  const room = Buffer.allocUnsafe(headBytes + PROBES * PROBE_BYTES);
  let filled = 0;
  function add(at: number, bytes: number): Buffer {
    const piece = readIntoSync(fd, start + at, room.subarray(filled, filled + bytes));
    filled += piece.length;
    return piece;
  }
  const step = Math.max((length - headBytes - PROBE_BYTES) / PROBES, 0);
  const pieces = [add(0, headBytes)];
  for (let probe = 1; probe <= PROBES; probe++)
    pieces.push(add(Math.ceil((headBytes + step * probe) / 4) * 4, PROBE_BYTES));
  return { all: room.subarray(0, filled), pieces };
}

/** How a file's bytes are text, and where its first line starts. It blocks, so it is for workers and commands. */
export async function sniffText(fd: number, size: number, headBytes = HEAD_BYTES) {
  const hole = skipHole(fd, size);
  const { all, pieces } = readPieces(fd, hole, size, headBytes);
  const text = await detectTextFormat(all);
  return { pieces, text, start: hole + text.bom };
}

export interface Inspection extends Reading {
  text: TextFormat;
  /** Where the first line starts. */
  start: number;
}

/** Finds out how to read an uncompressed file. `modified` is in microseconds. */
export async function inspectFile(
  file: { fd: number; size: number; modified: number },
  options: ReadingOptions,
  headBytes = HEAD_BYTES,
): Promise<Inspection> {
  const { pieces, text, start } = await sniffText(file.fd, file.size, headBytes);
  const lineEnd = lineEndOf(text);
  const firstTry = pieces.length > 1 && headBytes === HEAD_BYTES;
  const lines: Buffer[][] = [];
  for (const [index, piece] of pieces.entries()) {
    const decoder = await LineDecoder.for(text);
    const from = index === 0 ? text.bom : piece.indexOf(lineEnd) + lineEnd.length;
    if (index > 0 && from < lineEnd.length) continue;
    const most = !firstTry || index === PROBES ? Infinity : index === 0 ? HEAD_LINES : PROBE_LINES;
    lines.push(splitLines(decoder.push(piece.subarray(from)), most));
    // The cut-off end of a piece still tells something when it is all there is.
    if (pieces.length === 1 || lines.at(-1)?.length === 0) lines.push(splitLines(decoder.finish()));
  }
  const reading = readingOf({ lines: lines.flat(), modified: file.modified }, options);
  const lookFurther = firstTry && options.format !== 'none';
  if (reading.layout.stamps.length === 0 && lookFurther) return inspectFile(file, options, 2 ** 21);
  return { ...reading, text, start };
}
