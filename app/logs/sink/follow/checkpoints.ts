import type { Reached } from '../../source/source';
import type { Match } from './types';

/** An entry that gets more lines without a pause holds alerts back no longer than this. */
const PATIENCE_MS = 3000;

interface Checkpoint {
  at: number;
  reached: Reached[];
  /** How many entries begin before it. */
  entries: number;
  /** Those of them that match, since the checkpoint before. */
  matches: Match[];
}

/**
 * Pairs matches with the position just after them. A stream's position is the end of a block, which
 * may lie inside a stack trace. That position waits, with its matches, until the trace is whole.
 */
export class Checkpoints {
  readonly #waiting: Checkpoint[] = [];
  /** The matches past the last checkpoint. */
  #beyond: Match[] = [];
  #entries = 0;

  constructor(public reached: Reached[]) {}

  /** Whether an entry has been owed for too long. */
  get overdue(): boolean {
    const since = performance.now() - PATIENCE_MS;
    return this.#waiting.some(({ at, entries }) => entries > this.#entries && at < since);
  }

  /** Takes the next entries. `matchesOf` is given some of their flags, with the others cleared. */
  add(flags: Uint8Array, matchesOf: (flags: Uint8Array) => Match[]): void {
    let rest = flags;
    for (const checkpoint of this.#waiting) {
      const owed = checkpoint.entries - this.#entries;
      if (owed <= 0) continue;
      checkpoint.matches = checkpoint.matches.concat(matchesOf(rest.slice().fill(0, owed)));
      rest = rest.slice().fill(0, 0, owed);
    }
    this.#beyond = this.#beyond.concat(matchesOf(rest));
    this.#entries += flags.length;
  }

  /** Ends a read, and gives the matches up to the last position before which nothing is owed. */
  release(reached: Reached[], owed: number): Match[] {
    const entries = this.#entries + owed;
    this.#waiting.push({ at: performance.now(), reached, entries, matches: this.#beyond });
    this.#beyond = [];
    const open = owed === 0 ? -1 : this.#waiting.findIndex((one) => one.entries > this.#entries);
    const settled = this.#waiting.splice(0, open < 0 ? Infinity : open);
    this.reached = settled.at(-1)?.reached ?? this.reached;
    return settled.flatMap(({ matches }) => matches);
  }
}
