import { setTimeout as sleep } from 'node:timers/promises';
import { CHANGE_KINDS, type Change, type ChangeKind } from '../../contract/rule-kinds';
import { isOfKind, netChanges, type Difference } from './changes';
import { EventBatch } from './event-batch';
import { RootWatcher, type RootOptions } from './root-watcher';
import { Settling } from './settling';

export interface WatchOptions extends RootOptions {
  /** Absolute. They need not exist yet. */
  paths: string[];
  kinds?: readonly ChangeKind[];
  /** How long nothing more must change before a burst is reported. */
  debounceMs: number;
}

export interface WatchReport {
  /** Empty in the first report, which says that watching has begun, and when only the rest is new. */
  changes: Change[];
  /** When the first of the changes was made, in epoch milliseconds. */
  changedAt: number;
  files: number;
  /** The watched paths that do not exist. */
  missing: string[];
  /** The type of a network file system that is being polled. */
  networkMount?: string;
  problem?: string;
}

/** The steps of one save are this close together, whatever the debounce. */
const SAVE_MS = 50;
/** Some editors move the old file away before they write the new one. */
const RETURN_MS = 250;
/** Changes that never pause are reported after this long, or ten times the debounce. */
const LONGEST_BURST_MS = 5000;
const STATUS_MS = 1000;

/** Watches files and folders, and gathers their changes in bursts. For workers. */
export class PathWatcher {
  readonly #roots: RootWatcher[];
  readonly #burst = new Map<string, Difference>();
  readonly #events = new EventBatch((paths) => this.#refresh(paths));
  readonly #settling: Settling | undefined;
  #changedAt = 0;
  #firstSeen = 0;
  #lastSeen = 0;
  #wake: (() => void) | undefined;

  constructor(readonly options: WatchOptions) {
    const note = this.#note.bind(this);
    if (options.settleMs)
      this.#settling = new Settling(options.settleMs, (file) => this.#refresh([file]), note);
    const listener = {
      onEvent: (file: string) => this.#events.add(file),
      onDifference: this.#settling?.hold.bind(this.#settling) ?? note,
    };
    this.#roots = options.paths.map((root) => new RootWatcher(root, options, listener));
  }

  report(changes: Change[] = []): WatchReport {
    const roots = this.#roots;
    return {
      changes,
      changedAt: this.#changedAt,
      files: roots.reduce((sum, { tree }) => sum + tree.files, 0),
      missing: roots.filter(({ tree }) => !tree.exists).map(({ root }) => root),
      networkMount: roots.map(({ networkMount }) => networkMount).find(Boolean),
      problem: roots.map(({ problem, tree }) => problem ?? tree.problem).find(Boolean),
    };
  }

  /** Waits for the end of a burst, or for a second in which none began. */
  async next(): Promise<WatchReport> {
    if (this.#burst.size === 0) {
      const woken = new AbortController();
      this.#wake = () => woken.abort();
      await sleep(STATUS_MS, undefined, { signal: woken.signal }).catch(() => undefined);
    }
    for (let left; (left = this.#endOfBurst() - performance.now()) > 0;) await sleep(left);
    const changes = netChanges(this.#burst);
    this.#burst.clear();
    const { kinds = CHANGE_KINDS } = this.options;
    return this.report(changes.filter((change) => isOfKind(change, kinds)));
  }

  close(): void {
    for (const root of this.#roots) root.close();
    this.#events.close();
    this.#settling?.close();
  }

  #refresh(paths?: Iterable<string>): void {
    for (const root of this.#roots) root.refresh(paths);
  }

  #endOfBurst(): number {
    const { debounceMs, pollMs = 0 } = this.options;
    if (this.#burst.size === 0) return 0;
    const vanished = [...this.#burst.values()].some(({ before, after }) => before && !after);
    // When polling, only the next round can tell whether a file has come back.
    const quietMs = Math.max(debounceMs, vanished ? RETURN_MS + pollMs : SAVE_MS);
    const longestMs = Math.max(LONGEST_BURST_MS, debounceMs * 10);
    return Math.min(this.#lastSeen + quietMs, this.#firstSeen + longestMs);
  }

  #note(file: string, { before, after }: Difference, at: number): void {
    this.#lastSeen = performance.now();
    if (this.#burst.size === 0) [this.#firstSeen, this.#changedAt] = [this.#lastSeen, at];
    const earlier = this.#burst.get(file);
    this.#burst.set(file, { before: earlier ? earlier.before : before, after });
    this.#wake?.();
  }
}
