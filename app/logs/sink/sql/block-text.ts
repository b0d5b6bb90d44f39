import { isAscii } from 'node:buffer';
import { readIntoSync } from '../../../platform/files/read';
import { CR, LF } from '../../entries/bytes';
import type { Layout } from '../../entries/layout';
import { readEntry, type EntryContent } from '../../entries/record-text';
import type { BlockJob } from '../index/tasks/jobs';

/** So much is decoded at once. A longer string would be made in fresh memory each time. */
const WINDOW_BYTES = 32 * 1024;

let room = Buffer.alloc(0);

/** It is valid until the next block is read. */
export function readBlock({ fd, base, starts }: BlockJob): Buffer {
  const size = starts.at(-1)!;
  if (room.length < size) room = Buffer.allocUnsafeSlow(size * 2);
  const bytes = room.subarray(0, size);
  // A file that was just truncated gives less.
  bytes.fill(0, readIntoSync(fd, base, bytes).length);
  return bytes;
}

/** Reads the entries that lie in `first`..`last`, by their rising bounds. */
export function entriesIn(
  bytes: Buffer,
  first: number,
  last: number,
  layout: Layout,
): (start: number, end: number) => EntryContent {
  const all = bytes.subarray(first, last);
  const plain =
    layout.structure !== 'records' && isAscii(all) && !all.includes(CR) && !all.includes(0);
  if (!plain) return (start, end) => readEntry(bytes, start, end, layout);

  // Decoding each entry by itself costs more than all that is then done with it.
  let [window, from] = ['', 0];
  return (start, end) => {
    if (end > from + window.length) {
      window = bytes.toString('latin1', start, Math.max(Math.min(start + WINDOW_BYTES, last), end));
      from = start;
    }
    return { text: window.slice(start - from, end - from - (bytes[end - 1] === LF ? 1 : 0)) };
  };
}
