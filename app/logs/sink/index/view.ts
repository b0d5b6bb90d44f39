import { setImmediate as yieldTurn } from 'node:timers/promises';
import { BLOCK_BITS, IN_BLOCK, SHOWN } from './blocks/block';
import type { Filter } from './filter';
import { firstWhere, NumberList } from './number-list';
import { SLICE, type Timeline } from './timeline';

/** The positions of one slice that pass. */
const found = new Uint32Array(SLICE + 1);

/** The rows: the timeline's entries that pass the filter. It grows from the top as they are known. */
export class View {
  /** Each row's position in the timeline. Unused while the filter passes everything. */
  readonly #positions = new NumberList();
  /** How much of the timeline has been looked at. */
  #covered = 0;

  constructor(
    readonly timeline: Timeline,
    public filter: Filter,
  ) {}

  get length(): number {
    return this.filter.passesAll ? this.timeline.order.length : this.#positions.length;
  }

  get bytes(): number {
    return this.#positions.items.byteLength;
  }

  idAt(row: number): number {
    return this.timeline.order.items[this.filter.passesAll ? row : this.#positions.items[row]!]!;
  }

  /** The first row at or after a position in the timeline; `length` if there is none. */
  rowFrom(position: number): number {
    if (this.filter.passesAll) return Math.min(position, this.length);
    return firstWhere(this.length, (row) => this.#positions.items[row]! >= position);
  }

  /** The row of an entry, or the first after it if it is not shown; undefined if it is gone. */
  rowOf(id: number): number | undefined {
    if (!this.timeline.blockOf(id)) return undefined;
    const { values } = this.timeline.order;
    // An entry is never before the place of its own time.
    const position = values.indexOf(id, this.timeline.positionOf(this.timeline.timeOf(id)));
    return position < 0 ? undefined : this.rowFrom(position);
  }

  /** Looks at the timeline anew from `changedFrom`, and as far as `until`. */
  async update(filter: Filter, changedFrom: number, until: number): Promise<void> {
    const positions = this.#positions;
    const from = filter === this.filter ? Math.min(this.#covered, changedFrom) : 0;
    this.filter = filter;
    positions.length = filter.passesAll || from === 0 ? 0 : this.rowFrom(from);
    this.#covered = from;
    while (!filter.passesAll && this.#covered < until) {
      this.#cover(Math.min(this.#covered + SLICE, until));
      await yieldTurn();
    }
    if (filter.passesAll || until === this.timeline.order.length) positions.trim();
  }

  #cover(end: number): void {
    const { order, blocks } = this.timeline;
    const [ids, filter] = [order.items, this.filter];
    const verdicts = new Array<Uint8Array | undefined>(blocks.length).fill(undefined);
    let count = 0;
    for (let position = this.#covered; position < end; position++) {
      const id = ids[position]!;
      const own = (verdicts[id >>> BLOCK_BITS] ??= filter.verdictsOf(blocks[id >>> BLOCK_BITS]!));
      // Arithmetic instead of a branch: which entries pass cannot be predicted.
      found[count] = position;
      count += (own[id & IN_BLOCK]! & SHOWN) >> 1;
    }
    const positions = this.#positions;
    const total = positions.length + count;
    positions.reserve(total, Math.ceil((total / end) * order.length));
    positions.items.set(found.subarray(0, count), positions.length);
    positions.length += count;
    this.#covered = end;
  }
}
