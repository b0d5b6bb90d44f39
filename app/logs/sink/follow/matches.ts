import type { Batch } from '../../entries/entry-reader';
import { WARN } from '../../entries/level-names';
import { MessageReader } from '../../entries/message';
import { patternOf } from '../../entries/pattern';
import { readEntry, readEntryText } from '../../entries/record-text';
import type { Match } from './types';

/** Turns the flagged entries of one source into matches, leaving out those that are blank. */
export class MatchMaker {
  #messages: MessageReader | undefined;

  constructor(
    private readonly file: string,
    private readonly withShapes = false,
  ) {}

  /** With `dated`, the entries' own stamps say when they came. */
  matchesIn(batch: Batch, flags: Uint8Array, dated: boolean): Match[] {
    const { bytes, starts, times, layout } = batch;
    const now = Date.now();
    const matches: Match[] = [];
    for (let i = flags.indexOf(1); i >= 0; i = flags.indexOf(1, i + 1)) {
      const text = readEntryText(bytes, starts[i]!, starts[i + 1]!, layout);
      if (text.trim() === '') continue;
      const stamp = (times[i] ?? NaN) / 1000;
      const match: Match = { file: this.file, text, stamp, at: dated && stamp < now ? stamp : now };
      if (this.withShapes) match.shape = this.#shapeOf(batch, i);
      matches.push(match);
    }
    return matches;
  }

  #shapeOf({ bytes, starts, levels, layout }: Batch, index: number): Match['shape'] {
    if (this.#messages?.layout !== layout) this.#messages = new MessageReader(layout);
    const entry = readEntry(bytes, starts[index]!, starts[index + 1]!, layout);
    return { pattern: patternOf(this.#messages.read(entry)), trouble: levels[index]! >= WARN };
  }
}
