// The shown rows of some tables in one order: by time, then by table, then as each table orders them.
// A row's number is found by counting, from the nearest place whose number is known.
import { Pager, sameKey } from '../../source/clickhouse/pager';
import type { Request } from '../../source/clickhouse/server';
import { and, NEVER } from '../../source/clickhouse/sql';
import { exactly } from '../../source/clickhouse/condition';
import type { Key, TableRow } from '../../source/clickhouse/table';
import type { Shown } from './shown-table';

const KEPT_MARKS = 200;
const STRETCHES = 1000;

/** A place between rows: before a time, or before those of one table's rows that have these ties. */
export interface Place extends Key {
  source?: string;
}

/** A place, and how many rows come before it. */
export interface Mark {
  place: Place;
  rank: number;
}

export interface Item {
  from: Shown;
  row: TableRow;
  /** With its table's clock offset. */
  time: number;
  /** How many rows that are just like it come before it. */
  copy: number;
}

export function placeOf({ from, row, time }: Item): Place {
  return { time, ties: row.ties, source: from.key };
}

const alike = (a: Item, b: Item | undefined) => a.from === b?.from && sameKey(a.row, b.row);

export class TableOrder {
  readonly first: Mark;
  readonly last: Mark;
  #marks: Mark[] = [];

  constructor(readonly tables: Shown[]) {
    const from = Math.min(...tables.map(({ extent, skew }) => extent.from + skew));
    const to = Math.max(...tables.map(({ extent, skew }) => extent.to + skew));
    const count = tables.reduce((sum, { extent }) => sum + extent.count, 0);
    this.first = { place: { time: count > 0 ? from : 0 }, rank: 0 };
    this.last = { place: { time: count > 0 ? to + 1 : 0 }, rank: count };
  }

  get length(): number {
    return this.last.rank;
  }

  get marks(): Mark[] {
    return [this.first, ...this.#marks, this.last];
  }

  /** The same tables with only the rows that also pass these conditions. Its counts are too high. */
  narrowed(conditions: Map<Shown, string>): TableOrder {
    return new TableOrder(
      this.tables.map((shown) => ({
        ...shown,
        where: and(shown.where, conditions.get(shown) ?? NEVER),
      })),
    );
  }

  remember(mark: Mark): Mark {
    this.#marks = [...this.#marks.slice(1 - KEPT_MARKS), mark];
    return mark;
  }

  /** How many rows lie from one place up to another; negative if that is the earlier. */
  async between(from: Place, to: Place, request: Request): Promise<number> {
    const counts = this.tables.map(async (shown) => {
      const { table, where } = shown;
      const [a, b] = [this.#keyIn(shown, from), this.#keyIn(shown, to)];
      const near = table.columns.between(Math.min(a.time, b.time), Math.max(a.time, b.time));
      const before = [a, b].map((key) => `countIf(${table.compared('<', key)})`);
      const [ofFrom = 0, ofTo = 0] = await table.totals(before, and(near, where), request);
      return ofTo - ofFrom;
    });
    return (await Promise.all(counts)).reduce((sum, count) => sum + count, 0);
  }

  async markAt(place: Place, request: Request): Promise<Mark> {
    if (place.time < this.first.place.time) return { place, rank: 0 };
    if (place.time >= this.last.place.time) return { place, rank: this.length };
    const known = this.marks.find(
      (mark) => mark.place.source === place.source && sameKey(mark.place, place),
    );
    if (known) return known;
    const away = (mark: Mark) => Math.abs(mark.place.time - place.time);
    const nearest = this.marks.reduce((a, b) => (away(b) < away(a) ? b : a));
    const rank = nearest.rank + (await this.between(nearest.place, place, request));
    return this.remember({ place, rank: Math.min(Math.max(rank, 0), this.length) });
  }

  /** Marks at even times from one mark to another, which are both before a time. */
  async divide(from: Mark, to: Mark, request: Request): Promise<Mark[]> {
    const [start, end] = [from.place.time, to.place.time];
    const step = Math.ceil((end - start) / STRETCHES);
    const counts = new Array<number>(Math.ceil((end - start) / step)).fill(0);
    for (const bars of await Promise.all(
      this.tables.map((shown) => barsOf(shown, { from: start, to: end - 1, step }, request)),
    ))
      for (const { bar, count } of bars) counts[bar]! += count;
    let { rank } = from;
    const marks = counts.map((_, bar) => ({
      place: { time: start + bar * step },
      rank: Math.min((rank += counts[bar - 1] ?? 0), to.rank),
    }));
    return [...marks, to];
  }

  /** The rows from a place on, or backwards from it, a page at a time. `most` is for each table. */
  async *pages(place: Place, backwards: boolean, request: Request, most = Infinity) {
    const readers = this.tables.map((from) => {
      const paging = { from: this.#keyIn(from, place), backwards };
      const pager = new Pager(from.table, exactly(from.where), from.extent, paging);
      return { from, pager, left: from.where === NEVER ? 0 : most, items: [] as Item[], at: 0 };
    });
    if (backwards) readers.reverse();
    const sooner = (a: Item, b: Item) => (backwards ? a.time > b.time : a.time < b.time);
    for (let previous: Item | undefined; ;) {
      await Promise.all(
        readers.map(async (reader) => {
          const { from, pager } = reader;
          while (reader.at === reader.items.length && reader.left > 0 && !pager.done) {
            const rows = await pager.next(request, reader.left);
            reader.items = rows.map((row) => ({ from, row, time: row.time + from.skew, copy: 0 }));
            [reader.at, reader.left] = [0, reader.left - rows.length];
          }
        }),
      );
      const open = readers.filter(({ items, at }) => at < items.length);
      const page: Item[] = [];
      while (open.length > 0 && open.every(({ items, at }) => at < items.length)) {
        const next = open.reduce((a, b) => (sooner(b.items[b.at]!, a.items[a.at]!) ? b : a));
        const item = next.items[next.at++]!;
        if (alike(item, previous)) item.copy = previous!.copy + 1;
        page.push((previous = item));
      }
      if (page.length === 0) return;
      yield page;
    }
  }

  /** So many rows from a place on. */
  async after(place: Place, count: number, request: Request): Promise<Item[]> {
    return this.#take(place, false, count, request);
  }

  /** So many rows before a place, in their order. */
  async before(place: Place, count: number, request: Request): Promise<Item[]> {
    if (count <= 0) return [];
    const items = (await this.#take(place, true, count + 1, request)).reverse();
    const beyond = items.length > count ? items.shift() : undefined;
    for (const [at, item] of items.entries()) {
      if (at > 0) item.copy = alike(item, items[at - 1]) ? items[at - 1]!.copy + 1 : 0;
      else if (!alike(item, beyond)) item.copy = 0;
      else item.copy = (await this.between(placeOf(item), place, request)) - items.length;
    }
    return items;
  }

  async #take(place: Place, backwards: boolean, count: number, request: Request): Promise<Item[]> {
    let items: Item[] = [];
    if (count <= 0) return items;
    for await (const page of this.pages(place, backwards, request, count))
      if ((items = items.concat(page)).length >= count) break;
    return items.slice(0, count);
  }

  #keyIn(shown: Shown, { time, ties, source }: Place): Key {
    if (source === shown.key) return { time: time - shown.skew, ties };
    const earlier = this.tables.indexOf(shown) < this.tables.findIndex(({ key }) => key === source);
    return { time: time - shown.skew + Number(earlier) };
  }
}

/** How many shown rows each bar of time has, for each value of `by`. */
export async function barsOf(
  { table, where, skew }: Shown,
  { from, to, step }: { from: number; to: number; step: number },
  request: Request,
  by?: string,
) {
  const { columns } = table;
  const bar = `intDiv(${columns.micros} - ${Math.ceil(from - skew)}, ${step})`;
  const wanted = and(columns.between(Math.ceil(from - skew), Math.floor(to - skew)), where);
  const values = [bar, 'count()', ...(by ? [by] : [])];
  const rows = await table.select(values, wanted, by ? 'GROUP BY _0, _2' : 'GROUP BY _0', request);
  return rows.map((row) => ({
    bar: Number(row[0]),
    count: Number(row[1]),
    group: Number(row[2] ?? 0),
  }));
}
