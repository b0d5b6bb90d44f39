import type { Request } from './server';
import { and } from './sql';
import type { Condition } from './condition';
import type { Extent, Key, Table, TableRow } from './table';

const FIRST_PAGE_ROWS = 2000;
const MAX_PAGE_ROWS = 20_000;
const PAGE_CHARACTERS = 2 * 2 ** 20;
/** How much longer a stretch of time may be than the one before. */
const GROWTH = 8;

export function sameKey(a: Key, b: Key): boolean {
  return a.time === b.time && a.ties?.join('\0') === b.ties?.join('\0');
}

export interface Paging {
  /** Forwards it starts with the rows of this key, and backwards just before them. */
  from?: Key;
  backwards?: boolean;
}

/**
 * Reads a table's rows in order, each page going on from the key of the last. To sort, a server may
 * read all that a query covers, so each covers about as much time as a page needs.
 */
export class Pager {
  readonly #backwards: boolean;
  #key: Key;
  /** How many rows of that key have been given. Rows that are alike have one key. */
  #given = 0;
  /** Microseconds for each row, as last seen. */
  #pace: number;
  #pageRows = FIRST_PAGE_ROWS;

  constructor(
    private readonly table: Table,
    private readonly condition: Condition,
    /** The rows lie within it. Its count is a first guess at how many pass. */
    private readonly extent: Extent,
    { from, backwards = false }: Paging = {},
  ) {
    const [first, last] = [{ time: extent.from }, { time: extent.to + 1 }];
    this.#backwards = backwards;
    this.#key = !from
      ? backwards
        ? last
        : first
      : from.time < first.time
        ? first
        : from.time > last.time
          ? last
          : from;
    this.#pace = (extent.to - extent.from + 1) / Math.max(extent.count, 1);
  }

  get done(): boolean {
    const { time, ties } = this.#key;
    const { count, from, to } = this.extent;
    return count === 0 || (this.#backwards ? time < from + Number(!ties) : time > to);
  }

  /** Some of the next rows that may pass, perhaps none. After a failure it can be called again. */
  async next(request?: Request, most = Infinity): Promise<TableRow[]> {
    const { table, condition } = this;
    const [key, backwards, skip] = [this.#key, this.#backwards, this.#given];
    const limit = Math.min(most, this.#pageRows);
    const length = Math.ceil(this.#pace * limit * 1.5) + 1;
    const end = backwards
      ? Math.max(key.time - length, this.extent.from)
      : Math.min(key.time + length, this.extent.to);
    const stretch = backwards
      ? and(table.compared(skip > 0 ? '<=' : '<', key), table.columns.between(end, Infinity))
      : and(table.compared('>=', key), table.columns.between(-Infinity, end));
    const maybe = and(stretch, condition.maybe);
    const sure = condition.sure === condition.maybe ? maybe : condition.sure;
    const rows = await table.rows({ sure, maybe }, { backwards, skip, limit }, request);

    const last = rows.at(-1);
    if (last && rows.length === limit) {
      const alike = rows.filter((row) => sameKey(row, last)).length;
      this.#given = alike + (sameKey(key, last) ? skip : 0);
      this.#key = { time: last.time, ties: last.ties };
      this.#pace = (Math.abs(last.time - key.time) + 1) / limit;
    } else {
      [this.#key, this.#given] = [{ time: backwards ? end : end + 1 }, 0];
      this.#pace = length / Math.max(rows.length, limit / GROWTH);
    }
    if (last) {
      const characters = rows.reduce((sum, { record }) => sum + record.text.length + 1, 0);
      this.#pageRows = Math.min(
        Math.ceil((PAGE_CHARACTERS * rows.length) / characters),
        MAX_PAGE_ROWS,
      );
    }
    return rows;
  }

  /** The next so many rows that pass, or as many as there are. */
  async take(count: number, request?: Request): Promise<TableRow[]> {
    const pages: TableRow[][] = [];
    // The more rows turn out not to pass, the more are fetched at a time.
    for (let [left, failed] = [count, 0]; left > 0 && !this.done; left -= pages.at(-1)!.length) {
      const rows = await this.next(request, left + GROWTH * failed);
      pages.push(this.condition.finish(rows));
      failed += rows.length - pages.at(-1)!.length;
    }
    return pages.flat().slice(0, count);
  }

  /** All the rest that pass. */
  async *pages(request?: Request): AsyncGenerator<TableRow[]> {
    while (!this.done) yield this.condition.finish(await this.next(request));
  }
}
