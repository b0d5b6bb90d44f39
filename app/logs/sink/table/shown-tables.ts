import type { Source } from '../../source/source';
import type { Plan } from '../index/session';
import { EntryIds } from './entry-ids';
import { ShownTable, type Shown } from './shown-table';
import { TableOrder } from './table-order';

/** The tables among a session's sources. Their entries are counted, and fetched only to be shown. */
export class ShownTables {
  readonly ids = new EntryIds();
  #bySource = new Map<Source, ShownTable>();
  #order: TableOrder | undefined;

  get all(): ShownTable[] {
    return [...this.#bySource.values()];
  }

  /** Those whose servers have answered, and that are switched on. */
  get shown(): Shown[] {
    return this.all.flatMap(({ shown }) => (shown && !shown.hidden ? shown : []));
  }

  /** Their shown rows in one order. It is another after each change. */
  get order(): TableOrder {
    return (this.#order ??= new TableOrder(this.shown.filter(({ extent }) => extent.count > 0)));
  }

  /** Why rows are missing that should be shown. */
  get problem(): string | undefined {
    const [source, table] = [...this.#bySource].find(([, { problem }]) => problem) ?? [];
    return table && `${source?.title}: ${table.problem}`;
  }

  of(source: Source): ShownTable | undefined {
    return this.#bySource.get(source);
  }

  /** Has the tables among these sources counted as the plan says. `onChange` is called later. */
  update(
    sources: Source[],
    { criteria, settingsOf }: Plan,
    onChange: (moved: boolean) => void,
  ): void {
    const old = this.#bySource;
    const changed = (moved: boolean) => {
      if (moved) this.#order = undefined;
      onChange(moved);
    };
    this.#bySource = new Map();
    for (const source of sources) {
      const { key, table: offer } = source;
      if (!offer) continue;
      const table = old.get(source) ?? new ShownTable(key, offer, changed);
      this.#bySource.set(source, table);
      table.ask({
        terms: criteria.terms,
        since: criteria.span?.from,
        until: criteria.span?.to,
        hidden: criteria.hidden.includes(key),
        skew: settingsOf(key).skew,
        extract: criteria.extracts?.[key],
      });
    }
    if ([...old.keys()].some((source) => !this.#bySource.has(source))) changed(true);
  }

  async settled(): Promise<void> {
    do await Promise.all(this.all.map(({ answered }) => answered));
    while (this.all.some(({ counting }) => counting));
  }
}
