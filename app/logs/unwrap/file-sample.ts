// What a file is like, from a sample of it. These reads block, so they are for workers and commands.
import { readIntoSync } from '../../platform/files/read';
import { detectTextFormat, LineDecoder, lineEndOf, type TextFormat } from './line-decoder';
import { wrappingOf, type Wrapping } from './unwrapper';

export interface OpenFile {
  fd: number;
  size: number;
}

/** A file up to this size is sampled whole; a larger one at its start, its end and in between. */
export const WHOLE_BYTES = 512 * 1024;
const HEAD_BYTES = 64 * 1024;
const WIDE_HEAD_BYTES = 2 ** 21;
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

export interface Sniffed {
  wrapping: Wrapping;
  /** Where the first line starts. */
  start: number;
}

/** How a file is wrapped, and the pieces that told it. It fails on a binary file. */
export async function sniffFile({ fd, size }: OpenFile, readAs?: string) {
  const hole = skipHole(fd, size);
  const { all, pieces } = readPieces(fd, hole, size, HEAD_BYTES);
  const text = await detectTextFormat(all);
  const wrapping = await wrappingOf(text, pieces[0]!.subarray(text.bom), readAs);
  return { wrapping, start: hole + text.bom, pieces };
}

/** The lines in the pieces of a sample. Unless it is `wide`, only the first few of each. */
export async function linesOfPieces(
  pieces: Buffer[],
  text: TextFormat,
  wide = false,
): Promise<Buffer[]> {
  const lineEnd = lineEndOf(text);
  const few = pieces.length > 1 && !wide;
  const lines: Buffer[][] = [];
  for (const [index, piece] of pieces.entries()) {
    const decoder = await LineDecoder.for(text);
    const from = index === 0 ? text.bom : piece.indexOf(lineEnd) + lineEnd.length;
    if (index > 0 && from < lineEnd.length) continue;
    const most = !few || index === PROBES ? Infinity : index === 0 ? HEAD_LINES : PROBE_LINES;
    lines.push(splitLines(decoder.push(piece.subarray(from)), most));
    // The cut-off end of a piece still tells something when it is all there is.
    if (pieces.length === 1 || lines.at(-1)?.length === 0) lines.push(splitLines(decoder.finish()));
  }
  return lines.flat();
}

/** Lines from all over a file. A wide sample is given only of a file too large to be sampled whole. */
export async function sampleLines(
  { fd, size }: OpenFile,
  start: number,
  text: TextFormat,
  wide = false,
) {
  const from = start - text.bom;
  if (wide && size - from <= WHOLE_BYTES) return undefined;
  const { pieces } = readPieces(fd, from, size, wide ? WIDE_HEAD_BYTES : HEAD_BYTES);
  return linesOfPieces(pieces, text, wide);
}
