// Counts matching entries in a range of a file. The text is searched before it is cut into entries:
// only at the lines that are found is it asked where their entries start.
import { escapeRegex } from '../../../platform/text/regex';
import { EntryReader, type Batch } from '../../entries/entry-reader';
import type { Layout } from '../../entries/layout';
import { MATCHES, PARTLY } from '../../filter/lines/automaton';
import { LineSearch } from '../../filter/lines/line-search';
import { prefiltersOf } from '../../filter/literals';
import { Selector } from '../../filter/selector';
import { needsLevels, type Term } from '../../filter/terms';
import { cached } from '../cached';
import type { Edges } from '../in-place/edges';
import { FileEntries, type FileInPlace } from '../in-place/file-entries';

/** The entries of a file that start in `from`..`to`. */
export interface CountJob extends FileInPlace {
  path: string;
  from: number;
  to: number;
  layout: Layout;
  terms: Term[];
}

/** Entries are gathered up to this much before they are matched. */
const BATCH_BYTES = 2 ** 18;
/** A file with a longer entry is left to the streaming reader, which splits it in bounded memory. */
const LONGEST_ENTRY = 4 * 2 ** 20;
/** With an entry to be matched in every so many bytes, it is quicker to take all than to pick. */
const DENSE_BYTES = 600;

/** Finds lines without which an entry cannot pass. If it `decides`, one that matches is enough. */
interface Lead {
  search: LineSearch;
  decides: boolean;
}

const leadsOf = cached((terms: Term[]) =>
  terms.flatMap((term): Lead[] => {
    if (term.negated) return [];
    const search = LineSearch.for(term);
    if (search) return [{ search, decides: terms.length === 1 }];
    return prefiltersOf(term).flatMap(({ anyOf, ignoreCase }) => {
      const [source, flags] = [anyOf.map(escapeRegex).join('|'), ignoreCase ? 'mi' : 'm'];
      const literals = LineSearch.for({ kind: 'regex', source, flags, negated: false });
      return literals ? { search: literals, decides: false } : [];
    });
  }),
);

function rarest(leads: Lead[], bytes: Buffer): Lead | undefined {
  if (leads.length < 2) return leads[0];
  const hits = leads.map(({ search }) => {
    let lines = 0;
    search.forEach(bytes, 0, bytes.length, () => lines++);
    return lines;
  });
  return leads[hits.indexOf(Math.min(...hits))];
}

/** How many of the haystack's entries surely pass, and the stretches that have yet to be matched. */
function sift(bytes: Buffer, edges: Edges, { search, decides }: Lead) {
  const open: Buffer[] = [];
  const mostOpen = bytes.length / DENSE_BYTES + 8;
  /** The last entry that was counted, and how far lines need no look. */
  let [sure, counted, seenTo] = [0, -1, 0];
  search.forEach(bytes, 0, bytes.length, (start, end, verdict) => {
    if (start < seenTo) return;
    const entry = edges.before(bytes, start);
    const passes = decides && verdict === MATCHES;
    if (!passes || entry < start) seenTo = edges.after(bytes, end);
    if (entry === counted) return;
    if (passes) {
      sure++;
      counted = entry;
    } else if (verdict !== PARTLY || entry < start || seenTo > end + 1) {
      if (open.push(bytes.subarray(entry, seenTo)) > mostOpen) seenTo = bytes.length;
    }
  });
  return open.length > mostOpen ? { sure: 0, open: [bytes] } : { sure, open };
}

/** NaN if a regex ran away on an entry, which cannot be named here: a range has no line numbers. */
export function countRange(job: CountJob): number {
  const { layout, terms } = job;
  const file = new FileEntries(job, layout, LONGEST_ENTRY);
  const reader = new EntryReader({ layout, origin: 0 }, () => 0, {
    skipLevels: !needsLevels(terms),
  });
  let [count, skipped] = [0, 0];
  const selector = new Selector({ terms }, job.path, () => skipped++);
  const tally = (batches: Iterable<Batch>) => {
    for (const batch of batches) count += sumOf(selector.select(batch));
  };

  const gathered: Buffer[] = [];
  let gatheredBytes = 0;
  let lead: Lead | undefined;
  const end = file.startFrom(job.to);
  for (let at = file.startFrom(job.from); at < end && skipped === 0 && !file.overlong;) {
    const bytes = file.read(at, end);
    at = bytes.length === 0 ? end : at + bytes.length;
    lead ??= rarest(leadsOf(terms), bytes);
    const { sure, open } = lead ? sift(bytes, file.edges, lead) : { sure: 0, open: [bytes] };
    count += sure;
    // The next read overwrites the haystack, so these are copied.
    const picked = Buffer.concat(open);
    gathered.push(picked);
    gatheredBytes += picked.length;
    if (gatheredBytes === 0 || (gatheredBytes < BATCH_BYTES / 2 && at < end)) continue;
    tally(reader.push(gathered.length === 1 ? picked : Buffer.concat(gathered)));
    gathered.length = gatheredBytes = 0;
  }
  tally(reader.flush());
  return skipped > 0 || file.overlong ? NaN : count;
}

function sumOf(flags: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < flags.length; i++) sum += flags[i]!;
  return sum;
}

/** Counts the jobs that this thread is the first to take; `taken` is shared by all threads. */
export function countShare({ jobs, taken }: { jobs: CountJob[]; taken: Int32Array }): number {
  let count = 0;
  for (let job; !Number.isNaN(count) && (job = jobs[Atomics.add(taken, 0, 1)]);)
    count += countRange(job);
  return count;
}
