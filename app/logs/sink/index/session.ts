import type { Input } from '../../../contract/logs-workspace';
import { describeError } from '../../../platform/errors';
import { ChangeWatcher } from '../../source/change-watcher';
import { ShownTables } from '../table/shown-tables';
import { Filter, type Criteria } from './filter';
import { Indexer } from './indexer';
import { Pace } from './pace';
import { Timeline } from './timeline';
import { View } from './view';
import { IndexedSources, type Wanted } from './contents/indexed-sources';
import { LogWorkers } from './tasks/workers';

/** What a session should show. */
export interface Plan extends Wanted {
  criteria: Criteria;
  sorted: boolean;
}

export interface SessionOptions {
  follow: boolean;
  /** Does its reading on the calling thread. */
  alone?: boolean;
  /** Called after a round of work, but only now and then in long work; `moved` says that the rows may have changed. */
  onRound?: (moved: boolean) => void;
  onFailure: (error: unknown) => void;
}

/** What the next round has to do. */
interface Due {
  work: boolean;
  /** Check the files for changes, and the folders for new files. */
  look: boolean;
  relist: boolean;
  /** Callers of `settled`. */
  waiting: (() => void)[];
}

const nothingDue = (): Due => ({ work: false, look: false, relist: false, waiting: [] });

const BLOCKS_A_ROUND = 128;
/** A quick filter is through with a block in about the time of a message to its thread and back. */
const BLOCKS_A_TASK = 8;
/** Until there are so many rows, each round shows what it has found. */
const FIRST_ROWS = 100;
/** A slow filter gets no more blocks after this long, so that its first rows show and indexing goes on. */
const ROUND_MS = 300;
/** Work for an outdated filter may finish by itself within this time, which saves its threads. */
const GRACE_MS = 300;

/**
 * Open sources, their index and the filtered view of it. One loop makes every change, in short
 * rounds, so nothing else ever sees them half changed and a new plan takes effect at once.
 */
export class Session {
  readonly workers: LogWorkers;
  readonly indexer: Indexer;
  readonly timeline = new Timeline();
  readonly sources: IndexedSources;
  readonly view: View;
  /** Without following, it is empty until `countTables` is called. */
  readonly tables = new ShownTables();
  /** Why the filter could not be applied. */
  filterProblem: string | undefined;
  /** How many blocks the filter has yet to read. */
  unread = 0;

  #plan: Plan;
  #filter: Filter;
  #outdated = new AbortController();
  readonly #watcher: ChangeWatcher | undefined;
  readonly #pace = new Pace();
  #due = nothingDue();
  #openedInputs: Input[] | undefined;
  #working: Promise<void> | undefined;
  #rebuilding = Promise.resolve(false);
  #closed = false;

  constructor(
    plan: Plan,
    readonly options: SessionOptions,
  ) {
    this.workers = new LogWorkers(options.alone);
    this.indexer = new Indexer(this.workers, options.follow);
    this.#plan = plan;
    this.#filter = new Filter(plan.criteria, this.workers);
    this.view = new View(this.timeline, this.#filter);
    this.#watcher = options.follow ? new ChangeWatcher() : undefined;
    this.sources = new IndexedSources({
      workers: this.workers,
      watcher: this.#watcher,
      onChange: () => this.#kick(),
    });
    if (this.#watcher) void this.#follow(this.#watcher);
    this.setPlan(plan);
  }

  setPlan(plan: Plan): void {
    if (plan.inputs.length > 0) this.workers.bulk.warm();
    if (JSON.stringify(plan.criteria) !== JSON.stringify(this.#plan.criteria)) {
      this.#filter = new Filter(plan.criteria, this.workers, this.#filter);
      const outdated = this.#outdated;
      setTimeout(() => outdated.abort(), GRACE_MS).unref();
      this.#outdated = new AbortController();
      this.filterProblem = undefined;
    }
    this.#plan = plan;
    this.#kick();
  }

  /** Has the servers of the tables among its sources count what the plan shows. */
  countTables(): void {
    const sources = this.sources.all.map(({ source }) => source);
    this.tables.update(sources, this.#plan, (moved) => this.options.onRound?.(moved));
  }

  /** Runs `read` at a moment when the view is whole. It must not keep row numbers past an `await`. */
  async reading<T>(read: (view: View) => T | Promise<T>): Promise<T> {
    for (let awaited; awaited !== this.#rebuilding;) await (awaited = this.#rebuilding);
    return read(this.view);
  }

  /** Whether the inputs of the plan are not all open and inspected yet. */
  get opening(): boolean {
    return this.#openedInputs !== this.#plan.inputs;
  }

  /** Resolves when all that the sources held at the call is indexed and filtered. */
  async settled(signal?: AbortSignal): Promise<void> {
    if (this.#closed) return;
    const done = new Promise<void>((resolve) => this.#due.waiting.push(resolve));
    this.#due.look = this.#watcher !== undefined;
    this.#kick();
    await done;
    await this.tables.settled();
    signal?.throwIfAborted();
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#watcher?.dispose();
    await this.workers.dispose();
    await this.#working;
    await this.indexer.saved;
    for (const resolve of this.#due.waiting) resolve();
    await this.sources.close();
  }

  async #follow(watcher: ChangeWatcher): Promise<void> {
    while (!this.#closed) {
      const { relist } = await watcher.next();
      if (this.#plan.inputs.length === 0) continue;
      this.#due.look = true;
      this.#due.relist ||= relist;
      this.#kick();
    }
  }

  #kick(): void {
    this.#due.work = true;
    if (!this.#closed) this.#working ??= this.#work();
  }

  async #work(): Promise<void> {
    do {
      const due = this.#due;
      this.#due = nothingDue();
      const finished = await this.#round(due).catch((error: unknown) => {
        if (!this.#closed) this.options.onFailure(error);
        return true;
      });
      if (finished) for (const resolve of due.waiting) resolve();
      else this.#due.waiting.push(...due.waiting);
    } while (this.#due.work && !this.#closed);
    this.#working = undefined;
  }

  /** Returns whether it has caught up with the sources. */
  async #round({ look, relist }: Due): Promise<boolean> {
    const [plan, filter] = [this.#plan, this.#filter];
    // Files are polled before folders are listed, so that a rotated file is known by its new name.
    await this.sources.refresh(look);
    const leftOver = await this.sources.sync(plan, relist);
    const { filling } = this.sources;
    await this.indexer.round(this.sources.all, plan.settingsOf);
    const readUntil = await this.#readText(filter);

    const busy = this.indexer.busy || this.unread > 0;
    this.#due.work ||= busy;
    // With nobody watching it grow, the view is built once, at the end.
    if (busy && !this.options.onRound) return false;
    if (!busy) this.#pace.reset();
    const shows = !busy || this.#pace.isDue(plan) || leftOver.length > 0;
    if (!shows && this.view.length >= FIRST_ROWS) return false;

    const rebuilding = this.#rebuild(filter, plan.sorted, readUntil);
    this.#rebuilding = rebuilding.catch(() => false);
    const moved = await rebuilding;
    await Promise.all(leftOver.map((source) => source.close()));

    this.#openedInputs = plan.inputs;
    if (this.#watcher) this.countTables();
    if (shows || moved) this.options.onRound?.(moved);
    return !busy && !filling;
  }

  /** Returns whether the rows may have changed. */
  async #rebuild(filter: Filter, sorted: boolean, readUntil: number): Promise<boolean> {
    const { timeline, view } = this;
    const [oldFilter, oldLength] = [view.filter, view.length];
    const changedFrom = await timeline.update(this.indexer.tracks, sorted);
    // In strict order, a block that is still unread may have an entry anywhere.
    const until = sorted && readUntil < Infinity ? 0 : timeline.positionOf(readUntil);
    await view.update(filter, changedFrom, until);
    return changedFrom < Infinity || filter !== oldFilter || view.length !== oldLength;
  }

  /** Has the filter read the earliest blocks that it lacks. Returns the time up to which it has all. */
  async #readText(filter: Filter): Promise<number> {
    const [{ signal }, { size }] = [this.#outdated, this.workers.bulk];
    const lacking = () =>
      this.indexer.tracks.flatMap(({ blocks }) =>
        blocks.filter((block) => filter.needsText(block)),
      );
    if (this.filterProblem === undefined) {
      const next = lacking()
        .sort((a, b) => a.firstKey - b.firstKey || 0)
        .slice(0, BLOCKS_A_ROUND);
      const ends = performance.now() + ROUND_MS;
      try {
        // Each thread takes blocks off the list, and puts back those that it did not get to.
        const drain = async () => {
          while (next.length > 0 && filter === this.#filter && performance.now() < ends) {
            const some = next.splice(0, Math.min(Math.ceil(next.length / size), BLOCKS_A_TASK));
            await filter.readText(some, signal).catch((error: unknown) => {
              next.length = 0;
              throw error;
            });
            next.unshift(...some.slice(1).filter((block) => filter.needsText(block)));
          }
        };
        await Promise.all(Array.from({ length: size }, drain));
      } catch (error) {
        if (filter === this.#filter) this.filterProblem = describeError(error);
      }
    }
    const rest = lacking();
    this.unread = this.filterProblem === undefined ? rest.length : 0;
    return rest.reduce((earliest, { firstKey }) => Math.min(earliest, firstKey), Infinity);
  }
}
