import type { SourceStatus } from '../../contract/logs';
import { reasonOf, UsageError } from '../../platform/errors';
import { fileLister } from './file/files';
import { kindOf, type KindEntry } from './kinds';
import {
  Refusal,
  type Address,
  type Found,
  type Lister,
  type Source,
  type SourceContext,
} from './source';
import { retryDelay } from './stream-source';

/** Stands in for the sources of an address while there are none to show, and says why. */
export class Placeholder implements Source {
  status: SourceStatus = { state: 'connecting' };

  constructor(
    readonly key: string,
    readonly title?: string,
  ) {}

  takeParts = () => Promise.resolve([]);
  close = () => Promise.resolve();
}

/** What one address names, over time. Files are listed at once, other kinds in the background. */
export class Lookup {
  /** In the order in which they turned up. One that has disappeared stays until it is forgotten. */
  readonly found = new Map<string, Found>();
  /** The keys of the first listing, and of the last. */
  first: Set<string> | undefined;
  current = new Set<string>();
  readonly #placeholder: Placeholder;
  readonly #closed = new AbortController();
  readonly #context: SourceContext;
  #lister: Lister | undefined;
  #listing: Promise<void> | undefined;
  #dueAt = 0;
  #failures = 0;
  #final = false;

  private constructor(
    readonly address: Address,
    readonly kind: KindEntry | undefined,
    context: Omit<SourceContext, 'signal'>,
  ) {
    this.#context = { ...context, signal: this.#closed.signal };
    this.#placeholder = new Placeholder(address.key ?? address.address, kind && address.address);
  }

  static async of(address: Address, context: Omit<SourceContext, 'signal'>): Promise<Lookup> {
    return new Lookup(address, await kindOf(address.address), context);
  }

  /** Given while the user should be told why sources are missing. */
  get placeholder(): Placeholder | undefined {
    // Sources that were found say for themselves that their host is out of reach.
    const failing = !this.kind && this.#failures > 0;
    return this.found.size === 0 || failing ? this.#placeholder : undefined;
  }

  /** Whether what it names gives streams, which keep positions of their own. */
  get streams(): boolean {
    return this.kind !== undefined || [...this.found.values()].some(({ streams }) => streams);
  }

  /** Whether it may come to name more than it does: it is a folder, a glob or a group. */
  get mayFindMore(): boolean {
    const { address, key = address } = this.address;
    return !this.#final && !this.found.has(key);
  }

  hurry(): void {
    this.#dueAt = 0;
  }

  /** Lists again if that is due, and resolves when the listing has ended. */
  list(relist: boolean): Promise<void> {
    const due = this.kind ? performance.now() >= this.#dueAt : relist || this.#dueAt === 0;
    if (due) this.#listing ??= this.#list().finally(() => (this.#listing = undefined));
    return this.#listing ?? Promise.resolve();
  }

  close(): void {
    this.#closed.abort();
  }

  async #list(): Promise<void> {
    const { following, keepsTrying, onChange } = this.#context;
    const before = JSON.stringify([this.found.size, this.#placeholder.status]);
    try {
      this.#take(await (this.#lister ??= await this.#openLister())());
      this.#failures = 0;
      this.#dueAt = performance.now() + ((following && this.kind?.relistMs) ?? Infinity);
      const none = this.kind?.none ?? 'no files match';
      this.#placeholder.status = following
        ? { state: 'waiting', reason: `${none} yet` }
        : { state: 'failed', reason: none };
    } catch (error) {
      const refused = !this.kind || error instanceof Refusal || error instanceof UsageError;
      const final = (this.#final = !following || (refused && !keepsTrying && !this.first));
      const delay = retryDelay(this.#failures++, error);
      this.#dueAt = final || error instanceof UsageError ? Infinity : performance.now() + delay;
      const state = refused || final ? 'failed' : 'reconnecting';
      this.#placeholder.status = { state, reason: reasonOf(error) };
    }
    if (this.kind && before !== JSON.stringify([this.found.size, this.#placeholder.status]))
      onChange();
  }

  async #openLister(): Promise<Lister> {
    const { address, kind } = this;
    if (!kind) return fileLister(address.address, this.#context);
    const rest = address.address.slice(kind.prefix.length);
    return (await kind.load()).listerFor(rest, this.#context, address);
  }

  #take(listed: Found[]): void {
    for (const found of listed) if (!this.found.has(found.key)) this.found.set(found.key, found);
    this.current = new Set(listed.map(({ key }) => key));
    this.first ??= this.current;
  }
}
