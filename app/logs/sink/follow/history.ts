import { reasonOf } from '../../../platform/errors';
import { LogReader } from '../../entries/log-reader';
import { selectorFor } from '../../filter/for-source';
import { skipNotice } from '../../filter/selector';
import { LINE_BYTES, statOf } from '../../source/file/file-source';
import { Placeholder } from '../../source/lookup';
import { currentLogs } from '../../source/new-lines';
import { within } from '../../source/pauses';
import type { Source } from '../../source/source';
import { SourceSet } from '../../source/source-set';
import { shareOut, sortAddresses, type FileShare } from './history-plan';
import { HistoryTally } from './history-tally';
import { MatchMaker } from './matches';
import type { HistoryOptions, LogHistory } from './types';

const TOO_SLOW = 'it took too long to read';

/** Reads the ends of what some logs hold already, once. For a worker. */
export class HistoryReader {
  readonly #set: SourceSet;
  readonly #tally: HistoryTally;
  readonly #deadline: number;
  readonly #problems = new Set<string>();
  /** By the key of each source that is to be opened. */
  #shares = new Map<string, FileShare>();
  #cut = new Set<string>();
  /** Tells of the first entry that a regex ran away on. */
  #skipped: string | undefined;
  #closed = false;

  constructor(readonly options: HistoryOptions) {
    this.#tally = new HistoryTally(options.withTimes);
    this.#deadline = performance.now() + options.limit.ms;
    this.#set = new SourceSet({
      admit: (found) => found.filter(({ key }) => this.#shares.has(key)),
      startOf: ({ key }) => ({
        at: 'tail',
        lines: Math.ceil(this.#shares.get(key)!.bytes / LINE_BYTES) + 1,
      }),
    });
  }

  async read(): Promise<LogHistory> {
    const set = this.#set;
    const { readable, unasked, without } = await sortAddresses(this.options);
    await set.setAddresses(readable.map((address) => ({ address })));
    await within(this.options.limit.ms, set.listAll());
    const lookups = set.lookups;
    await this.#plan(readable);
    await set.update();

    const read = new Set<string>();
    const planned = [...this.#shares.keys()].flatMap((key) => set.get(key) ?? []);
    for (const source of [...planned, ...set.all.filter((one) => one instanceof Placeholder)])
      if (await this.#readInTime(source)) read.add(source.key);
    const unreached = lookups.filter(
      ({ kind, first, found }) =>
        kind &&
        (!first || [...found.keys()].some((key) => this.#shares.has(key) && !read.has(key))),
    );
    return {
      ...this.#tally.sum(this.#cut),
      files: read.size,
      partial: this.#cut.size > 0,
      problems: [...this.#problems, ...without].concat(this.#skipped ?? []),
      unasked,
      unreached: unreached.map(({ address }) => address.address),
    };
  }

  /** Ends the programs that it has started. */
  close(): Promise<void> {
    this.#closed = true;
    return this.#set.close();
  }

  async #plan(addresses: string[]): Promise<void> {
    const { bytes, streamLines } = this.options.limit;
    const logsOf = (streams: boolean) => {
      const lookups = this.#set.lookups.filter(({ kind }) => (kind !== undefined) === streams);
      const found = currentLogs(lookups.flatMap((lookup) => [...lookup.found.values()]));
      return [...new Set(found.map(({ key }) => key))];
    };
    const streams = logsOf(true);
    // Reading a named pipe would take its lines from their own reader.
    const files = logsOf(false).filter((key) => statOf(key)?.isFile() !== false);
    const { shares, cut } = await shareOut(files, bytes);
    const each = (streamLines / streams.length) * LINE_BYTES;
    const all = [...shares, ...streams.map((key) => ({ file: key, log: key, bytes: each }))];
    this.#shares = new Map(all.map((share) => [share.file, share]));
    this.#cut = cut;
    const rotated = shares.flatMap(({ file, log }) => (file === log ? [] : file));
    await this.#set.setAddresses([...addresses, ...rotated].map((address) => ({ address })));
  }

  /** Resolves to whether it was read. If not, the reason is noted where there is one to tell. */
  async #readInTime(source: Source): Promise<boolean> {
    const left = this.#deadline - performance.now();
    const reading = left > 0 && !this.#closed ? within(left, this.#readSource(source)) : undefined;
    const { problem } = (await reading) ?? { problem: TOO_SLOW };
    if (problem === undefined) return true;
    const named = this.options.patterns.includes(source.key);
    // A folder of logs often holds a binary file or two, and a glob may match nothing yet.
    const usual = problem === 'no files match' || (!named && problem.startsWith('not a text file'));
    if (!usual) this.#problems.add(`${source.key}: ${problem}`);
    return false;
  }

  async #readSource(source: Source): Promise<{ problem?: string }> {
    const { key, status } = source;
    if (source instanceof Placeholder || status.state === 'failed')
      return { problem: status.reason ?? TOO_SLOW };
    const { log } = this.#shares.get(key)!;
    const reader = new LogReader(source, {});
    const maker = new MatchMaker(log, this.options.withShapes);
    const selector = selectorFor(source, this.options.terms, log, ({ text }) => {
      this.#skipped ??= `${key}: ${skipNotice(text)}`;
    });
    try {
      await reader.poll(false);
      await reader.prepare('end');
      for await (const batch of reader.read('end')) {
        if (this.#closed || performance.now() > this.#deadline) return { problem: TOO_SLOW };
        this.#tally.add(log, batch, maker.matchesIn(batch, selector.select(batch), true));
      }
      if (source.partial) this.#cut.add(log);
      return {};
    } catch (error) {
      return { problem: reasonOf(error) };
    } finally {
      await reader.close();
    }
  }
}
