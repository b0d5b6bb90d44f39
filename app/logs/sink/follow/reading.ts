import { readAt } from '../../../platform/files/read';
import type { Batch } from '../../entries/entry-reader';
import { sniffText } from '../../entries/inspect';
import { entryText } from '../../unwrap/clean-text';
import { lineEndOf } from '../../unwrap/line-decoder';
import type { FilePart } from '../../source/file/file-part';
import type { Match } from './types';

const LOOK_BACK_BYTES = 64 * 1024;

/** The start of the line that holds the byte at `offset`, or `offset` if that is far back. */
export async function lineStart(part: FilePart, offset: number): Promise<number> {
  const from = Math.max(offset - (offset % 4) - LOOK_BACK_BYTES, 0);
  const bytes = await readAt(part.fd, from, offset - from);
  if (offset === 0 || (offset === part.size && bytes.at(-1) === 10)) return offset;
  const lineEnd = lineEndOf((await sniffText(part.fd, part.size)).text);
  let at = bytes.lastIndexOf(lineEnd);
  while (at > 0 && at % lineEnd.length !== 0) at = bytes.lastIndexOf(lineEnd, at - 1);
  if (at >= 0) return from + at + lineEnd.length;
  return from === 0 ? 0 : offset - (offset % lineEnd.length);
}

/** The flagged entries that are not blank. With `dated`, their own stamps say when they came. */
export function matchesIn(file: string, batch: Batch, flags: Uint8Array, dated: boolean): Match[] {
  const { bytes, starts, times } = batch;
  const now = Date.now();
  const matches: Match[] = [];
  for (let i = flags.indexOf(1); i >= 0; i = flags.indexOf(1, i + 1)) {
    const text = entryText(bytes, starts[i] ?? 0, starts[i + 1] ?? 0);
    const stamp = (times[i] ?? NaN) / 1000;
    if (text.trim() !== '') matches.push({ file, text, at: dated && stamp < now ? stamp : now });
  }
  return matches;
}
