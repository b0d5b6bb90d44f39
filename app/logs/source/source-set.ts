import type { ChangeWatcher } from './change-watcher';
import { SeenFiles } from './file/seen-files';
import { Lookup } from './lookup';
import type { Address, Found, Source, SourceContext, Start } from './source';

export interface SourceSetOptions extends Partial<Pick<SourceContext, 'onlyNew' | 'keepsTrying'>> {
  /** Given when sources are to be followed. */
  watcher?: ChangeWatcher;
  /** Called when a source's status has changed, or an address has come to name more. */
  onChange?: () => void;
  /** Those of the found sources that are to be opened; by default all. */
  admit?: (found: Found[]) => Found[];
  /** Where a source starts; by default at its beginning. */
  startOf?: (found: Found, lookup: Lookup) => Start | Promise<Start>;
}

/** The open sources: what some addresses name, and what comes to match them later. */
export class SourceSet {
  /** In the order of the addresses, which settles ties in time. */
  all: Source[] = [];
  lookups: Lookup[] = [];
  readonly context: Omit<SourceContext, 'signal'>;
  #open = new Map<string, Source>();

  constructor(readonly options: SourceSetOptions = {}) {
    const { watcher, onlyNew = false, keepsTrying = false } = options;
    const onChange = options.onChange ?? (() => watcher?.wake());
    const following = watcher && { watcher, seen: new SeenFiles() };
    this.context = { following, onlyNew, keepsTrying, onChange };
  }

  get(key: string): Source | undefined {
    return this.#open.get(key);
  }

  /** Takes these addresses in place of the earlier ones. `update` then opens their sources. */
  async setAddresses(addresses: Address[]): Promise<void> {
    const old = new Map(this.lookups.map((lookup) => [JSON.stringify(lookup.address), lookup]));
    const wanted = new Map(addresses.map((address) => [JSON.stringify(address), address]));
    this.lookups = await Promise.all(
      [...wanted].map(async ([id, address]) => old.get(id) ?? Lookup.of(address, this.context)),
    );
    for (const [id, lookup] of old) if (!wanted.has(id)) lookup.close();
  }

  /** Waits for every address to be listed, however far its host is. */
  async listAll(): Promise<void> {
    await Promise.all(this.lookups.map((lookup) => lookup.list(false)));
  }

  /**
   * Opens the sources that have been found. With `relist`, folders and globs are matched again.
   * Returns the sources that are no longer wanted, for the caller to close.
   */
  async update(relist = false): Promise<Source[]> {
    for (const lookup of this.lookups) {
      const listing = lookup.list(relist);
      if (!lookup.kind) await listing;
    }
    const everything = this.lookups.flatMap(({ found }) => [...found.values()]);
    const admitted = new Set(this.options.admit?.(everything) ?? everything);
    const wanted = new Map<string, Source | Promise<Source>>();
    for (const lookup of this.lookups) {
      const { placeholder } = lookup;
      if (placeholder) wanted.set(`\0${placeholder.key}`, placeholder);
      for (const found of lookup.found.values()) {
        if (!admitted.has(found) || wanted.has(found.key)) continue;
        wanted.set(found.key, this.#open.get(found.key) ?? this.#openOne(found, lookup));
      }
    }
    const before = this.#open;
    this.all = await Promise.all([...wanted.values()].map((source) => Promise.resolve(source)));
    this.#open = new Map([...wanted.keys()].map((key, at) => [key, this.all[at]!]));
    const leftOver = [...before].filter(([key, source]) => this.#open.get(key) !== source);
    for (const [key] of leftOver) this.context.following?.seen.forget(key);
    return leftOver.map(([, source]) => source);
  }

  /** Has the next `update` start a source afresh, or list its address at once. The caller closes it. */
  reopen(source: Source): void {
    this.#open.delete(source.key);
    this.context.following?.seen.forget(source.key);
    for (const lookup of this.lookups) if (lookup.placeholder === source) lookup.hurry();
  }

  /** Lets go of a source that has disappeared, for the caller to close. It may be found again. */
  forget(source: Source): void {
    for (const { found } of this.lookups) found.delete(source.key);
    this.#open.delete(source.key);
    this.all = this.all.filter((other) => other !== source);
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((source) => source.close()));
    for (const lookup of this.lookups) lookup.close();
  }

  async #openOne(found: Found, lookup: Lookup): Promise<Source> {
    return found.open((await this.options.startOf?.(found, lookup)) ?? { at: 'beginning' });
  }
}
