import { Failure } from '../../../platform/errors';
import type { Stream } from '../ffmpeg/probe';
import { asFile } from '../ffmpeg/run';

const MAX_PIECES = 9999;
/** Encoders pad a recording by a few frames, which must not become a piece of their own. */
const SHORTEST_PIECE_SECONDS = 0.25;

export interface Span {
  start: number;
  /** Absent for "to the end", so that nothing is lost to a length that was stated too short. */
  length?: number;
  /** How long it should come out. */
  seconds?: number;
}

/** Cuts a span into pieces of `each` seconds. The last one takes what is left. */
export function cutInto({ start, length, seconds }: Span, each: number): Span[] {
  if (seconds === undefined) throw new Failure('its length is unknown, so it cannot be cut');
  const count = Math.max(Math.ceil((seconds - SHORTEST_PIECE_SECONDS) / each), 1);
  if (count > MAX_PIECES) throw new Failure(`more than ${MAX_PIECES} pieces; make them longer`);
  return Array.from({ length: count }, (_, index) => {
    const before = index * each;
    if (index < count - 1) return { start: start + before, length: each, seconds: each };
    return { start: start + before, length: length && length - before, seconds: seconds - before };
  });
}

const inSeconds = (time: number) => String(Number(time.toFixed(6)));

/** The arguments that read a span of a file. */
export function readSpan(file: string, { start, length }: Span): string[] {
  return [
    ...(start > 0 ? ['-ss', inSeconds(start)] : []),
    ...(length === undefined ? [] : ['-t', inSeconds(length)]),
    ...['-i', asFile(file)],
  ];
}

/** The arguments that keep audio as it is, with each packet in exactly one piece. */
export function copyAudio({ codec }: Stream, { start }: Span): string[] {
  // Copied, a piece of FLAC would state the whole's length, and pieces of PCM would overlap a little.
  // Encoding these again loses nothing.
  if (/^(flac$|pcm_[suf]\d)/.test(codec)) return ['-c:a', codec];
  // A seek lands before the place that was asked for.
  return ['-c:a', 'copy', ...(start > 0 ? ['-copypriorss', '0'] : [])];
}
