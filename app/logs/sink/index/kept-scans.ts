// What scanning a large file found, kept so that opening it again need not read it.
import v8 from 'node:v8';
import { zoneSignature } from '../../entries/time/zones';
import { KeptIndex } from '../kept/kept-index';
import type { Chunk, ChunkScan } from './tasks/scan';
import { CHUNK_BYTES, type Track } from './track';

/** Each column gets memory of its own, since a worker is sent all the memory that a view is of. */
function copyOf(scan: ChunkScan): ChunkScan {
  const { starts, lines, levels, times } = scan;
  return {
    ...scan,
    starts: starts.slice(),
    lines: lines.slice(),
    levels: levels.slice(),
    times: { ...times, offsets: times.offsets.slice() },
  };
}

/** The scans of a track's first chunks: first the stored ones are taken, then new ones are added. */
export class KeptScans {
  #stored: AsyncGenerator<Buffer, void> | undefined;

  private constructor(
    private readonly index: KeptIndex,
    /** Where the next chunk starts. */
    private offset: number,
    /** The size of the file that the index was checked against. */
    private readonly size: number,
  ) {
    this.#stored = index.frames();
  }

  static async of({ content, layout, zone }: Track): Promise<KeptScans> {
    const { fd, start, size } = content;
    const reading = ['scans', process.versions.v8, CHUNK_BYTES, layout, zoneSignature(zone)];
    return new KeptScans(await KeptIndex.open({ fd, start, size }, reading), start, size);
  }

  /** Whether `take` may still give something. */
  get hasStored(): boolean {
    return this.#stored !== undefined && this.index.hasFrames;
  }

  /** Must be called for each chunk in turn, for as long as it `hasStored`. */
  async take({ from, to }: Chunk): Promise<ChunkScan | undefined> {
    const next = from === this.offset && to - from === CHUNK_BYTES;
    const frame = next ? await this.#stored?.next() : undefined;
    if (!frame?.value) return (this.#stored = undefined);
    this.offset = to;
    return copyOf(v8.deserialize(frame.value) as ChunkScan);
  }

  /** Keeps a new scan, unless it is of the file's end, which may yet grow. */
  add({ from, to }: Chunk, scan: ChunkScan): void {
    const whole = to - from === CHUNK_BYTES && to < this.size && scan.unfinished === undefined;
    if (from !== this.offset || !whole) return;
    this.offset = to;
    this.index.add(v8.serialize(scan));
  }

  /** Stores what was added. With `last`, no more will be. */
  save(last: boolean): Promise<void> {
    return last ? this.index.finish() : this.index.save();
  }
}
