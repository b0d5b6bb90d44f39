import { LogReader } from '../../../logs/entries/log-reader';
import type { ReadOptions } from '../../../logs/entries/part-reader';
import type { Selector } from '../../../logs/filter/selector';
import { needsLevels } from '../../../logs/filter/terms';
import { Cursor } from '../../../logs/sink/merge/cursor';
import { ChangeWatcher } from '../../../logs/source/change-watcher';
import type { Lookup } from '../../../logs/source/lookup';
import type { Found, Source, Start } from '../../../logs/source/source';
import { SourceSet } from '../../../logs/source/source-set';
import { PLAIN } from '../../../logs/unwrap/formats/formats';
import { reasonOf } from '../../../platform/errors';
import { selectsAll } from './options';
import { SourceReport, type Request } from './request';
import { stylesFor } from './styles';

/** The read buffers of all sources together stay near this. */
const READ_BUDGET = 4 * 2 ** 20;

/** The sources of one call, each with its cursor, in argument order. More join while following. */
export class OpenLogs {
  readonly cursors: Cursor[] = [];
  /** The tables that are asked for a sum, and so have no cursor. */
  readonly tables: Source[] = [];
  readonly watcher: ChangeWatcher | undefined;
  readonly #set: SourceSet;
  readonly #report = new SourceReport();
  readonly #known = new Set<Source>();

  constructor(readonly request: Request) {
    this.watcher = request.flags.follow ? new ChangeWatcher() : undefined;
    const startOf = (found: Found, lookup: Lookup) => this.#startOf(found, lookup);
    this.#set = new SourceSet({ watcher: this.watcher, startOf });
  }

  /** Whether anything more can come, while following. */
  get mayGrow(): boolean {
    const growing = ({ reader }: Cursor) => reader.open || reader.source.settled !== undefined;
    return this.cursors.some(growing) || this.#set.lookups.some(({ mayFindMore }) => mayFindMore);
  }

  async open(): Promise<void> {
    const { args, flags, settings } = this.request;
    await this.#set.setAddresses(args.map((address) => ({ address })));
    await this.#set.listAll();
    if (!flags.follow)
      settings.checkAgainst(
        this.#set.lookups.flatMap(
          ({ found, placeholder }) => placeholder?.key ?? [...found.keys()],
        ),
      );
    await this.#update(false, flags.follow ? 'backlog' : 'end');
    await this.#seek();
  }

  /** Looks for growth, rotation and new sources. */
  async poll(relist: boolean): Promise<void> {
    // Files are polled before folders are listed, so that a rotated file is known by its new name.
    for (const { reader } of this.cursors)
      await reader.poll(true).catch((error: unknown) => this.#fail(reader.source, error));
    await this.#update(relist, 'now');
  }

  /** Says what is new about each source. */
  report(): void {
    for (const { key, status } of this.#set.all) this.#report.status(key, status);
    for (const { reader } of this.cursors)
      for (const notice of reader.notices) this.#report.notice(reader.source.key, notice);
  }

  async close(): Promise<void> {
    this.watcher?.dispose();
    await this.#set.close();
    await Promise.all(this.cursors.map(({ reader }) => reader.close()));
  }

  async #seek(): Promise<void> {
    const { flags, selection } = this.request;
    const tail = flags.count ? undefined : flags.tail;
    const readers = this.cursors.map(({ reader }) => reader);
    const partly = (tail ?? selection.since ?? selection.until) !== undefined;
    if (!partly || !readers.some(({ inPlace }) => inPlace)) return;
    const { seek } = await import('../../../logs/sink/seek/seek');
    await seek(readers, { ...selection, tail, numbered: flags.json ?? flags.csv });
  }

  #fail(source: Source, error: unknown): void {
    this.#report.failure(source.key, reasonOf(error));
  }

  async #update(relist: boolean, until: 'now' | 'backlog' | 'end'): Promise<void> {
    await this.#set.update(relist);
    for (const source of this.#set.all)
      if (source.table && !this.#known.has(source)) await this.#takeTable(source);
    const fresh = this.#set.all.filter((source) => !this.#known.has(source));
    const chunkBytes = Math.min(Math.max(Math.floor(READ_BUDGET / fresh.length), 2 ** 14), 2 ** 18);
    const readers = fresh.map(
      (source) => new LogReader(source, { ...this.#optionsFor(source), chunkBytes }),
    );
    // Every stream is started before any is waited for.
    await Promise.all(readers.map((reader) => reader.poll(false)));
    for (const reader of readers) {
      const { source } = reader;
      this.#known.add(source);
      try {
        await reader.prepare(until);
        if (reader.open || source.settled !== undefined) await this.#add(reader);
      } catch (error) {
        this.#fail(source, error);
        await reader.close();
      }
    }
    if (fresh.length > 0) {
      const styles = stylesFor(
        this.cursors.map(({ reader }) => reader.source),
        this.request.flags,
      );
      for (const [at, cursor] of this.cursors.entries()) cursor.setStyle(styles[at]!);
    }
    this.report();
  }

  async #takeTable(source: Source): Promise<void> {
    const { count, patterns } = this.request.flags;
    (await import('./tables')).selectOnServer(source, this.request);
    if (!count && !patterns) return;
    this.tables.push(source);
    this.#known.add(source);
  }

  async #add(reader: LogReader): Promise<void> {
    const { source } = reader;
    const selected = selectsAll(this.request.selection) || source.table !== undefined;
    const selector = selected ? undefined : await this.#selectorFor(source);
    this.cursors.push(new Cursor(reader, selector, (error) => this.#fail(source, error)));
  }

  async #selectorFor({ key }: Source): Promise<Selector> {
    const { selection, flags } = this.request;
    const { Selector, skipNotice } = await import('../../../logs/filter/selector');
    return new Selector(selection, key, ({ line, text }) =>
      this.#report.failure(key, skipNotice(flags.tail === undefined ? line : text)),
    );
  }

  #optionsFor({ key }: Pick<Source, 'key'>): ReadOptions {
    const { flags, settings, selection } = this.request;
    const showsLevels = flags.json === true || flags.csv === true || flags.patterns === true;
    const eachLine = flags.tsField !== undefined;
    const own = settings.of(key);
    return {
      ...own,
      readAs: own.readAs ?? (eachLine ? PLAIN : undefined),
      once: !flags.follow,
      eachLine,
      keepsHeadings:
        !showsLevels && !flags.count && flags.tail === undefined && selectsAll(selection),
      skipLevels: !showsLevels && !needsLevels(selection.terms),
      onMore: () => this.watcher?.wake(),
    };
  }

  async #startOf(found: Found, { kind, first }: Lookup): Promise<Start> {
    const { flags, selection } = this.request;
    if (flags.tail === undefined || !kind?.tails || !first?.has(found.key))
      return { at: 'beginning' };
    if (kind.table) return { at: 'tail', lines: flags.tail };
    const { tailStart } = await import('../../../logs/sink/merge/tail');
    const start = await tailStart(found, flags.tail, selection, this.#optionsFor(found));
    const numbered = flags.json === true || flags.csv === true;
    return start.at === 'tail' ? { ...start, numbered } : start;
  }
}

export async function withOpenLogs(
  request: Request,
  use: (logs: OpenLogs) => Promise<void>,
): Promise<void> {
  const logs = new OpenLogs(request);
  try {
    await logs.open();
    await use(logs);
    logs.report();
  } finally {
    await logs.close();
  }
}
