import type { Span } from '../../../contract/logs-workspace';
import {
  admitsSource,
  contentTerms,
  levelMask,
  termsToMatch,
  withExtracts,
  type Term,
} from '../../filter/terms';
import type { Matches } from './tasks/blocks';
import { blockJob } from './tasks/jobs';
import type { LogWorkers } from './tasks/workers';
import { BlockCache, LEVEL_BITS, PASSES, SHOWN, type Block } from './blocks/block';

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

  async readText(block: Block, signal: AbortSignal): Promise<void> {
    const { version, levels, origin } = block;
    const own = termsToMatch(this.#content, origin.sourceKey);
    const job = { ...blockJob(block), levels, terms: withExtracts(own, this.extractOf(block)) };
    this.#matches.set(block, version, await this.workers.bulk.run('match', job, { signal }));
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
    const verdicts = new Uint8Array(count);
    if (this.passesAll) return verdicts.fill(PASSES | SHOWN);
    if (this.needsText(block)) return verdicts;
    const mask = this.#admits(block) ? levelMask(this.criteria.terms) : 0;
    const matches = this.#matches.get(block)?.flags;
    const { from, to } = this.criteria.span ?? { from: -Infinity, to: Infinity };
    const { base, offsets } = block.times;
    for (let i = 0; i < count; i++) {
      if (((mask >> (levels[i]! & LEVEL_BITS)) & 1) === 0 || matches?.[i] === 0) continue;
      const time = base + offsets[i]!;
      verdicts[i] = time >= from && time <= to ? PASSES | SHOWN : PASSES;
    }
    return this.#verdicts.set(block, block.version, verdicts);
  }

  #admits({ origin: { sourceKey } }: Block): boolean {
    return (
      !this.criteria.hidden.includes(sourceKey) && admitsSource(this.criteria.terms, sourceKey)
    );
  }
}
