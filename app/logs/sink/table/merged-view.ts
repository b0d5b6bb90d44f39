// The rows of an index and of tables as one list. A table's row stands before the index's first row
// of its time, so its number is its rank among the tables plus the index's rows before that time.
import type { Anchor } from '../../../contract/logs';
import type { Request } from '../../source/clickhouse/server';
import { locate } from '../index/locate';
import { firstWhere } from '../index/number-list';
import type { Session } from '../index/session';
import type { Wanted } from '../index/tasks/entries';
import { EntryIds, wantedOf } from './entry-ids';
import { placeOf, type Item, type Mark, type TableOrder } from './table-order';

/** A row is reached from a mark by fetching at most so many others; farther ones are counted. */
const NEAR_ROWS = 500;
/** Within one instant nothing can be counted. Past so many rows, a jump lands at its start. */
const MAX_WALK = 5000;
const PIECE_ROWS = 5000;

/** A row, and a mark from which at most `gap` of the tables' rows lie before it is reached. */
export interface Seat {
  index: number;
  mark: Mark;
  gap: number;
}

export class MergedView {
  readonly order: TableOrder;

  constructor(
    private readonly session: Session,
    private readonly request: Request,
  ) {
    this.order = session.tables.order;
  }

  get length(): number {
    return this.session.view.length + this.order.length;
  }

  /** How many of the index's rows come before a table's row of this time. */
  indexedBefore(time: number): number {
    const { view } = this.session;
    return view.rowFrom(view.timeline.positionOf(time));
  }

  async seatOf(anchor: Anchor): Promise<Seat> {
    if (anchor.kind === 'end') return { index: this.length - 1, mark: this.order.last, gap: 1 };
    const own = anchor.kind === 'entry' ? await this.seatOfEntry(anchor.id) : undefined;
    return own ?? this.#seatOfRow(anchor.kind === 'row' ? anchor.index : (anchor.near ?? 0));
  }

  /** The entry's row, or the first after it if it is not shown; undefined if it is gone. */
  async seatOfEntry(id: number): Promise<Seat | undefined> {
    const { session, order, request } = this;
    if (EntryIds.isOfTable(id)) {
      const item = session.tables.ids.get(id);
      if (!item) return undefined;
      const mark = await order.markAt(placeOf(item), request);
      return { index: this.#indexOf(mark) + item.copy, mark, gap: item.copy };
    }
    const row = await session.reading((view) => view.rowOf(id));
    if (row === undefined) return undefined;
    const [from, to] = [order.first.place.time, order.last.place.time];
    const time = await session.reading(() => {
      let [low, high] = [from, to];
      while (low < high) {
        const middle = Math.floor(low / 2 + high / 2);
        if (this.indexedBefore(middle) > row) high = middle;
        else low = middle + 1;
      }
      return low;
    });
    const mark = await order.markAt({ time }, request);
    return { index: row + mark.rank, mark, gap: 0 };
  }

  async seatAt(time: number): Promise<Seat> {
    const mark = await this.order.markAt({ time: Math.ceil(time) }, this.request);
    return { index: this.#indexOf(mark), mark, gap: 0 };
  }

  /** The rows around a seat. At an end of the list, more are taken from the other side. */
  async page({ index, mark, gap }: Seat, before: number, after: number) {
    const { session, order, request, length } = this;
    const focus = Math.max(Math.min(index, length - 1), 0);
    const start = Math.max(Math.min(focus - before, length - before - after), 0);
    const end = Math.min(start + before + after, length);
    const [at, most] = [await session.reading(() => this.#indexOf(mark)), end - start + gap];
    const [earlier, later] = await Promise.all([
      order.before(mark.place, Math.min(at - start, most, mark.rank), request),
      order.after(mark.place, Math.min(end - at, most, order.length - mark.rank), request),
    ]);
    const [items, first] = [[...earlier, ...later], mark.rank - earlier.length];
    const markOf = (item: Item, nth: number) => ({
      place: placeOf(item),
      rank: first + nth - item.copy,
    });
    const entries = await session.reading(() => {
      const indexes = items.map(({ time }, nth) => first + nth + this.indexedBefore(time));
      const found: Wanted[] = [];
      for (
        let [row, nth] = [start, firstWhere(items.length, (one) => indexes[one]! >= start)];
        row < end;
        row++
      ) {
        const item = indexes[nth] === row ? items[nth++] : undefined;
        found.push(
          ...(item
            ? [wantedOf(item, session.tables.ids.idOf(item))]
            : this.#indexed(row - first - nth)),
        );
      }
      return found;
    });
    for (const nth of new Set([0, items.length - 1]))
      if (items[nth]) order.remember(markOf(items[nth], nth));
    return { start, focus, shown: length, entries };
  }

  /** Every row, in pieces. */
  async *all(): AsyncGenerator<Wanted[]> {
    const { session, order } = this;
    let [row, piece]: [number, Wanted[]] = [0, []];
    for await (const page of order.pages(order.first.place, false, this.request)) {
      for (let at = 0; at < page.length; piece = []) {
        await session.reading(() => {
          while (at < page.length && piece.length < PIECE_ROWS) {
            if (row < this.indexedBefore(page[at]!.time)) piece.push(...this.#indexed(row++));
            else piece.push(wantedOf(page[at++]!));
          }
        });
        yield piece;
      }
    }
    for (; row < session.view.length; row += PIECE_ROWS)
      yield await session.reading(() =>
        Array.from({ length: PIECE_ROWS }, (_, nth) => this.#indexed(row + nth)).flat(),
      );
  }

  #indexed(row: number): Wanted[] {
    const { view } = this.session;
    const entry = row >= 0 && row < view.length ? locate(view.timeline, view.idAt(row)) : undefined;
    return entry ? [{ ...entry, extract: view.filter.criteria.extracts?.[entry.source] }] : [];
  }

  #indexOf({ place, rank }: Mark): number {
    return rank + this.indexedBefore(place.time);
  }

  async #seatOfRow(index: number): Promise<Seat> {
    const { order } = this;
    const away = (mark: Mark) => Math.abs(this.#indexOf(mark) - index);
    const nearest = order.marks.reduce((a, b) => (away(b) < away(a) ? b : a));
    if (away(nearest) <= NEAR_ROWS) return { index, mark: nearest, gap: away(nearest) };
    let marks = order.marks
      .filter(({ place }) => !place.ties)
      .sort((a, b) => a.place.time - b.place.time);
    for (;;) {
      const next = firstWhere(marks.length, (at) => this.#indexOf(marks[at]!) > index);
      const [from, to] = [marks[Math.max(next - 1, 0)]!, marks[Math.min(next, marks.length - 1)]!];
      const gap = Math.min(to.rank - from.rank, away(from));
      if (gap <= NEAR_ROWS || to.place.time - from.place.time <= 1) {
        order.remember(to);
        const mark = order.remember(from);
        return gap > MAX_WALK ? { index: this.#indexOf(mark), mark, gap: 0 } : { index, mark, gap };
      }
      marks = await order.divide(from, to, this.request);
    }
  }
}
