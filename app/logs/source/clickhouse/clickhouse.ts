// clickhouse://[USER@]HOST:PORT/DATABASE.TABLE
import { rest } from '../../../platform/rules/waiting';
import {
  PAUSE,
  type Address,
  type Chunk,
  type Lister,
  type SourceContext,
  type Start,
} from '../source';
import { StreamSource } from '../stream-source';
import { parseAddress, type TableAddress } from './address';
import { allSeen, newRows, noneSeen } from './follow';
import type { LevelSql } from './other-table';
import { Pager } from './pager';
import type { Request } from './server';
import { seenPosition, SeenRows } from './seen-rows';
import type { Condition } from './condition';
import { Table, type TableRow } from './table';

const POLL_MS = 500;
/** While following, a server that is silent for this long is taken to be gone. */
const PATIENCE_MS = 120_000;

/** What the later stages know, put into SQL. */
export interface Backend {
  levelSql: LevelSql;
  /** The entries that are wanted, and the span of time that they lie in. */
  conditionFor(table: Table): Condition & { span: string };
}

/** What a source offers if it is a table: its server filters, counts and finds the last entries. */
export interface TableOffer {
  /** Must be called before the source is read. It then gives only the wanted entries. */
  use(backend: Backend): void;
  /** The table itself, for other questions. It closes with the source. */
  open(): Promise<Table>;
  readonly closed: AbortSignal;
}

class TableReader implements TableOffer {
  #backend: Backend | undefined;
  #opening: Promise<Table> | undefined;
  #seen: SeenRows | undefined;
  #backlog: { pager?: Pager; isNew?: (row: TableRow) => boolean } | undefined = {};

  constructor(
    private readonly source: StreamSource,
    private readonly address: TableAddress,
    private readonly start: Start,
  ) {}

  get closed(): AbortSignal {
    return this.source.signal;
  }

  use(backend: Backend): void {
    this.#backend = backend;
  }

  open(): Promise<Table> {
    return (this.#opening ??= this.#open());
  }

  /** One attempt, which goes on where the last one failed. */
  async *read(): AsyncGenerator<Chunk> {
    const { source } = this;
    const table = await this.open();
    const condition = this.#backend!.conditionFor(table);
    const request = { signal: source.signal, timeoutMs: source.follows ? PATIENCE_MS : undefined };
    if (source.follows) this.#seen ??= await this.#seenAtStart(table, condition, request);
    for await (const rows of this.#readBacklog(table, condition, request))
      if (rows.length > 0) yield rows.map(({ record }) => record);
    const seen = this.#seen;
    if (!seen) return;
    const onRepeat = () => {
      source.notice = 'rows came late among too many to tell apart, so some are repeated';
    };
    source.stream.position = seen.position;
    for (let pauseMs = 0; await rest(pauseMs, source.signal);) {
      const began = performance.now();
      for await (const rows of newRows(table, condition, seen, request, onRepeat)) {
        source.stream.position = seen.position;
        if (rows.length > 0) yield rows.map(({ record }) => record);
      }
      source.stream.position = seen.position;
      source.setStatus('live');
      // A server that is slow to answer is asked less often.
      pauseMs = Math.min(Math.max(POLL_MS, performance.now() - began), 20 * POLL_MS);
      yield PAUSE;
    }
  }

  async #open(): Promise<Table> {
    try {
      const table = await Table.open(this.address, this.#backend!.levelSql, this.source.signal);
      this.source.onClose(() => table.close());
      return table;
    } catch (error) {
      this.#opening = undefined;
      throw error;
    }
  }

  async #seenAtStart(table: Table, condition: Condition, request: Request): Promise<SeenRows> {
    const { start } = this;
    if (start.at === 'beginning') return noneSeen(table, request);
    const stored =
      start.at === 'position' ? seenPosition.safeParse(start.position).data : undefined;
    return stored ? SeenRows.from(stored) : allSeen(table, condition, request);
  }

  async *#readBacklog(table: Table, condition: Condition & { span: string }, request: Request) {
    const [{ start }, backlog] = [this, this.#backlog];
    if (!backlog || start.at === 'end' || start.at === 'position') return;
    const backwards = start.at === 'tail';
    if (!backlog.pager || backwards) {
      const extent = await table.extent(condition.span, request);
      backlog.pager = new Pager(table, condition, extent, { backwards });
    }
    const { pager } = backlog;
    const note = (backlog.isNew ??= this.#seen?.reading());
    const noted = (rows: TableRow[]) => {
      if (note) rows.forEach((row) => note(row));
      return rows;
    };
    if (backwards) yield noted(await pager.take(start.lines, request)).reverse();
    else while (!pager.done) yield condition.finish(noted(await pager.next(request)));
    this.source.partial = !pager.done;
    this.#backlog = undefined;
  }
}

class TableSource extends StreamSource {
  readonly table: TableReader;

  constructor(key: string, address: TableAddress, context: SourceContext, start: Start) {
    const names = { key, title: `${address.database}.${address.table}`, carrier: 'ClickHouse' };
    super(names, context, (source) => source.reconnecting(() => this.table.read()));
    this.table = new TableReader(this, address, start);
  }
}

export function listerFor(_: string, context: SourceContext, { address }: Address): Lister {
  const parsed = parseAddress(address);
  const open = (start: Start) => new TableSource(address, parsed, context, start);
  return () => [{ key: address, open }];
}
