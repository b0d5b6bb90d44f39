import { readIntoSync } from '../../../../platform/files/read';
import type { Layout } from '../../../entries/layout';
import { Scanner, type Scan } from '../../../entries/scanner';
import { haystackRoom } from '../../../entries/search';
import { parseZone } from '../../../entries/time/zones';
import type { TaskContext } from '../../../../platform/workers';
import { packTimes, type Times } from '../blocks/times';
import { cached } from '../../cached';

/** The lines of a content that start in `from`..`to`. */
export interface Chunk {
  fd: number;
  /** The bounds of the content. */
  start: number;
  size: number;
  from: number;
  to: number;
  layout: Layout;
  zone: string | undefined;
  /** For the track: the content's revision, and whether the first line was scanned before. */
  revision: number;
  again: boolean;
}

/** Its `lines` are empty if each line is an entry. */
export interface ChunkScan extends Omit<Scan, 'times'> {
  times: Times;
  /** The offset in the file that `starts` count from. */
  at: number;
  /** Where the content's last line starts, if that is here and it has no end yet. */
  unfinished?: number;
}

/** How far past its chunk the last line is read: at first, and if that does not reach its end. */
const OVERLAPS = [4096, 2 ** 20];

const scannerFor = cached(
  ({ layout, zone }: Pick<Chunk, 'layout' | 'zone'>) => new Scanner(layout, parseZone(zone)),
);

function readChunk({ fd, size, to }: Chunk, at: number): Buffer {
  let bytes: Buffer = Buffer.alloc(0);
  for (const overlap of OVERLAPS) {
    bytes = readIntoSync(fd, at, haystackRoom(Math.min(to + overlap, size) - at));
    if (at + bytes.length >= size || bytes.includes(10, to - at - 1)) break;
  }
  return bytes;
}

export function scan(chunk: Chunk, { transfer }: TaskContext): ChunkScan {
  // One byte before the chunk tells whether a line starts with it.
  const at = Math.max(chunk.from - 1, chunk.start);
  const bytes = readChunk(chunk, at);
  const to = Math.min(chunk.to - at, bytes.length);
  const first = chunk.from === chunk.start ? 0 : bytes.indexOf(10) + 1 || to;
  const found = scannerFor({ layout: chunk.layout, zone: chunk.zone }).scan(bytes, first, to);
  const { count, lineCount, zones } = found;
  const lastLine = bytes.lastIndexOf(10) + 1;
  const unfinished = at + bytes.length === chunk.size && lastLine >= first && lastLine < to;
  const columns = {
    starts: found.starts.slice(0, count + 1),
    lines: found.lines.slice(0, count === lineCount ? 0 : count),
    levels: found.levels.slice(0, count),
  };
  const times = packTimes(found.times.subarray(0, count));
  transfer(
    ...[...Object.values(columns), times.offsets].map(({ buffer }) => buffer as ArrayBuffer),
  );
  return {
    ...columns,
    times,
    count,
    lineCount,
    zones,
    at,
    unfinished: unfinished ? at + lastLine : undefined,
  };
}
