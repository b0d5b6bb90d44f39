import type { Target } from '../../../contract/logs';
import type { Bookmark } from '../../../contract/logs-workspace';
import { DAY } from '../../../logs/entries/time/calendar';
import { parseQuery } from '../../../logs/filter/parse';
import type { Term } from '../../../logs/filter/terms';
import { EntryIds } from '../../../logs/sink/table/entry-ids';
import { MergedView, type Seat } from '../../../logs/sink/table/merged-view';
import { placeOf, type Item, type TableOrder } from '../../../logs/sink/table/table-order';
import { ALWAYS, and, literal } from '../../../logs/source/clickhouse/sql';
import type { Job } from '../../../platform/service';
import { stripAnsi } from '../../../platform/text/ansi';
import { parseMoment } from '../moment';
import { Navigator, type Found } from './navigation';

type Search = Omit<Target & { kind: 'match' }, 'kind'>;

/** What is put before the body of an OpenTelemetry entry, and is not searched. */
const HEAD = /^\S+Z (?:[A-Z]+ )?(?:\S+: )?/;

/** Finds places among the entries of an index and of tables. */
export class TableNavigator extends Navigator {
  override async locate(target: Target, job: Job): Promise<Found> {
    const { session } = this;
    if (target.kind === 'text' || target.kind === 'bookmark') await session.settled(job.signal);
    if (session.tables.order.length === 0) return super.locate(target, job);
    const view = new MergedView(session, job);
    switch (target.kind) {
      case 'time':
        return entryAt(view, await view.seatAt(target.time));
      case 'typed':
        return entryAt(view, await view.seatAt(parseMoment(target.text, target.zone, target.near)));
      case 'bookmark':
        return (await this.#atBookmark(view, target.bookmark, job)) ?? super.locate(target, job);
      case 'text':
        return (await this.#lastWith(view, target, job)) ?? super.locate(target, job);
      case 'match':
        return this.#next(view, target, job);
    }
  }

  override firstOf(template: string, job: Job): Promise<Found> {
    if (this.session.tables.order.length === 0) return super.firstOf(template, job);
    const query = `pattern:"${template.replace(/["\\]/g, '\\$&')}"`;
    const from = { kind: 'row', index: 0 } as const;
    return this.locate({ kind: 'match', query, from, backwards: false, inclusive: true }, job);
  }

  override async count(query: string, id: number | undefined, job: Job) {
    const { session } = this;
    const indexed = await super.count(query, id, job);
    if (session.tables.order.length === 0) return indexed;
    const view = new MergedView(session, job);
    const matching = await narrowed(view.order, parseQuery(query), job);
    const { first, last } = view.order;
    const count = indexed.count + (await matching.between(first.place, last.place, job));
    const item = id === undefined ? undefined : session.tables.ids.get(id);
    const seat = id === undefined ? undefined : await view.seatOfEntry(id);
    if (!seat) return { count };
    const before = await matching.between(first.place, seat.mark.place, job);
    if (!item) return { count, position: indexed.position && indexed.position + before };
    const [next] = await matching.after(seat.mark.place, 1, job);
    if (JSON.stringify(next && placeOf(next)) !== JSON.stringify(placeOf(item))) return { count };
    const earlier = await this.#indexedMatches(query, view.indexedBefore(item.time), job);
    return { count, position: earlier + before + item.copy + 1 };
  }

  /** How many of the index's first rows pass a query. */
  async #indexedMatches(query: string, rows: number, job: Job): Promise<number> {
    if (rows === 0) return 0;
    const from = { kind: 'row', index: rows - 1 } as const;
    const last = await super.locate(
      { kind: 'match', query, from, backwards: true, inclusive: true },
      job,
    );
    return last && !last.wrapped ? ((await super.count(query, last.id, job)).position ?? 0) : 0;
  }

  #found(item: Item | undefined): Found {
    return item ? { id: this.session.tables.ids.idOf(item) } : null;
  }

  /** A bookmark names its table, and a row of SQL the log that was shipped, with a rough time. */
  async #atBookmark(view: MergedView, { source, line, time }: Bookmark, job: Job): Promise<Found> {
    const { order } = view;
    const own = this.session.tables.all.some(({ key }) => key === source);
    if (!own && this.session.sources.all.some(({ key }) => key === source)) return null;
    const conditions = order.tables.map((shown) => {
      const [{ columns }, reach] = [shown.table, own ? 0 : DAY];
      const near =
        time === null
          ? ALWAYS
          : columns.between(time - shown.skew - reach, time - shown.skew + reach);
      const named = own
        ? String(Number(shown.key === source))
        : `${columns.source} = ${literal(source)}`;
      return [
        shown,
        and(named, near, columns.pattern ? `${columns.line} = ${line}` : ALWAYS),
      ] as const;
    });
    const from = time === null ? order.first.place : { time: time - (own ? 0 : DAY) };
    const items = await order.narrowed(new Map(conditions)).after(from, 100, job);
    const off = (item: Item) => Math.abs(item.time - (time ?? 0));
    const [nearest] = items.sort((a, b) => off(a) - off(b));
    return this.#found(nearest) ?? (time === null ? null : entryAt(view, await view.seatAt(time)));
  }

  async #lastWith(
    { order }: MergedView,
    target: Target & { kind: 'text' },
    job: Job,
  ): Promise<Found> {
    const shown = order.tables.find(({ key }) => key === target.path);
    if (!shown) return null;
    const text = stripAnsi(target.text).replace(/…$/, '').replace(HEAD, '');
    const where = await shown.whereFor([{ kind: 'text', text, negated: false }], job);
    const [last] = await order.narrowed(new Map([[shown, where]])).before(order.last.place, 1, job);
    return this.#found(last);
  }

  /** The nearer of the tables' next match and the index's. */
  async #next(view: MergedView, search: Search, job: Job): Promise<Found> {
    const { backwards, inclusive } = search;
    const { length } = view;
    const origin = Math.min((await view.seatOf(search.from)).index, length - 1);
    const wanted = origin + (inclusive ? 0 : backwards ? -1 : 1);
    const seat = await view.seatOf({ kind: 'row', index: (wanted + length) % length });
    const start = await entryAt(view, seat);
    if (!start) return null;
    const ids = [
      await this.#nextInTables(view, start.id, search, job),
      await this.#nextIndexed(view, start.id, search, job),
    ];
    const found = [];
    for (const id of ids.flatMap((one) => one?.id ?? [])) {
      const { index = 0 } = (await view.seatOfEntry(id)) ?? {};
      const ahead = backwards ? wanted - index : index - wanted;
      found.push({ id, wrapped: ahead < 0, steps: ahead < 0 ? ahead + length : ahead });
    }
    const [nearest] = found.sort((a, b) => a.steps - b.steps);
    return nearest ? { id: nearest.id, wrapped: nearest.wrapped } : null;
  }

  /** From an entry on, itself included, and round the end. */
  async #nextInTables(view: MergedView, id: number, { query, backwards }: Search, job: Job) {
    const matching = await narrowed(view.order, parseQuery(query), job);
    const { mark } = (await view.seatOfEntry(id))!;
    const own = this.session.tables.ids.get(id);
    const [next] = backwards && !own ? [] : await matching.after(mark.place, 1, job);
    if (own && next && JSON.stringify(placeOf(next)) === JSON.stringify(placeOf(own)))
      return { id };
    const { first, last } = view.order;
    if (!backwards) return this.#found(next ?? (await matching.after(first.place, 1, job))[0]);
    const [previous] = await matching.before(mark.place, 1, job);
    return this.#found(previous ?? (await matching.before(last.place, 1, job))[0]);
  }

  #nextIndexed(
    view: MergedView,
    id: number,
    { query, backwards }: Search,
    job: Job,
  ): Promise<Found> {
    const { length } = this.session.view;
    if (length === 0) return Promise.resolve(null);
    const item = EntryIds.isOfTable(id) ? this.session.tables.ids.get(id) : undefined;
    const row = item && (view.indexedBefore(item.time) - Number(backwards) + length) % length;
    const from =
      row === undefined ? ({ kind: 'entry', id } as const) : ({ kind: 'row', index: row } as const);
    return super.locate({ kind: 'match', query, from, backwards, inclusive: true }, job);
  }
}

async function entryAt(view: MergedView, seat: Seat): Promise<Found> {
  const [entry] = (await view.page(seat, 0, 1)).entries;
  return entry ? { id: entry.id } : null;
}

async function narrowed(order: TableOrder, terms: Term[], job: Job): Promise<TableOrder> {
  const conditions = order.tables.map(
    async (shown) => [shown, await shown.whereFor(terms, job)] as const,
  );
  return order.narrowed(new Map(await Promise.all(conditions)));
}
