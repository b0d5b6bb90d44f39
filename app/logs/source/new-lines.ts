// Sources of which only new lines are wanted, with positions that outlive the process.
import { z } from 'zod';
import type { ChangeWatcher } from './change-watcher';
import { FileSource } from './file/file-source';
import { foundFile } from './file/files';
import { filePositions, placeFiles, positionsOfFiles } from './file/resume';
import { rotatedFrom } from './file/rotated-names';
import type { Lookup } from './lookup';
import { within } from './pauses';
import type { Found, Reached, Source, Start } from './source';
import { SourceSet } from './source-set';

/** How far a set of logs has been read. */
export const positions = filePositions.extend({
  /** The addresses that were followed. Under other ones, a file without a position is not new. */
  scope: z.string(),
  /** Of sources that are not files. Null is for one that has yet to find its end. */
  streams: z.record(z.string(), z.unknown()).optional(),
  /** The addresses that have been listed. What they name later is new, from its beginning. */
  listed: z.array(z.string()).optional(),
});
export type Positions = z.infer<typeof positions>;

export interface NewLinesOptions {
  /** Addresses, and absolute paths of files and folders, and globs. */
  patterns: string[];
  /** Without them, reading starts at the end. */
  positions?: Positions;
  /** The keys, of these, that are wanted, and a text that stands for that choice. */
  choice?: { of: (keys: string[]) => string[]; written?: string[] };
}

const PACKED = /\.(gz|xz|zst|bz2|zip)$/;
/** A host that is slower than this to answer does not keep the other sources waiting. */
export const FIRST_ANSWER_MS = 10_000;

/** Leaves out packed files, and rotated ones, which are read as part of their logs. */
export function currentLogs(found: Found[], onRotated?: (log: string) => void): Found[] {
  const keys = new Set(found.map(({ key }) => key));
  return found.filter(({ key, rotates }) => {
    const log = rotates ? rotatedFrom(keys, key) : undefined;
    if (log !== undefined) onRotated?.(log);
    return log === undefined && !(rotates && PACKED.test(key));
  });
}

export class NewLines {
  readonly #set: SourceSet;
  readonly #scope: string;
  /** The logs whose rotated files are about. */
  readonly #rotated = new Set<string>();
  /** Where each stream started, until it has a position of its own. */
  readonly #streams: Map<string, unknown>;
  readonly #listed: string[];
  /** The addresses whose first listing has been acted on. */
  #opened: Lookup[] = [];

  constructor(
    readonly options: NewLinesOptions,
    watcher: ChangeWatcher,
  ) {
    const { patterns, choice, positions } = options;
    this.#scope = JSON.stringify([[...patterns].sort(), choice?.written]);
    this.#streams = new Map(Object.entries(positions?.streams ?? {}));
    this.#listed = positions?.listed?.filter((address) => patterns.includes(address)) ?? [];
    this.#set = new SourceSet({
      watcher,
      onlyNew: true,
      keepsTrying: true,
      admit: (found) => this.#admit(found),
      startOf: (found, lookup) => this.#startOf(found, lookup),
    });
  }

  get all(): Source[] {
    return this.#set.all;
  }

  get hasStreams(): boolean {
    return this.#set.lookups.some(({ streams }) => streams);
  }

  /** For when an event says that a name has changed hands: its file may be gone before the next look. */
  glimpse(path: string): void {
    const source = this.#set.get(path);
    if (source instanceof FileSource) source.follower?.glimpse();
  }

  /** Settles where each file starts. */
  async open(): Promise<void> {
    const { patterns, positions } = this.options;
    const set = this.#set;
    const sameScope = positions?.scope === this.#scope;
    await set.setAddresses(patterns.map((address) => ({ address })));
    // A log that was rotated away is not listed, and may still have lines to give.
    const lookup = set.lookups.find(({ kind }) => !kind);
    const context = { ...set.context, signal: new AbortController().signal };
    for (const path of sameScope ? Object.keys(positions.logs) : [])
      lookup?.found.set(path, foundFile(path, context));
    await set.update();
    const files = set.all.filter((source) => source instanceof FileSource);
    if (set.context.following)
      await placeFiles(files, positions, sameScope, set.context.following.seen);
    await within(FIRST_ANSWER_MS, set.listAll());
    await set.update();
  }

  async update(relist: boolean): Promise<void> {
    if (!relist && !this.hasStreams) return;
    await Promise.all((await this.#set.update(relist)).map((source) => source.close()));
  }

  /** Lets go of a source that is no longer there. Dated names and pods would otherwise pile up. */
  dropIfGone(source: Source): boolean {
    const idle =
      source instanceof FileSource
        ? !source.stats && source.settled
        : source.status.state === 'ended';
    const { key } = source;
    if (
      !idle ||
      this.#rotated.has(key) ||
      this.#set.lookups.some(({ current }) => current.has(key))
    )
      return false;
    this.#set.forget(source);
    this.#streams.delete(key);
    return true;
  }

  /** The positions just after what the readers of the sources have reached. */
  positionsAt(reachedIn: (source: Source) => Reached[]): Positions {
    const files = this.all.filter((source) => source instanceof FileSource);
    const kept = { scope: this.#scope, ...positionsOfFiles(files, reachedIn) };
    const others = this.#set.lookups.filter(({ streams }) => streams);
    if (others.length === 0) return kept;
    for (const source of this.all) {
      const [reached] = reachedIn(source);
      if (reached?.part.kind === 'stream' && reached.position !== undefined)
        this.#streams.set(source.key, reached.position);
    }
    const isOpen = (key: string) => this.#set.get(key) !== undefined;
    const opened = this.#opened;
    const listed = [...new Set([...this.#listed, ...opened.map(({ address }) => address.address)])];
    // Until every address is listed, a position may belong to a source that is yet to be found.
    const streams = [...this.#streams].filter(
      ([key]) => opened.length < others.length || isOpen(key),
    );
    return { ...kept, streams: Object.fromEntries(streams), listed };
  }

  close(): Promise<void> {
    return this.#set.close();
  }

  #admit(found: Found[]): Found[] {
    this.#rotated.clear();
    const listed = (key: string) => this.#set.lookups.some(({ current }) => current.has(key));
    const open = new Set(this.all.map(({ key }) => key));
    const keys = currentLogs(found, (log) => this.#rotated.add(log)).map(({ key }) => key);
    const wanted = new Set([...(this.options.choice?.of(keys) ?? keys), ...open]);
    this.#opened = this.#set.lookups.filter(({ streams, first }) => streams && first);
    for (const { key } of found)
      if (!wanted.has(key) && !listed(key))
        for (const lookup of this.#set.lookups) lookup.found.delete(key);
    return found.filter(({ key }) => wanted.has(key));
  }

  #startOf({ key, streams }: Found, { kind, first, address }: Lookup): Start {
    if (!kind && !streams) return { at: 'end' };
    const position = this.#streams.get(key);
    if (position !== undefined && position !== null) return { at: 'position', position };
    const old =
      position === null || (first?.has(key) === true && !this.#listed.includes(address.address));
    if (old) this.#streams.set(key, null);
    return { at: old ? 'end' : 'beginning' };
  }
}
