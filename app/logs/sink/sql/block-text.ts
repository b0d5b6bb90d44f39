import { isAscii } from 'node:buffer';
import { readIntoSync } from '../../../platform/files/read';
import { LF } from '../../entries/bytes';
import { readEntry, type EntryContent } from '../../entries/record-text';
import type { BlockJob } from '../index/tasks/jobs';

/** So much is decoded at once. A longer string would be made in fresh memory each time. */
const WINDOW_BYTES = 32 * 1024;
const CR = 13;

let room = Buffer.alloc(0);

/** Reads a block, and gives its entries by rising index. It is valid until the next block is read. */
export function entriesOf({ fd, base, starts, layout }: BlockJob): (index: number) => EntryContent {
  const size = starts.at(-1)!;
  if (room.length < size) room = Buffer.allocUnsafeSlow(size * 2);
  const bytes = room.subarray(0, size);
  // A file that was just truncated gives less.
  bytes.fill(0, readIntoSync(fd, base, bytes).length);
  const plain =
    layout.structure !== 'records' && isAscii(bytes) && !bytes.includes(CR) && !bytes.includes(0);
  if (!plain) return (index) => readEntry(bytes, starts[index]!, starts[index + 1]!, layout);

  // Decoding each entry by itself costs more than all that is then done with it.
  let [window, from] = ['', 0];
  return (index) => {
    const [start, end] = [starts[index]!, starts[index + 1]!];
    if (end > from + window.length) {
      window = bytes.toString('latin1', start, Math.max(start + WINDOW_BYTES, end));
      from = start;
    }
    return { text: window.slice(start - from, end - from - (bytes[end - 1] === LF ? 1 : 0)) };
  };
}
