import { RECORDS } from '../../entries/layout';
import { levelOf } from '../../filter/clickhouse/backend';
import type { Wanted } from '../index/tasks/entries';
import type { Item } from './table-order';
import { contentOf } from './totals';

/** The ids of an index's entries have 32 bits. */
const FIRST_ID = 2 ** 32;
/** The rows that were shown last are remembered, up to so many, or so much of their text. */
const KEPT = { rows: 20_000, characters: 32 * 2 ** 20 };

export function wantedOf({ from, row, time }: Item, id = FIRST_ID): Wanted {
  const { record } = row;
  const place = { fd: -1, offset: 0, length: Buffer.byteLength(record.text), layout: RECORDS };
  const facts = { line: record.line ?? 0, time, level: levelOf(record), extract: from.extract };
  return { id, source: from.key, ...place, ...facts, content: contentOf(record) };
}

const nameOf = ({ from, row, copy }: Item) => JSON.stringify([from.key, row.time, row.ties, copy]);

/** Gives tables' rows the ids by which a panel knows entries. A row keeps its id when it is fetched again. */
export class EntryIds {
  /** The least recently used first. */
  readonly #items = new Map<number, Item>();
  readonly #ids = new Map<string, number>();
  #next = FIRST_ID;
  #characters = 0;

  static isOfTable(id: number): boolean {
    return id >= FIRST_ID;
  }

  idOf(item: Item): number {
    const id = this.#ids.get(nameOf(item)) ?? this.#next++;
    this.#forget(id);
    this.#ids.set(nameOf(item), id);
    this.#items.set(id, item);
    this.#characters += item.row.record.text.length;
    for (const oldest of this.#items.keys()) {
      if (oldest === id || (this.#items.size <= KEPT.rows && this.#characters <= KEPT.characters))
        break;
      this.#forget(oldest);
    }
    return id;
  }

  get(id: number): Item | undefined {
    const item = this.#items.get(id);
    if (item) this.idOf(item);
    return item;
  }

  #forget(id: number): void {
    const item = this.#items.get(id);
    if (!item) return;
    this.#items.delete(id);
    this.#ids.delete(nameOf(item));
    this.#characters -= item.row.record.text.length;
  }
}
