import type { Layout } from '../../entries/layout';
import { readEntry } from '../../entries/record-text';
import { cached } from '../cached';
import { formatEntry, type Style } from '../entry-format';
import { EntryBuffer } from './entry-buffer';

export interface Origin {
  style: Style;
  layout: Layout;
}

/** Merged entries, in memory that is shared with a worker. */
export interface MergedBatch {
  bytes: Uint8Array;
  /** For each entry: where it ends in `bytes`, its time, line and level, and the index of its origin. */
  numbers: Float64Array;
  origins: Origin[];
  /** For the output, as far as it fits. */
  room: SharedArrayBuffer;
}

export const NUMBERS_AN_ENTRY = 5;
/** Text is made of this many entries at a time, so that it dies young. */
const ENTRIES_A_PIECE = 128;

/** What is prepared for a style or a layout is found again by the object. */
const sameOrigin = cached((origin: Origin) => origin);

export function formatBatch(batch: MergedBatch): Uint8Array {
  const { numbers } = batch;
  const bytes = Buffer.from(batch.bytes.buffer, batch.bytes.byteOffset, batch.bytes.length);
  const origins = batch.origins.map(sameOrigin);
  const out = new EntryBuffer(batch.room);
  let start = 0;
  for (let first = 0; first < numbers.length; first += ENTRIES_A_PIECE * NUMBERS_AN_ENTRY) {
    const end = Math.min(first + ENTRIES_A_PIECE * NUMBERS_AN_ENTRY, numbers.length);
    let piece = '';
    for (let at = first; at < end; at += NUMBERS_AN_ENTRY) {
      const { style, layout } = origins[numbers[at + 4]!]!;
      const { text, record } = readEntry(bytes, start, (start = numbers[at]!), layout);
      const [time, line, level] = [numbers[at + 1]!, numbers[at + 2]!, numbers[at + 3]!];
      piece += formatEntry({ text, record, time, line, level, layout }, style);
    }
    out.addText(piece);
  }
  return out.bytes;
}
