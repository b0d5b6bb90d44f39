import type { Input } from '../../../../contract/logs-workspace';
import type { ChangeWatcher } from '../../../source/change-watcher';
import type { Lookup } from '../../../source/lookup';
import type { Address, Found, Source, Start } from '../../../source/source';
import { SourceSet } from '../../../source/source-set';
import type { Settings } from '../blocks/content';
import type { LogWorkers } from '../tasks/workers';
import { IndexedSource } from './indexed-source';

/** A journal or a container may hold years. The window starts with this many of its lines. */
const RECENT_LINES = 100_000;

/** What should be open. */
export interface Wanted {
  inputs: Input[];
  closed: string[];
  settingsOf: (key: string) => Settings;
}

export interface IndexedSourcesOptions {
  workers: LogWorkers;
  /** Given when sources are to be followed. */
  watcher?: ChangeWatcher;
  /** Called when a source has grown, ended or changed its state by itself. */
  onChange: () => void;
}

async function addressesOf(inputs: Input[]): Promise<Address[]> {
  if (inputs.every((input) => input.kind === 'path'))
    return inputs.map(({ path }) => ({ address: path }));
  return inputs.map((await import('../../../source/inputs')).addressOf);
}

/** The open sources of an index. */
export class IndexedSources {
  /** In the order of the inputs, which settles ties in time. */
  all: IndexedSource[] = [];
  readonly #set: SourceSet;
  #inputs: Input[] = [];
  #closed: string[] = [];
  readonly #toReopen = new Set<string>();

  constructor(readonly options: IndexedSourcesOptions) {
    const { watcher, onChange } = options;
    const startOf = ({ rotates }: Found, { kind }: Lookup): Start =>
      watcher && kind?.tails && !rotates
        ? { at: 'tail', lines: RECENT_LINES }
        : { at: 'beginning' };
    const admit = (found: Found[]) => found.filter(({ key }) => !this.#closed.includes(key));
    this.#set = new SourceSet({ watcher, onChange, keepsTrying: true, admit, startOf });
  }

  /** Whether a source is still being listed, unpacked or converted. */
  get filling(): boolean {
    const listing = this.#set.lookups.some(
      ({ placeholder }) => placeholder?.status.state === 'connecting',
    );
    return listing || this.all.some(({ contents }) => contents.some(({ filling }) => filling));
  }

  /** The address that names a source to the command and to a rule. */
  addressOf({ key }: IndexedSource): string {
    return this.#set.lookups.find(({ address }) => address.key === key)?.address.address ?? key;
  }

  /** Has the next `sync` start a source afresh. */
  reopen(key: string): void {
    this.#toReopen.add(key);
    this.options.onChange();
  }

  async refresh(look: boolean): Promise<void> {
    for (const source of this.all) await source.refresh(look);
  }

  /** Opens what is new. Returns the sources that are left over, to be closed. */
  async sync({ inputs, closed, settingsOf }: Wanted, relist: boolean): Promise<IndexedSource[]> {
    const { workers, watcher, onChange } = this.options;
    const set = this.#set;
    if (inputs !== this.#inputs) await set.setAddresses(await addressesOf(inputs));
    [this.#inputs, this.#closed] = [inputs, closed];
    for (const one of this.all) {
      if (this.#toReopen.has(one.key) || one.isStaleUnder(settingsOf(one.key)))
        set.reopen(one.source);
    }
    this.#toReopen.clear();
    if (!watcher) await set.listAll();
    await set.update(relist);

    const old = new Map(this.all.map((one) => [one.source, one]));
    const open = async (source: Source) => {
      const settings = settingsOf(source.key);
      const opened = new IndexedSource(source, {
        workers,
        settings,
        follow: watcher !== undefined,
        onChange,
      });
      await opened.refresh(false);
      return opened;
    };
    this.all = await Promise.all(set.all.map(async (source) => old.get(source) ?? open(source)));
    return [...old.values()].filter(({ source }) => !set.all.includes(source));
  }

  async close(): Promise<void> {
    await Promise.all([...this.all.map((source) => source.close()), this.#set.close()]);
  }
}
