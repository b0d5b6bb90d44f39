// A query that needs no times and no line numbers needs no index either: each range of a plain file
// is cut into entries and written out by itself.
import type { Batch } from '../../entries/entry-reader';
import { Scanner } from '../../entries/scanner';
import { Selector } from '../../filter/selector';
import { needsLevels, type Term } from '../../filter/terms';
import { MAX_ENTRY_BYTES } from '../../unwrap/line-decoder';
import type { Edges } from '../in-place/edges';
import { FileEntries, type FileInPlace } from '../in-place/file-entries';
import { AccessRows } from './access-rows';
import { writeRowFile, type RowSettings, type RowWriter } from './row-writer';

/** The entries of a file that start in `from`..`to`. */
export interface RangeJob extends RowSettings, FileInPlace {
  path: string;
  from: number;
  to: number;
  terms: Term[];
}

/** After a shorter run of lines, the kernel was not worth calling, so more is left to the scanner. */
const WORTHWHILE_RUN = 2;
const LONGEST_STRETCH = 2 ** 16;

class RangeWriter {
  rows = 0;
  /** Whether a regex ran away. */
  skipped = false;
  readonly #wantsLevel: boolean;
  readonly #scanner: Scanner;
  readonly #selector?: Selector;
  readonly #access?: AccessRows;
  #stretch = 0;

  constructor(
    readonly job: RangeJob,
    readonly edges: Edges,
    readonly writer: RowWriter,
  ) {
    const { layout, terms, columns, path } = job;
    this.#wantsLevel = columns?.includes('level') ?? true;
    const skipLevels = !this.#wantsLevel && !needsLevels(terms);
    this.#scanner = new Scanner(layout, () => 0, { skipLevels });
    if (terms.length > 0)
      this.#selector = new Selector({ terms }, path, () => (this.skipped = true));
    else this.#access = AccessRows.for(job);
  }

  /** Adds the whole entries in the loaded haystack. */
  addWindow(bytes: Buffer): void {
    const access = this.#access;
    if (!access) {
      // A search may load another haystack.
      this.#addScanned(this.#selector ? Buffer.from(bytes) : bytes, 0, bytes.length);
      return;
    }
    access.load(bytes);
    for (let at = 0; at < bytes.length;) {
      const { rows, next } = access.take(at, this.writer);
      this.rows += rows;
      if (next >= bytes.length) return;
      this.#stretch = rows >= WORTHWHILE_RUN ? 0 : Math.min(this.#stretch * 2 + 1, LONGEST_STRETCH);
      at = this.edges.after(bytes, Math.min(next + this.#stretch, bytes.length));
      this.#addScanned(bytes, next, at);
      access.learn(bytes, next);
    }
  }

  #addScanned(bytes: Buffer, from: number, to: number): void {
    const { layout } = this.job;
    const { count, starts, lines, times, levels } = this.#scanner.scan(bytes, from, to);
    const batch = {
      bytes,
      layout,
      count,
      starts,
      lines,
      times,
      levels,
      unstampedAt: 0,
      timed: 0,
      latestBefore: 0,
    };
    // Anywhere else, lines before the first entry end one that is written already.
    if (from === 0 && starts[0]! > 0)
      this.#add({
        ...batch,
        count: 1,
        starts: Uint32Array.of(0, starts[0]!),
        levels: new Uint8Array(1),
      });
    this.#add(batch);
  }

  #add(batch: Batch): void {
    const { bytes, count, starts, levels } = batch;
    const flags = this.#selector?.select(batch);
    this.rows += flags?.reduce((sum, flag) => sum + flag, 0) ?? count;
    this.writer.add({
      bytes,
      count,
      starts,
      isWanted: (index) => flags?.[index] !== 0,
      numbersOf: this.#wantsLevel ? (index) => `,"level":${levels[index]!}` : undefined,
    });
  }
}

/** Gives nothing where the index is needed after all: for an entry so long that it is cut, or a regex that ran away. */
export function writeRange(job: RangeJob) {
  const file = new FileEntries(job, job.layout);
  let [rows, longest, isWhole] = [0, 0, true as boolean];
  const written = writeRowFile(job, (writer) => {
    const range = new RangeWriter(job, file.edges, writer);
    const end = file.startFrom(job.to);
    for (let at = file.startFrom(job.from); at < end && isWhole;) {
      const bytes = file.read(at, end);
      at += bytes.length;
      longest = Math.max(longest, bytes.length);
      range.addWindow(bytes);
      isWhole = bytes.length > 0 && bytes.length < MAX_ENTRY_BYTES && !range.skipped;
    }
    rows = range.rows;
  });
  return isWhole ? { ...written, rows, longest } : undefined;
}
