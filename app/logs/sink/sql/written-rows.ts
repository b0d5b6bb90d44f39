// Has entries written to files of rows on all threads, from the index or from plain files.
import type { Database, Task } from '../../../platform/sql/database';
import type { WorkerPool } from '../../../platform/workers';
import type { LogReader } from '../../entries/log-reader';
import type { Term } from '../../filter/terms';
import { SHOWN, type Block } from '../index/blocks/block';
import type { Session } from '../index/session';
import { blockJob } from '../index/tasks/jobs';
import { Tallies } from '../patterns';
import { addSurvey, newSurvey, type FieldSurvey } from './field-types';
import type { tasks } from './logs-rows.worker';
import type { RowWriter } from './row-writer';

const RANGE_BYTES = 8 * 2 ** 20;

export type RowWriters = WorkerPool<typeof tasks>;

export interface RowOptions extends Task {
  database: Database;
  writers: RowWriters;
  /** The names, in lower case, that will be asked for. Without it the table has every column. */
  columns?: string[];
  /** The regexes that make a source's fields. */
  extractOf?: (source: string) => string[] | undefined;
}

export type WrittenRows = ReturnType<typeof summed> & {
  sources: string[];
  files: string[];
  /** In bytes. No entry is longer. */
  longest: number;
};

/** Keeps each thread busy with one job at a time, so that the others take no memory yet. */
async function runAll<Job, Output>(
  jobs: Job[],
  { writers, progress }: RowOptions,
  run: (job: Job, at: number) => Promise<Output>,
) {
  const outputs = new Array<Output>(jobs.length);
  let next = 0;
  async function drain() {
    for (let at; (at = next++) < jobs.length;) {
      outputs[at] = await run(jobs[at]!, at);
      progress?.({ done: at, total: jobs.length });
    }
  }
  await Promise.all(Array.from({ length: writers.size }, drain));
  return outputs;
}

function summed(parts: ReturnType<RowWriter['close']>[]) {
  const [fields, tallies] = [new Map<string, FieldSurvey>(), new Tallies()];
  for (const part of parts) {
    for (const tally of part.tallies) tallies.add(tally);
    for (const [key, { survey: field }] of part.fields) {
      if (!fields.has(key)) fields.set(key, newSurvey(field.name));
      addSurvey(fields.get(key)!, field);
    }
  }
  return { fields, tallies: tallies.all };
}

function longestOf(starts: Uint32Array): number {
  let longest = 0;
  for (let at = 1; at < starts.length; at++)
    longest = Math.max(longest, starts[at]! - starts[at - 1]!);
  return longest;
}

/** The entries of a session as it is now. */
export async function writeSession(session: Session, options: RowOptions): Promise<WrittenRows> {
  const { database, writers, columns, extractOf, signal } = options;
  const { filter, timeline } = session.view;
  const blocks = timeline.tracks.flatMap((track) => track.blocks);
  const sources = [...new Set(blocks.map(({ origin }) => origin.sourceKey))];
  const jobOf = (block: Block) => ({
    ...blockJob(block),
    source: sources.indexOf(block.origin.sourceKey),
    verdicts: filter.verdictsOf(block),
    times: block.times,
    levels: block.levels,
    lines: new Uint32Array(columns?.includes('line') === false ? 0 : block.count).map((_, at) =>
      block.lineOf(at),
    ),
    columns,
    extract: extractOf?.(block.origin.sourceKey) ?? [],
  });
  const shown = blocks.filter((block) => filter.verdictsOf(block).some((one) => one & SHOWN));
  const files = shown.map(() => database.scratchFile());
  const parts = await runAll(shown, options, (block, at) =>
    writers.run('writeBlock', { ...jobOf(block), file: files[at]! }, { signal }),
  );
  const longest = shown.reduce((most, { starts }) => Math.max(most, longestOf(starts)), 0);
  return { ...summed(parts), sources, files, longest };
}

/** The entries of plain files that pass `terms`, without times or lines. Nothing if that will not do, or none pass. */
export async function writeFiles(
  readers: LogReader[],
  terms: Term[],
  options: RowOptions,
): Promise<WrittenRows | undefined> {
  const { database, writers, columns, extractOf, signal } = options;
  const jobs = [];
  for (const [
    source,
    {
      inPlace,
      layout,
      source: { key: path },
    },
  ] of readers.entries()) {
    if (!inPlace || !layout || layout.structure === 'records') return undefined;
    const shared = {
      ...inPlace,
      path,
      layout,
      source,
      columns,
      terms,
      extract: extractOf?.(path) ?? [],
    };
    for (let from = inPlace.start; from < inPlace.size; from += RANGE_BYTES)
      jobs.push({ ...shared, from, to: from + RANGE_BYTES, file: database.scratchFile() });
  }
  const parts = await runAll(jobs, options, (job) => writers.run('writeRange', job, { signal }));
  if (!parts.every((part) => part !== undefined) || parts.every(({ rows }) => rows === 0))
    return undefined;
  return {
    ...summed(parts),
    sources: readers.map(({ source }) => source.key),
    files: jobs.map(({ file }) => file),
    longest: parts.reduce((most, { longest }) => Math.max(most, longest), 0),
  };
}
