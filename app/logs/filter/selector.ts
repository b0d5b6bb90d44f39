import { stripAnsi } from '../../platform/text/ansi';
import type { Batch } from '../entries/entry-reader';
import type { Layout } from '../entries/layout';
import { readEntryText } from '../entries/record-text';
import { RUNAWAY_ADVICE } from '../../platform/text/regex-guard';
import { Matcher } from './matcher';
import { admitsSource, levelMask, termsToMatch, type Term } from './terms';

/** Which entries are wanted. Times are in microseconds, and both ends are included. */
export interface Selection {
  terms: Term[];
  since?: number;
  until?: number;
}

const OPENING_CHARACTERS = 40;

/**
 * What to tell the user of an entry that was left out because a regex took too long on it.
 * @param entry Its line or, where a log was not read from its start, its text.
 */
export function skipNotice(entry: number | string): string {
  const named =
    typeof entry === 'number'
      ? `line ${entry}`
      : `the entry "${stripAnsi(entry)
          .slice(0, OPENING_CHARACTERS)
          .replace(/\p{Cc}/gu, ' ')}…"`;
  return `${named} was skipped because the regex took too long on it; ${RUNAWAY_ADVICE}`;
}

/** Is told of each entry on which a regex ran away. */
export type OnSkip = (entry: { line: number; text: string }) => void;

/** Applies a whole selection to the batches of one source. */
export class Selector {
  #matching: { layout: Layout; matcher: Matcher } | undefined;
  readonly #levels: number;
  readonly #terms: Term[];

  constructor(
    readonly selection: Selection,
    sourceName: string,
    private readonly onSkip: OnSkip,
  ) {
    this.#terms = termsToMatch(selection.terms, sourceName);
    this.#levels = admitsSource(selection.terms, sourceName) ? levelMask(selection.terms) : 0;
  }

  /** A flag for each entry of the batch: 1 if it is wanted. */
  select(batch: Batch): Uint8Array {
    const { since = -Infinity, until = Infinity } = this.selection;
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
      this.#matching = { layout, matcher: new Matcher(this.#terms, layout) };
    }
    for (const index of this.#matching.matcher.narrow(batch, flags)) {
      const text = readEntryText(
        batch.bytes,
        batch.starts[index]!,
        batch.starts[index + 1]!,
        layout,
      );
      this.onSkip({ line: batch.lines[index]!, text });
    }
    return flags;
  }
}
