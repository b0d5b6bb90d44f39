import type { Stats } from 'node:fs';
import path from 'node:path';
import { listenTo, type EventListener } from './chokidar-events';
import { isWithin } from './event-path';
import { PathFilter, type FilterOptions } from './filter';
import { explainWatchFailure } from './limits';
import { NativeEvents, realPath } from './native-events';
import { networkMountAt } from './network-mounts';
import { Tree, type TreeListener } from './tree';

export interface RootOptions extends FilterOptions {
  /** Look this often, in place of listening for events. */
  pollMs?: number;
  followSymlinks?: boolean;
  /** How long a file must be left alone before its change counts. */
  settleMs?: number;
}

export interface RootListener extends Pick<TreeListener, 'onDifference'> {
  /** The path may lie outside the root. */
  onEvent: (file: string) => void;
}

/** With more files, chokidar is slow to start, and to poll. */
const LARGE_TREE = 5000;
const ROOT_CHECK_MS = 500;
const MOUNT_CHECK_MS = 30_000;
/** The shortest time between comparisons of everything that the user has not asked for. */
const RESCAN_MS = 2000;
/** Those take at most this share of the time: where they are all there is, and where they fill gaps. */
const POLLING_SHARE = 0.2;
const BACKSTOP_SHARE = 0.01;

/** Keeps the picture of one path up to date, by events or by polling. It does synchronous I/O. */
export class RootWatcher {
  readonly tree: Tree;
  /** Why it had to fall back on polling. */
  problem: string | undefined;
  /** The type of the network file system that it polls. */
  networkMount: string | undefined;
  #native: NativeEvents | undefined;
  #stopChokidar: (() => void) | undefined;
  #checking: NodeJS.Timeout | undefined;
  #scan = { endedAt: 0, ms: 0 };
  #mountsReadAt = 0;

  constructor(
    readonly root: string,
    private readonly options: RootOptions,
    listener: RootListener,
  ) {
    const { pollMs, followSymlinks = false, settleMs } = options;
    const filter = new PathFilter(root, options);
    const events: EventListener = {
      onEvent: (event) => listener.onEvent(event.path),
      onError: (error) => this.#fallBackOnPolling(error),
    };
    let started = false;
    this.tree = new Tree(root, filter, followSymlinks, {
      onFolder: (folder) => this.#native?.watchFolder(folder),
      onFolderGone: (folder) => this.#native?.unwatch(folder),
      onDifference(file, difference, at) {
        if (started && filter.includes(file)) listener.onDifference(file, difference, at);
      },
    });
    if (pollMs === undefined && !followSymlinks) this.#native = new NativeEvents(root, events);
    this.refresh();
    started = true;
    const small = this.tree.files <= LARGE_TREE;
    if (followSymlinks || (small && (pollMs ?? settleMs) !== undefined)) this.#useChokidar(events);
    this.#readMounts();
    this.#checkLater();
  }

  /** Compares the paths that concern this root, or else everything. */
  refresh(paths?: Iterable<string>): void {
    const named = paths && [...paths];
    if (named && !named.some((file) => isWithin(file, this.root))) {
      for (const file of named) if (isWithin(this.root, file)) this.tree.refresh(file);
      return;
    }
    const startedAt = performance.now();
    this.#native?.watchRoot();
    this.tree.refresh();
    this.#scan = { endedAt: performance.now(), ms: performance.now() - startedAt };
  }

  close(): void {
    clearTimeout(this.#checking);
    this.#stopEvents();
  }

  #useChokidar(events: EventListener): void {
    const { pollMs, followSymlinks = false } = this.options;
    const { root, tree } = this;
    const ignored = (name: string, stats?: Stats) => {
      const file = path.resolve(name);
      if (!stats || !isWithin(root, file)) return false;
      return (
        tree.filter.ignores(file, stats.isDirectory()) ||
        (stats.isSymbolicLink() && tree.isLoop(file))
      );
    };
    const polling = pollMs !== undefined && {
      backend: 'polling' as const,
      pollingInterval: pollMs,
      pollingBinaryInterval: pollMs,
    };
    this.#stopEvents();
    // A root that is a link is always followed.
    const follow =
      followSymlinks ||
      realPath(root) !== path.join(realPath(path.dirname(root)), path.basename(root));
    this.#stopChokidar = listenTo(root, { followSymlinks: follow, ignored, ...polling }, events);
  }

  #fallBackOnPolling(error: unknown): void {
    this.problem ??= explainWatchFailure(error);
    this.#stopEvents();
  }

  #stopEvents(): void {
    this.#native?.close();
    this.#stopChokidar?.();
    this.#native = this.#stopChokidar = undefined;
  }

  /** How long after one comparison of everything the next is due. */
  #rescanMs(): number {
    const { pollMs } = this.options;
    const within = (share: number) => Math.max(RESCAN_MS, this.#scan.ms / share);
    // Chokidar cannot open a name that is not UTF-8, and its polling goes by size and mtime alone.
    const backstop = Math.max(within(BACKSTOP_SHARE), pollMs ?? 0);
    if (pollMs !== undefined) return this.#stopChokidar ? backstop : pollMs;
    if (this.problem ?? this.networkMount) return within(POLLING_SHARE);
    // macOS sends no event for a file that is held open.
    return this.#stopChokidar || process.platform === 'darwin' ? backstop : Infinity;
  }

  #checkLater(): void {
    const check = () => {
      const now = performance.now();
      const stale = this.tree.rootIsStale();
      if (stale || now - this.#mountsReadAt > MOUNT_CHECK_MS) this.#readMounts();
      if (stale || now - this.#scan.endedAt >= this.#rescanMs() - 1) this.refresh();
      this.#checkLater();
    };
    this.#checking = setTimeout(check, this.options.pollMs ?? ROOT_CHECK_MS);
  }

  #readMounts(): void {
    this.#mountsReadAt = performance.now();
    this.networkMount = networkMountAt(realPath(this.root));
  }
}
