import { isDeepStrictEqual } from 'node:util';
import { holds, reopen, type Mark } from '../../source/file/position';
import { SeenFiles } from '../../source/file/seen-files';
import { FilePart } from '../../source/file/file-part';
import { ChangeWatcher } from '../../source/change-watcher';
import { fileKey, FollowedLog, statOf } from './followed-log';
import { listLogs, type Listing } from './listing';
import { lineStart } from './reading';
import type { FollowOptions, Match, Positions, Turn } from './types';

/**
 * Network mounts send no events. So each quiet poll looks at this many logs in turn, and globs are
 * matched again after a time that grows with the number of logs.
 */
const POLLED_LOGS = 50;
const RELIST_MS = 2000;
const RELIST_MS_PER_LOG = 75;
const TURN_MATCHES = 50_000;

/** The logs that some patterns name, followed from kept positions. For a worker. */
export class LogSet {
  readonly #logs = new Map<string, FollowedLog>();
  readonly #seen = new SeenFiles();
  readonly #watcher = new ChangeWatcher((path) => this.#logs.get(path)?.file.glimpse());
  readonly #scope: string;
  #listing: Listing = { files: [], folders: [], rotated: new Set(), problems: [] };
  #listedAt = 0;
  #quietTurns = 0;
  #behind = false;
  /** What was written while nobody followed is still being read. */
  #catchingUp = true;
  #told: unknown;

  constructor(readonly options: FollowOptions) {
    this.#scope = JSON.stringify([[...options.patterns].sort(), options.exclude?.map(String)]);
  }

  /** Settles where each log starts. Whatever is written after this is reported. */
  async start(): Promise<Turn> {
    const { positions } = this.options;
    const kept = Object.entries(positions?.logs ?? {});
    const sameScope = positions?.scope === this.#scope;
    // A log that was rotated away is not listed, and may still have lines to give.
    if (sameScope) for (const [path] of kept) await this.#add(path);
    await this.#relist();

    for (const [path, bookmark] of kept) {
      const log = this.#logs.get(path);
      log?.file.resume(await reopen(path, bookmark), bookmark.since);
    }
    const marks = kept.flatMap(([, bookmark]) => bookmark.marks);
    for (const log of this.#logs.values()) {
      const stats = statOf(log.path);
      const isOld = !sameScope && !kept.some(([path]) => path === log.path);
      const passed = stats !== undefined && positions?.passed.includes(fileKey(stats)) === true;
      await this.#place(log, marks, isOld || passed);
    }
    return this.#read([...this.#logs.values()]);
  }

  async next(): Promise<Turn> {
    const woken = this.#behind ? { renamed: false, stirred: true } : await this.#watcher.next();
    const relistMs = RELIST_MS + RELIST_MS_PER_LOG * this.#logs.size;
    const relist = woken.renamed || performance.now() - this.#listedAt > relistMs;
    if (relist) await this.#relist();
    const logs = [...this.#logs.values()];
    if (woken.stirred || relist) return this.#read(logs);
    const groups = Math.ceil(logs.length / POLLED_LOGS);
    const group = this.#quietTurns++ % groups;
    return this.#read(logs.filter(({ file }, index) => index % groups === group || !file.settled));
  }

  /** Starts a file that no bookmark has claimed: at its end, or at a mark made under another name. */
  async #place(log: FollowedLog, marks: Mark[], atEnd: boolean): Promise<void> {
    const part = await FilePart.tryOpen(log.path);
    if (!part) return;
    const mark = marks.find(({ identity }) => identity === part.identity);
    const claimed = log.file.has(part) || this.#seen.knows(log.path, part);
    if (!claimed && mark && (await holds(part, mark))) {
      log.file.resume([{ part, from: mark.offset }]);
    } else if (!claimed && atEnd) {
      log.file.resume([{ part, from: await lineStart(part, part.size).catch(() => part.size) }]);
    } else {
      await part.close();
    }
  }

  async #add(path: string): Promise<void> {
    if (this.#logs.has(path)) return;
    this.#logs.set(path, new FollowedLog(path, this.options, this.#seen));
    await this.#watcher.watchFile(path);
  }

  async #relist(): Promise<void> {
    this.#listedAt = performance.now();
    this.#listing = await listLogs(this.options, this.#logs.keys());
    for (const folder of this.#listing.folders) this.#watcher.watchFolder(folder);
    for (const path of this.#listing.files) await this.#add(path);
  }

  async #read(logs: FollowedLog[]): Promise<Turn> {
    let matches: Match[] = [];
    let moved = this.#told === undefined;
    let unvisited = false;
    for (const log of logs) {
      unvisited = matches.length >= TURN_MATCHES;
      if (unvisited) break;
      if (!log.stirred()) continue;
      matches = matches.concat(await log.read(this.#catchingUp));
      moved = true;
    }
    this.#behind = unvisited || [...this.#logs.values()].some(({ file }) => file.behind);
    this.#catchingUp &&= this.#behind;
    if (moved) this.#dropGone();
    return {
      matches,
      positions: moved ? this.#newPositions() : undefined,
      behind: this.#behind,
      ...this.#health(),
    };
  }

  /** Logs with dated names would otherwise pile up. One stays while its rotated files are about. */
  #dropGone(): void {
    const { files, rotated } = this.#listing;
    for (const { path, stats, file } of this.#logs.values()) {
      if (!stats && file.settled && !files.includes(path) && !rotated.has(path))
        this.#logs.delete(path);
    }
  }

  #newPositions(): Positions | undefined {
    const logs = [...this.#logs.values()];
    const bookmarks = logs.map(({ path, file }) => [path, file.bookmark] as const);
    const passed = logs.flatMap(({ stats, file }) =>
      stats && file.isForeign ? fileKey(stats) : [],
    );
    const essence = [bookmarks.map(([path, { marks }]) => [path, marks]), passed];
    if (isDeepStrictEqual(essence, this.#told)) return undefined;
    this.#told = essence;
    return { scope: this.#scope, logs: Object.fromEntries(bookmarks), passed };
  }

  #health(): Pick<Turn, 'files' | 'problems' | 'unreadable'> {
    const logs = [...this.#logs.values()];
    const named = (path: string) => this.options.patterns.includes(path);
    // A folder of logs often holds a binary file or two.
    const failed = logs.filter(
      ({ path, failure }) => failure && (named(path) || failure !== 'not a text file'),
    );
    const failures = [
      ...this.#listing.problems,
      ...failed.map(({ path, failure }) => `${path}: ${failure}`),
    ];
    const awaited = logs.filter(({ path, stats, file }) => !stats && named(path) && file.settled);
    const files = logs.filter(({ stats, failure }) => stats && !failure).length;
    const waiting =
      logs.length === 0
        ? ['no file matches yet; waiting for one']
        : awaited.map(({ path }) => `${path}: no such file yet; waiting for it`);
    return { files, problems: [...failures, ...waiting], unreadable: failures.length > 0 };
  }
}
