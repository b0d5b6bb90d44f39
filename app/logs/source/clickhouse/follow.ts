// A table says nothing when it grows, and its rows may arrive out of order. So the rows of the last
// seconds are counted again and again, and a second that has gained some is read.
import { Pager } from './pager';
import { MAX_KEPT, SeenRows } from './seen-rows';
import type { Request } from './server';
import { ALWAYS, and } from './sql';
import { within, type Condition } from './condition';
import type { Table, TableRow } from './table';

const SECONDS_A_READING = 1000;
/** The floor moves in steps, so that a position is not stored anew each second. */
const FLOOR_STEP = 10;
const NOW = 'toUInt32(now())';

/** The rows that may pass, of those that arrived in one second. */
interface Arrivals {
  second: number;
  count: number;
  from: number;
  to: number;
  /** The server's clock. */
  now: number;
}

function floorBelow({ address }: Table, newest: number): number {
  return Math.max(Math.floor((newest - address.lateSeconds) / FLOOR_STEP) * FLOOR_STEP, 0);
}

async function arrivalsOf(table: Table, { maybe }: Condition, floor: number, request: Request) {
  const { arrival, micros } = table.columns;
  const count = maybe === ALWAYS ? 'count()' : `countIf(${maybe})`;
  const rows = await table.select<string[]>(
    [arrival, count, `min(${micros})`, `max(${micros})`, `max(${NOW})`],
    table.columns.arrivedFrom(floor),
    'GROUP BY _0 ORDER BY _0',
    request,
  );
  return rows.map((row): Arrivals => {
    const [second = 0, count = 0, from = 0, to = 0, now = 0] = row.map(Number);
    return { second, count, from, to, now };
  });
}

/** Nothing seen yet, from as far back as late rows can reach. */
export async function noneSeen(table: Table, request: Request): Promise<SeenRows> {
  const { arrival, stampsArrival } = table.columns;
  const [newest = 0] = stampsArrival
    ? (await table.server.rows<{ now: number }>(`SELECT ${NOW} AS now`, request)).map(
        ({ now }) => now,
      )
    : await table.totals([`max(${arrival})`], `${arrival} <= ${NOW}`, request);
  return new SeenRows(floorBelow(table, newest));
}

/** All that the table has now. Only hashes travel. */
export async function allSeen(table: Table, condition: Condition, request: Request) {
  const { columns } = table;
  const seen = await noneSeen(table, request);
  let [room, keptFrom] = [MAX_KEPT / 2, seen.floor];
  for (const { second, count } of (
    await arrivalsOf(table, condition, seen.floor, request)
  ).reverse()) {
    if ((room -= count) >= 0 || count === 0) continue;
    keptFrom = Math.max(keptFrom, second + 1);
    seen.set(second, count, []);
  }
  const seconds = await table.select<[string, string[]]>(
    [columns.arrival, `groupArray(bitShiftRight(${columns.id}, 11))`],
    and(columns.arrivedFrom(keptFrom), condition.maybe),
    'GROUP BY _0',
    request,
  );
  for (const [second, ids] of seconds) seen.set(Number(second), ids.length, ids.map(Number));
  return seen;
}

/** The rows that pass and have not been seen. Each is noted in `seen` before it is given. */
export async function* newRows(
  table: Table,
  condition: Condition,
  seen: SeenRows,
  request: Request,
  onRepeat: () => void,
): AsyncGenerator<TableRow[]> {
  const { columns } = table;
  const arrivals = await arrivalsOf(table, condition, seen.floor, request);
  const grown = arrivals.filter(({ second, count }) => count > seen.countAt(second));
  while (grown.length > 0) {
    const taken = grown.splice(0, SECONDS_A_READING);
    const seconds = taken.map(({ second }) => second);
    for (const second of seconds.filter((one) => !seen.knows(one))) {
      seen.set(second, 0, []);
      onRepeat();
    }
    const wanted = and(
      columns.arrivedFrom(seconds[0]!),
      `${columns.arrival} IN (${seconds.join()})`,
    );
    const extent = taken.reduce((a, b) => ({
      ...a,
      count: a.count + b.count,
      from: Math.min(a.from, b.from),
      to: Math.max(a.to, b.to),
    }));
    const [pager, isNew] = [
      new Pager(table, within(condition, wanted), extent),
      seen.reading(seconds),
    ];
    while (!pager.done) yield condition.finish((await pager.next(request)).filter(isNew));
  }
  // A row that is dated ahead must not move the floor past those that are to come.
  const newest = arrivals.filter(({ second, now }) => second <= now).at(-1);
  if (newest)
    seen.raiseFloor(floorBelow(table, columns.stampsArrival ? newest.now : newest.second));
}
