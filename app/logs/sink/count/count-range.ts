// Counts matching entries in a range of a file. Most of the text is only searched for a literal
// that every match must contain; just the entries around its hits are parsed and matched.
import { readIntoSync } from '../../../platform/files/read';
import { ESC, LF } from '../../entries/bytes';
import { EntryReader, type Batch } from '../../entries/entry-reader';
import { isJsonRecord } from '../../entries/keys';
import type { Layout } from '../../entries/layout';
import { prefiltersOf, type Prefilter } from '../../filter/literals';
import { Selector } from '../../filter/selector';
import { needsLevels, type Term } from '../../filter/terms';
import { haystackRoom, loadHaystack, loadNeedle, nextNewline } from '../../entries/search';
import { StampReader } from '../../entries/stamps';
import { MAX_ENTRY_BYTES } from '../../unwrap/line-decoder';
import { cached } from '../cached';

/** The entries of a file that start in `from`..`to`. */
export interface CountJob {
  path: string;
  fd: number;
  /** The bounds of the file's text. */
  start: number;
  size: number;
  from: number;
  to: number;
  layout: Layout;
  terms: Term[];
}

/** Small enough to stay in the processor's cache between reading and searching. */
const WINDOW_BYTES = 256 * 1024;
/** Entries are gathered up to this much before they are matched. */
const BATCH_BYTES = 2 ** 20;
/** With a hit in every so many bytes, it is quicker to take all than to pick. */
const DENSE_BYTES = 600;

const UTC = () => 0;

/** Finds the edges of entries in the loaded haystack, from any position. */
class Edges {
  readonly #stamps: StampReader;

  constructor(readonly layout: Layout) {
    this.#stamps = new StampReader(layout.stamps, UTC);
  }

  #opens(bytes: Buffer, line: number): boolean {
    const { stamps, structure } = this.layout;
    if (stamps.length === 0) return true;
    const end = nextNewline(line, bytes.length);
    if (structure === 'json' && isJsonRecord(bytes, line, end)) return true;
    return this.#stamps.read(bytes, line, end) !== undefined;
  }

  /** The start of the entry that has this position; 0 if none starts before it. */
  before(bytes: Buffer, position: number): number {
    for (let line = position; ; line--) {
      while (line > 0 && bytes[line - 1] !== LF) line--;
      if (line === 0 || this.#opens(bytes, line)) return line;
    }
  }

  /** The start of the first entry in a line after that of this position; else the end. */
  after(bytes: Buffer, position: number): number {
    let line = nextNewline(position, bytes.length) + 1;
    while (line < bytes.length && !this.#opens(bytes, line))
      line = nextNewline(line, bytes.length) + 1;
    return Math.min(line, bytes.length);
  }
}

const edgesFor = cached((layout: Layout) => new Edges(layout));

/** Whole lines from `at`, loaded as the haystack. */
function readWindow({ fd, size }: CountJob, at: number, length: number): Buffer {
  const read = readIntoSync(fd, at, haystackRoom(Math.min(length, size - at)));
  const bytes = read.length < length ? read : read.subarray(0, read.lastIndexOf(LF) + 1);
  loadHaystack(bytes);
  return bytes;
}

/** Where the first entry at or after an offset starts. */
function entryFrom(job: CountJob, edges: Edges, offset: number): number {
  if (offset <= job.start || offset >= job.size) return Math.min(offset, job.size);
  for (let length = 16_384; ; length *= 4) {
    const bytes = readWindow(job, offset - 1, length);
    const found = edges.after(bytes, 0);
    if (found < bytes.length) return offset - 1 + found;
    if (offset - 1 + length > job.size || length > MAX_ENTRY_BYTES) return job.size;
  }
}

/** Whole entries from `at`, as the haystack: a window's worth, or one that is longer. */
function readEntries(job: CountJob, edges: Edges, at: number, end: number): Buffer {
  for (let length = WINDOW_BYTES; ; length *= 4) {
    const bytes = readWindow({ ...job, size: end }, at, length);
    if (at + length > end || length > MAX_ENTRY_BYTES) return bytes;
    const last = edges.before(bytes, Math.max(bytes.length - 1, 0));
    if (last > 0) return bytes.subarray(0, last);
  }
}

/** The positions of a prefilter's texts, rising; nothing if there are too many to be of use. */
function hitsOf(bytes: Buffer, { anyOf, ignoreCase }: Prefilter): number[] | undefined {
  const hits: number[] = [];
  // A colour code may stand in the middle of a literal.
  for (const text of bytes.includes(ESC) ? [...anyOf, '\x1b'] : anyOf) {
    const find = loadNeedle(text, ignoreCase);
    for (let at = find(0, bytes.length); at < bytes.length; at = find(at + 1, bytes.length)) {
      if (hits.push(at) > bytes.length / DENSE_BYTES + 8) return undefined;
    }
  }
  return hits.sort((a, b) => a - b);
}

function rarest(bytes: Buffer, prefilters: Prefilter[]): Prefilter | undefined {
  const ranked = prefilters.map((prefilter) => ({
    prefilter,
    hits: hitsOf(bytes, prefilter)?.length ?? bytes.length,
  }));
  return ranked.sort((a, b) => a.hits - b.hits)[0]?.prefilter;
}

/** The stretches of the haystack that may hold a match. */
function candidates(bytes: Buffer, edges: Edges, prefilter: Prefilter | undefined): Buffer[] {
  const hits = prefilter && hitsOf(bytes, prefilter);
  if (!hits) return [bytes];
  let end = 0;
  return hits.flatMap((hit) =>
    hit < end ? [] : [bytes.subarray(edges.before(bytes, hit), (end = edges.after(bytes, hit)))],
  );
}

/** NaN if a regex ran away on an entry, which cannot be named here: a range has no line numbers. */
export function countRange(job: CountJob): number {
  const { layout, terms } = job;
  const edges = edgesFor(layout);
  const prefilters = terms.flatMap((term) => (term.negated ? [] : prefiltersOf(term)));
  const skipLevels = !needsLevels(terms);
  const reader = new EntryReader({ layout, origin: 0 }, UTC, { skipLevels });
  let [count, skipped] = [0, 0];
  const selector = new Selector({ terms }, job.path, () => skipped++);
  const tally = (batches: Iterable<Batch>) => {
    for (const batch of batches)
      count += selector.select(batch).reduce((sum, flag) => sum + flag, 0);
  };

  const gathered: Buffer[] = [];
  let gatheredBytes = 0;
  let prefilter: Prefilter | undefined;
  const end = entryFrom(job, edges, job.to);
  for (let at = entryFrom(job, edges, job.from); at < end && skipped === 0;) {
    const bytes = readEntries(job, edges, at, end);
    at = bytes.length === 0 ? end : at + bytes.length;
    prefilter ??= rarest(bytes, prefilters);
    // The next read overwrites the haystack, so these are copied.
    const picked = Buffer.concat(candidates(bytes, edges, prefilter));
    gathered.push(picked);
    gatheredBytes += picked.length;
    if (gatheredBytes < BATCH_BYTES && at < end) continue;
    tally(reader.push(Buffer.concat(gathered.splice(0))));
    gatheredBytes = 0;
  }
  tally(reader.flush());
  return skipped > 0 ? NaN : count;
}
