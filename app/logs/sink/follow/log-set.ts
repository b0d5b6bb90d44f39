import { isDeepStrictEqual } from 'node:util';
import { nameMatcher } from '../../../platform/text/regex-guard';
import { ChangeWatcher } from '../../source/change-watcher';
import { Placeholder } from '../../source/lookup';
import { FIRST_ANSWER_MS, NewLines, type Positions } from '../../source/new-lines';
import { within } from '../../source/pauses';
import type { Source } from '../../source/source';
import { FollowedLog } from './followed-log';
import type { FollowOptions, Match, Turn } from './types';

/**
 * Network mounts send no events. So each quiet poll looks at this many logs in turn, and globs are
 * matched again after a time that grows with the number of logs.
 */
const POLLED_LOGS = 50;
const RELIST_MS = 2000;
const RELIST_MS_PER_LOG = 75;
const TURN_MATCHES = 50_000;

/** The logs that some addresses name, followed from kept positions. For a worker. */
export class LogSet {
  #logs = new Map<Source, FollowedLog>();
  readonly #watcher = new ChangeWatcher((path) => this.#sources.glimpse(path));
  readonly #sources: NewLines;
  readonly #skippedNames: string[] = [];
  #listedAt = performance.now();
  #quietTurns = 0;
  #behind = false;
  /** What was written while nobody followed is still being read. */
  #catchingUp = true;
  #told: unknown;

  constructor(readonly options: FollowOptions) {
    const { patterns, positions, exclude, own } = options;
    const excluded = nameMatcher(exclude ?? [], (notice) => this.#skippedNames.push(notice));
    const of = (keys: string[]) => keys.filter((key) => key !== own && excluded(key) === false);
    this.#sources = new NewLines(
      { patterns, positions, choice: { of, written: exclude?.map(String) } },
      this.#watcher,
    );
  }

  /** Settles where each log starts. Whatever is written after this is reported. */
  async start(): Promise<Turn> {
    await this.#sources.open();
    const logs = await this.#sync();
    const waiting = logs.filter(({ reader }) => reader.waits);
    await within(
      FIRST_ANSWER_MS,
      Promise.allSettled(waiting.map(({ reader }) => reader.prepare('backlog'))),
    );
    return this.#read(logs);
  }

  async next(): Promise<Turn> {
    const woken = this.#behind ? { renamed: false, woken: true } : await this.#watcher.next();
    const relistMs = RELIST_MS + RELIST_MS_PER_LOG * this.#logs.size;
    const relist = woken.renamed || performance.now() - this.#listedAt > relistMs;
    if (relist) this.#listedAt = performance.now();
    await this.#sources.update(relist);
    const logs = await this.#sync();
    if (woken.woken || relist) return this.#read(logs);
    const groups = Math.ceil(logs.length / POLLED_LOGS);
    const group = this.#quietTurns++ % groups;
    return this.#read(
      logs.filter(({ source }, index) => index % groups === group || !source.settled),
    );
  }

  /** Ends the programs that it has started. */
  async close(): Promise<void> {
    this.#watcher.dispose();
    await this.#sources.close();
    await Promise.all([...this.#logs.values()].map(({ reader }) => reader.close()));
  }

  async #sync(): Promise<FollowedLog[]> {
    const old = this.#logs;
    this.#logs = new Map();
    for (const source of this.#sources.all) {
      const log =
        old.get(source) ?? new FollowedLog(source, this.options, () => this.#watcher.wake());
      if (!old.has(source)) await log.reader.poll(false);
      this.#logs.set(source, log);
    }
    // The shortest first, so that a log is read before the names that rotation gives it.
    return [...this.#logs.values()].sort((a, b) => a.source.key.length - b.source.key.length);
  }

  async #read(logs: FollowedLog[]): Promise<Turn> {
    let matches: Match[] = [];
    let moved = this.#told === undefined || this.#sources.hasStreams;
    let unvisited = false;
    for (const log of logs) {
      unvisited = matches.length >= TURN_MATCHES;
      if (unvisited) break;
      if (!log.hasChanged()) continue;
      matches = matches.concat(await log.read(this.#catchingUp));
      moved = true;
    }
    this.#behind = unvisited || [...this.#logs.values()].some(({ reader }) => reader.behind);
    this.#catchingUp &&= this.#behind;
    if (moved) await this.#dropGone();
    return {
      matches,
      positions: moved ? this.#newPositions() : undefined,
      behind: this.#behind,
      ...this.#health(),
    };
  }

  async #dropGone(): Promise<void> {
    for (const { source, reader } of this.#logs.values()) {
      if (reader.waits || reader.behind || !this.#sources.dropIfGone(source)) continue;
      this.#logs.delete(source);
      await Promise.all([source.close(), reader.close()]);
    }
  }

  #newPositions(): Positions | undefined {
    const positions = this.#sources.positionsAt((source) => this.#logs.get(source)?.reached ?? []);
    const essence = {
      ...positions,
      logs: Object.entries(positions.logs).map(([path, { marks }]) => [path, marks]),
    };
    if (isDeepStrictEqual(essence, this.#told)) return undefined;
    this.#told = essence;
    return positions;
  }

  #health(): Pick<Turn, 'files' | 'problems' | 'unreadable' | 'interrupted'> {
    const [failures, others]: [string[], string[]] = [[], []];
    let files = 0;
    const logs = [...this.#logs.values()];
    for (const { source, failure } of logs) {
      const { state, reason } =
        failure === undefined ? source.status : { state: 'failed', reason: failure };
      const named = this.options.patterns.includes(source.key);
      // A folder of logs often holds a binary file or two.
      if (state === 'failed' && (named || !reason?.startsWith('not a text file')))
        failures.push(`${source.key}: ${reason}`);
      else if (state === 'live') files++;
      else if (state === 'reconnecting') others.push(`${source.key}: ${reason}; reconnecting`);
      else if (named && reason && source.settled !== false && !(source instanceof Placeholder))
        others.push(`${source.key}: ${reason}`);
    }
    for (const { source, skipped } of logs) if (skipped) others.push(`${source.key}: ${skipped}`);
    if (
      logs.every(({ source }) => source instanceof Placeholder) &&
      failures.length + others.length === 0
    )
      others.push('no file matches yet; waiting for one');
    const interrupted = logs.flatMap(({ source: { key, status } }) =>
      status.state === 'connecting' || status.state === 'reconnecting' ? key : [],
    );
    const problems = [...failures, ...others, ...this.#skippedNames];
    return { files, problems, unreadable: failures.length > 0, interrupted };
  }
}
