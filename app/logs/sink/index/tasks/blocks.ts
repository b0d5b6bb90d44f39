// Tasks that go through all of one block's text.
import type { Layout } from '../../../entries/layout';
import { readIntoSync } from '../../../../platform/files/read';
import type { TaskContext } from '../../../../platform/workers';
import { compileExtractors, extractedNames } from '../../../entries/extract';
import { valuesOfField } from '../../../entries/fields';
import { QUANTITY_KINDS, quantityOf, unitOfName } from '../../../entries/quantity';
import { EntryGuard } from '../../../../platform/text/regex-guard';
import { MessageReader } from '../../../entries/message';
import { Matcher } from '../../../filter/matcher';
import type { Term } from '../../../filter/terms';
import { haystackRoom } from '../../../entries/search';
import { PatternReader } from '../../../entries/pattern-reader';
import { readEntry, type EntryContent } from '../../../entries/record-text';
import { LEVEL_BITS, SHOWN } from '../blocks/block';
import { timeAt, type Times } from '../blocks/times';
import { Tallies, type Tally } from '../../patterns';
import { cached } from '../../cached';
import type { BlockJob } from './jobs';

/** Fields and templates come from an entry's start, so a long entry is not decoded whole. */
const READ_BYTES = 2 ** 20;
const MAX_VALUE = 200;
const MATCH_MS = 50;

const matcherFor = cached(
  ({ terms, layout }: { terms: Term[]; layout: Layout }) => new Matcher(terms, layout),
);
export const messagesOf = cached((layout: Layout) => new MessageReader(layout));
const patternsOf = cached((layout: Layout) => new PatternReader(layout));

function readBlock({ fd, base, starts }: BlockJob): Buffer {
  const room = haystackRoom(starts.at(-1)!);
  // A file that was just truncated gives less; its track is about to be dropped.
  return room.fill(0, readIntoSync(fd, base, room).length);
}

function entryReader(job: BlockJob): (index: number) => EntryContent {
  const bytes = readBlock(job);
  const { starts, layout } = job;
  return (i) =>
    readEntry(bytes, starts[i]!, Math.min(starts[i + 1]!, starts[i]! + READ_BYTES), layout);
}

export interface Matches {
  /** For each entry, 1 if it passes the terms. */
  flags: Uint8Array;
  /** The entries on which a regex took too long. */
  skipped: number[];
}

/** `levels` may be empty unless a term needs them. */
export type MatchJob = BlockJob & { terms: Term[]; levels: Uint8Array };

function matchBlock(job: MatchJob): Matches {
  const { starts, terms, layout } = job;
  const flags = new Uint8Array(starts.length - 1).fill(1);
  const levels = job.levels.map((level) => level & LEVEL_BITS);
  const entries = { bytes: readBlock(job), starts, levels, count: flags.length };
  return { flags, skipped: matcherFor({ terms, layout }).narrow(entries, flags) };
}

/** The matches of the first blocks: one at least, and more while there is time. */
export function match(jobs: MatchJob[], { transfer }: TaskContext): Matches[] {
  const ends = performance.now() + MATCH_MS;
  const found: Matches[] = [];
  for (const job of jobs) if (found.push(matchBlock(job)) && performance.now() > ends) break;
  transfer(...found.map(({ flags }) => flags.buffer as ArrayBuffer));
  return found;
}

export function tally(
  job: BlockJob & { verdicts: Uint8Array; times: Times; levels: Uint8Array },
): Tally[] {
  const { verdicts, times, levels, starts } = job;
  const [tallies, patterns] = [new Tallies(), patternsOf(job.layout)];
  patterns.load(readBlock(job));
  for (let i = 0; i < job.starts.length - 1; i++) {
    if (!verdicts[i]) continue;
    tallies.addEntry(
      patterns.read(starts[i]!, Math.min(starts[i + 1]!, starts[i]! + READ_BYTES)),
      timeAt(times, i),
      levels[i]! & LEVEL_BITS,
      (verdicts[i]! & SHOWN) !== 0,
    );
  }
  return tallies.all;
}

type FieldJob = BlockJob & { verdicts: Uint8Array; name: string; extract?: string[] };

const guard = new EntryGuard();

/** A field's values in each shown entry. */
function valuesIn(job: FieldJob): { values: (string[] | undefined)[]; skipped: number } {
  const { starts, verdicts, name, extract = [] } = job;
  const extractors = compileExtractors(extract.filter((one) => extractedNames(one).includes(name)));
  const [read, count] = [entryReader(job), starts.length - 1];
  const values = new Array<string[] | undefined>(count).fill(undefined);
  const visit = (i: number) => {
    if (verdicts[i]! & SHOWN) values[i] = valuesOfField(read(i), name, extractors);
  };
  if (extractors.length > 0)
    return { values, skipped: guard.run(count, (i) => starts[i + 1]! - starts[i]!, visit).length };
  for (let i = 0; i < count; i++) visit(i);
  return { values, skipped: 0 };
}

/** How many entries have each value, and how many have any. */
export function countValues(job: FieldJob) {
  const { values, skipped } = valuesIn(job);
  const counts = new Map<string, number>();
  let entries = 0;
  for (const own of values) {
    if (!own?.length) continue;
    entries++;
    for (const whole of own.length > 1 ? new Set(own) : own) {
      const value = whole.slice(0, MAX_VALUE);
      counts.set(value, (counts.get(value) ?? 0) + 1);
    }
  }
  return { counts, entries, skipped };
}

/** Each entry's number and the position of its kind; -1 for an entry without one. */
export function measure(job: FieldJob) {
  const { values } = valuesIn(job);
  const [amounts, kinds] = [new Float64Array(values.length), new Int8Array(values.length).fill(-1)];
  const bareUnit = unitOfName(job.name);
  let entries = 0;
  for (const [at, own] of values.entries()) {
    if (!own?.length) continue;
    entries++;
    const quantity = quantityOf(own[0]!, bareUnit);
    if (!quantity || !Number.isFinite(quantity.amount)) continue;
    amounts[at] = quantity.amount;
    kinds[at] = QUANTITY_KINDS.indexOf(quantity.kind);
  }
  return { amounts, kinds, entries };
}
