import path from 'node:path';
import type { LogsState, QueryProblem, SourceInfo } from '../../contract/logs';
import type { Workspace } from '../../contract/logs-workspace';
import { describeError } from '../../platform/errors';
import { parseQuery, QueryError } from '../../logs/filter/parse';
import { skipNotice } from '../../logs/filter/selector';
import type { Term } from '../../logs/filter/terms';
import { briefNames } from './brief-names';
import type { Navigator } from './investigate/navigation';
import { TableNavigator } from './investigate/table-navigation';
import { sourceNames } from './names';
import { cached } from '../../logs/sink/cached';
import { Session, type Plan } from '../../logs/sink/index/session';
import { statusOf } from './source-status';
import type { Marking } from '../../logs/sink/index/tasks/pieces';
import { readSettings } from './workspaces';

/** Less than this is indexed too quickly for a progress bar to be anything but a flicker. */
const NOTABLE_BYTES = 2 ** 20;

/** The series colours, those that are easiest to tell apart and from a level's first. */
const COLOR_ORDER = [0, 5, 2, 3, 1, 4, 6, 7];

/** The state is made after every round of work, and the names seldom change. */
const briefNamesOf = cached(briefNames);

function termsOrNone(query: string): Term[] {
  try {
    return parseQuery(query);
  } catch {
    return [];
  }
}

/** A workspace at work: its session, and the state that the panel shows of it. */
export class OpenWorkspace {
  readonly session: Session;
  readonly navigator: Navigator;
  #workspace: Workspace;
  /** The last query that could be read. It stays in force while a mistake is being typed. */
  #terms: Term[] = [];
  #syntaxProblem: QueryProblem | undefined;
  #revision = 0;
  readonly #colors = new Map<string, number>();

  constructor(workspace: Workspace, onChange: () => void, report: (problem: string) => void) {
    this.#workspace = workspace;
    this.session = new Session(this.#plan(), {
      follow: true,
      onFailure: (error) => report(describeError(error)),
      onRound: (moved) => {
        if (moved) this.#revision++;
        onChange();
      },
    });
    this.navigator = new TableNavigator(this.session);
  }

  get workspace(): Workspace {
    return this.#workspace;
  }

  setWorkspace(workspace: Workspace): void {
    const { highlights, columns } = this.#workspace;
    if (workspace.highlights !== highlights || workspace.columns !== columns) this.#revision++;
    this.#workspace = workspace;
    this.session.setPlan(this.#plan());
  }

  /** What to mark in rows: saved highlights, and over them the filter's and Find's matches. */
  markings(find: string): Marking[] {
    const { filterProblem, view } = this.session;
    return [
      ...this.#workspace.highlights.map((query, mark) => ({ terms: termsOrNone(query), mark })),
      {
        terms: [...(filterProblem ? [] : view.filter.criteria.terms), ...termsOrNone(find)],
        mark: 'match',
      },
    ];
  }

  state(): Omit<LogsState, 'savedWorkspaces' | 'tabs' | 'tab' | 'canReopen' | 'preferences'> {
    const { timeline, view, tables } = this.session;
    const total = timeline.order.length;
    const blockBytes = timeline.blocks.reduce((sum, block) => sum + (block?.bytes ?? 0), 0);
    return {
      workspace: this.#workspace,
      sources: this.#sources(),
      total: tables.all.reduce((sum, { shown }) => sum + (shown?.whole.count ?? 0), total),
      shown: view.length + tables.order.length,
      indexBytes:
        blockBytes +
        timeline.order.items.byteLength +
        view.bytes +
        total * view.filter.bytesAnEntry,
      work: this.#work(),
      queryProblem: this.#syntaxProblem ?? this.#searchProblem(),
      revision: this.#revision,
    };
  }

  #searchProblem(): QueryProblem | undefined {
    const { filterProblem, view, timeline } = this.session;
    const message = filterProblem ?? this.session.tables.problem;
    if (message) return { message };
    const [first, ...others] = view.filter.skippedIn(
      timeline.tracks.flatMap(({ blocks }) => blocks),
    );
    if (!first) return undefined;
    const more = others.length > 0 ? ` (and ${others.length} more)` : '';
    return { message: `${path.basename(first.source)}: ${skipNotice(first.line)}${more}` };
  }

  #plan(): Plan {
    const { inputs, closed, settings, query, span, sorted } = this.#workspace;
    try {
      this.#terms = parseQuery(query);
      this.#syntaxProblem = undefined;
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      this.#syntaxProblem = { message: error.reason, range: [error.start, error.end] };
    }
    const hidden = Object.keys(settings).filter((key) => settings[key]?.hidden);
    const read = new Map(Object.entries(settings).map(([key, own]) => [key, readSettings(own)]));
    const settingsOf = (key: string) => read.get(key) ?? readSettings();
    const extracts = Object.fromEntries(
      Object.entries(settings).flatMap(([key, { extract }]) => (extract ? [[key, extract]] : [])),
    );
    const criteria = { terms: this.#terms, span, hidden, extracts };
    return { inputs, closed, sorted, settingsOf, criteria };
  }

  #sources(): SourceInfo[] {
    const { all } = this.session.sources;
    const names = sourceNames(all.map(({ source }) => source));
    const files = names.filter((_, at) => !all[at]!.source.title);
    const briefs = briefNamesOf(files);
    for (const key of this.#colors.keys())
      if (!all.some((source) => source.key === key)) this.#colors.delete(key);
    return all.map((source, at) => {
      const { key, title } = source.source;
      const { layout, format, entries, notice, problem, status } = statusOf(this.session, source);
      const name = names[at]!;
      return {
        key,
        name,
        brief: briefs[files.indexOf(name)] ?? name,
        isFile: !title,
        isTable: source.source.table && true,
        address: this.session.sources.addressOf(source),
        status,
        steps: source.description?.steps ?? [],
        color: this.#colorOf(key),
        layout,
        format,
        entries,
        notice,
        problem,
      };
    });
  }

  /** A source keeps its colour while it is open; a new one takes the first that is free. */
  #colorOf(key: string): number {
    if (!this.#colors.has(key)) {
      const taken = new Set(this.#colors.values());
      this.#colors.set(
        key,
        COLOR_ORDER.find((color) => !taken.has(color)) ?? Math.max(...taken) + 1,
      );
    }
    return this.#colors.get(key)!;
  }

  #work(): LogsState['work'] {
    const { indexer, sources, unread, opening } = this.session;
    const total = indexer.tracks.reduce((sum, { content }) => sum + content.size, 0);
    if (opening || sources.filling) return { label: 'Opening', done: 0, total: 0 };
    if (indexer.unscannedBytes > NOTABLE_BYTES)
      return { label: 'Reading', done: total - indexer.unscannedBytes, total };
    if (this.session.tables.all.some(({ counting }) => counting))
      return { label: 'Counting', done: 0, total: 0 };
    const blocks = indexer.tracks.reduce((sum, track) => sum + track.blocks.length, 0);
    return unread > 0 ? { label: 'Filtering', done: blocks - unread, total: blocks } : undefined;
  }
}
