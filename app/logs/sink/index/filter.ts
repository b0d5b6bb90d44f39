import type { Span } from '../../../contract/logs-workspace';
import {
  admitsSource,
  contentTerms,
  levelMask,
  needsLevels,
  termsToMatch,
  withExtracts,
  type Term,
} from '../../filter/terms';
import type { Matches } from './tasks/blocks';
import { blockJob } from './tasks/jobs';
import type { LogWorkers } from './tasks/workers';
import { BlockCache, LEVEL_BITS, PASSES, SHOWN, type Block } from './blocks/block';
import type { Times } from './blocks/times';

export interface Criteria {
  terms: Term[];
  span: Span | null;
  /** The keys of the sources that are switched off. */
  hidden: string[];
  /** The regexes that make fields, by the key of their source. */
  extracts?: Record<string, string[]>;
}

/** Decides about entries, a block at a time. Terms about text need a worker; the rest does not. */
export class Filter {
  readonly passesAll: boolean;
  readonly #content: Term[];
  readonly #matches: BlockCache<Matches>;
  readonly #verdicts = new BlockCache<Uint8Array>();
  /** By the key of a source. */
  readonly #admitted = new Map<string, boolean>();

  /** @param earlier What it found in the text is kept if the terms about text are the same. */
  constructor(
    readonly criteria: Criteria,
    readonly workers: LogWorkers,
    earlier?: Filter,
  ) {
    const { terms, span, hidden } = criteria;
    this.passesAll = terms.length === 0 && !span && hidden.length === 0;
    this.#content = contentTerms(terms);
    const question = (filter: Filter) =>
      JSON.stringify([filter.#content, filter.criteria.extracts]);
    const same = earlier && question(earlier) === question(this);
    this.#matches = same ? earlier.#matches : new BlockCache();
  }

  /** The most bytes that it keeps for an entry. */
  get bytesAnEntry(): number {
    return Number(!this.passesAll) + Number(this.#content.length > 0);
  }

  needsText(block: Block): boolean {
    return this.#content.length > 0 && this.#admits(block) && !this.#matches.get(block);
  }

  /** Reads the first of these blocks, and the others if that is quick. */
  async readText(blocks: Block[], signal: AbortSignal): Promise<void> {
    const versions = blocks.map(({ version }) => version);
    const jobs = blocks.map((block) => {
      const own = termsToMatch(this.#content, block.origin.sourceKey);
      const levels = needsLevels(own) ? block.levels : new Uint8Array();
      return { ...blockJob(block), levels, terms: withExtracts(own, this.extractOf(block)) };
    });
    const found = await this.workers.bulk.run('match', jobs, { signal });
    for (const [at, matches] of found.entries())
      this.#matches.set(blocks[at]!, versions[at]!, matches);
  }

  extractOf({ origin }: Block): string[] | undefined {
    return this.criteria.extracts?.[origin.sourceKey];
  }

  /** The entries of these blocks that were left out because a regex took too long on them. */
  skippedIn(blocks: Block[]): { source: string; line: number }[] {
    if (this.#content.length === 0) return [];
    return blocks.flatMap((block) => {
      const skipped = (this.#admits(block) ? this.#matches.get(block)?.skipped : undefined) ?? [];
      return skipped.map((index) => ({
        source: block.origin.sourceKey,
        line: block.lineOf(index),
      }));
    });
  }

  /** A verdict for each entry. A block that still `needsText` has none that passes. */
  verdictsOf(block: Block): Uint8Array {
    const known = this.#verdicts.get(block);
    if (known) return known;
    const { count, levels } = block;
    if (this.passesAll) return new Uint8Array(count).fill(PASSES | SHOWN);
    if (this.needsText(block)) return new Uint8Array(count);
    const { terms, span } = this.criteria;
    const mask = this.#admits(block) ? levelMask(terms) : 0;
    const verdicts = new Uint8Array(Math.ceil(count / 4) * 4).subarray(0, count);
    const matches = this.#matches.get(block)?.flags;
    if (matches) verdicts.set(matches);
    else verdicts.fill(PASSES);
    if (mask !== 0xff)
      for (let i = 0; i < count; i++) verdicts[i]! &= mask >> (levels[i]! & LEVEL_BITS);
    if (span) showWithin(span, block.times, verdicts);
    else showAll(verdicts);
    return this.#verdicts.set(block, block.version, verdicts);
  }

  #admits({ origin: { sourceKey } }: Block): boolean {
    const { hidden, terms } = this.criteria;
    if (!this.#admitted.has(sourceKey))
      this.#admitted.set(sourceKey, !hidden.includes(sourceKey) && admitsSource(terms, sourceKey));
    return this.#admitted.get(sourceKey)!;
  }
}

function showWithin({ from, to }: Span, { base, offsets }: Times, verdicts: Uint8Array): void {
  for (let i = 0; i < verdicts.length; i++) {
    const time = base + offsets[i]!;
    if (time >= from && time <= to) verdicts[i]! *= PASSES | SHOWN;
  }
}

/** Four at a time, so their memory must be whole words. */
function showAll(verdicts: Uint8Array): void {
  const words = new Int32Array(verdicts.buffer);
  for (let i = 0; i < words.length; i++) words[i]! *= PASSES | SHOWN;
}
