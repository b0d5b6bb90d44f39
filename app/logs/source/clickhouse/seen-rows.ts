import { z } from 'zod';
import type { TableRow } from './table';

/** So many hashes are kept in memory, and so many in a position. */
export const MAX_KEPT = 500_000;
const MAX_STORED = 10_000;

/** For each second from `floor` on: how many rows were given and, unless too many, their hashes. */
export const seenPosition = z.object({
  floor: z.number(),
  seconds: z.array(z.tuple([z.number(), z.number(), z.array(z.number())])),
});

interface Second {
  count: number;
  /** Fewer than `count` once they have been let go. */
  ids: number[];
}

/** The rows that were given of the last seconds, among which late ones may still turn up. */
export class SeenRows {
  readonly #seconds = new Map<number, Second>();
  #kept = 0;

  /** @param floor Rows that arrived before this second are no longer looked at. */
  constructor(public floor: number) {}

  static from({ floor, seconds }: z.infer<typeof seenPosition>): SeenRows {
    const seen = new SeenRows(floor);
    for (const [second, count, ids] of seconds) seen.set(second, count, [...ids]);
    return seen;
  }

  get position(): z.infer<typeof seenPosition> {
    let room = MAX_STORED;
    const newestFirst = [...this.#seconds].sort(([a], [b]) => b - a);
    return {
      floor: this.floor,
      seconds: newestFirst.map(([second, { count, ids }]) => [
        second,
        count,
        (room -= ids.length) >= 0 ? [...ids] : [],
      ]),
    };
  }

  countAt(second: number): number {
    return this.#seconds.get(second)?.count ?? 0;
  }

  /** Whether the rows of a second can be told apart. */
  knows(second: number): boolean {
    return (this.#seconds.get(second)?.ids.length ?? 0) === this.countAt(second);
  }

  set(second: number, count: number, ids: number[]): void {
    this.#kept += ids.length - (this.#seconds.get(second)?.ids.length ?? 0);
    this.#seconds.set(second, { count, ids });
  }

  raiseFloor(floor: number): void {
    this.floor = Math.max(this.floor, floor);
    for (const second of this.#seconds.keys()) {
      if (second >= this.floor) continue;
      this.set(second, 0, []);
      this.#seconds.delete(second);
    }
  }

  /** For one reading, which meets no row twice: a test that passes each new row, and notes it. */
  reading(seconds: Iterable<number> = this.#seconds.keys()): (row: TableRow) => boolean {
    const earlier = new Map<number, number>();
    const unknown = new Set<number>();
    for (const second of seconds) {
      if (!this.knows(second)) unknown.add(second);
      for (const id of this.#seconds.get(second)?.ids ?? [])
        earlier.set(id, (earlier.get(id) ?? 0) + 1);
    }
    return ({ id, arrival }) => {
      const copies = earlier.get(id) ?? 0;
      if (copies > 0) earlier.set(id, copies - 1);
      else if (arrival >= this.floor && !unknown.has(arrival)) this.#add(arrival, id);
      return copies === 0;
    };
  }

  #add(arrival: number, id: number): void {
    if (!this.#seconds.has(arrival)) this.set(arrival, 0, []);
    const second = this.#seconds.get(arrival)!;
    if (second.ids.length !== second.count++) return;
    second.ids.push(id);
    if (++this.#kept <= MAX_KEPT) return;
    const [oldest, { count }] = [...this.#seconds]
      .filter(([, { ids }]) => ids.length > 0)
      .reduce((a, b) => (a[0] < b[0] ? a : b));
    this.set(oldest, count, []);
  }
}
