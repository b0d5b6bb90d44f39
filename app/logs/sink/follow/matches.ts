import type { Batch } from '../../entries/entry-reader';
import { readEntryText } from '../../entries/record-text';
import type { Match } from './types';

/** The flagged entries that are not blank. With `dated`, their own stamps say when they came. */
export function matchesIn(file: string, batch: Batch, flags: Uint8Array, dated: boolean): Match[] {
  const { bytes, starts, times, layout } = batch;
  const now = Date.now();
  const matches: Match[] = [];
  for (let i = flags.indexOf(1); i >= 0; i = flags.indexOf(1, i + 1)) {
    const text = readEntryText(bytes, starts[i]!, starts[i + 1]!, layout);
    const stamp = (times[i] ?? NaN) / 1000;
    if (text.trim() !== '') matches.push({ file, text, at: dated && stamp < now ? stamp : now });
  }
  return matches;
}
