import type { Batch } from '../entries/entry-reader';
import type { Layout } from '../entries/layout';
import { Matcher } from './matcher';
import { admitsSource, levelMask, type Term } from './terms';

/** Which entries are wanted. Times are in microseconds, and both ends are included. */
export interface Selection {
  terms: Term[];
  since?: number;
  until?: number;
}

/** Applies a whole selection to the batches of one source. */
export class Selector {
  #matching: { layout: Layout; matcher: Matcher } | undefined;
  readonly #levels: number;

  constructor(
    readonly selection: Selection,
    sourceName: string,
  ) {
    this.#levels = admitsSource(selection.terms, sourceName) ? levelMask(selection.terms) : 0;
  }

  /** A flag for each entry of the batch: 1 if it is wanted. */
  select(batch: Batch): Uint8Array {
    const { terms, since = -Infinity, until = Infinity } = this.selection;
    const { count, levels, times, unstampedAt, layout } = batch;
    const flags = new Uint8Array(count).fill(1);
    const mask = this.#levels;
    if (mask !== 0xff) for (let i = 0; i < count; i++) flags[i] = (mask >> levels[i]!) & 1;
    if (since > -Infinity || until < Infinity) {
      for (let i = 0; i < count; i++) {
        const time = Number.isNaN(times[i]) ? unstampedAt : times[i]!;
        if (time < since || time > until || time === -Infinity) flags[i] = 0;
      }
    }
    if (this.#matching?.layout !== layout) {
      this.#matching = { layout, matcher: new Matcher(terms, layout) };
    }
    this.#matching.matcher.narrow(batch, flags);
    return flags;
  }
}
