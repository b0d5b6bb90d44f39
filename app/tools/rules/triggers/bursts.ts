import { z } from 'zod';

/** How bursty a log is, is judged over this many windows: a day of minutes. */
export const HISTORY_WINDOWS = 1440;
/** In standard deviations of entries that come independently, which is the root of their mean. */
const FEWEST_DEVIATIONS = 6;
/** A spike must be this many times the size of the bursts that one window in a hundred has. */
const BURST_MARGIN = 3;

export const burstsState = z.object({
  windows: z.number(),
  /** The number of each window that strayed far enough to matter, and by how many deviations. */
  bursts: z.array(z.tuple([z.number(), z.number()])),
});
type BurstsState = z.infer<typeof burstsState>;

/** How far a log's counts have strayed to one side of the usual, and so how far they may. */
export class Bursts {
  #windows: number;
  readonly #bursts: BurstsState['bursts'];
  /** Their sizes, the largest first. */
  readonly #sizes: number[];

  constructor({ windows, bursts }: BurstsState = { windows: 0, bursts: [] }) {
    this.#windows = windows;
    this.#bursts = [...bursts];
    this.#sizes = bursts.map(([, size]) => size).sort((a, b) => b - a);
  }

  get state(): BurstsState {
    return { windows: this.#windows, bursts: [...this.#bursts] };
  }

  /** Notes one more window, which was this many entries beyond the usual count. */
  add(excess: number, usual: number): void {
    const sizes = this.#sizes;
    const size = Math.round(excess / Math.sqrt(usual + 1));
    this.#windows++;
    if (size * BURST_MARGIN > FEWEST_DEVIATIONS) {
      this.#bursts.push([this.#windows, size]);
      const smaller = sizes.findIndex((other) => other <= size);
      sizes.splice(smaller < 0 ? sizes.length : smaller, 0, size);
    }
    const oldest = this.#bursts[0];
    if (!oldest || oldest[0] > this.#windows - HISTORY_WINDOWS) return;
    this.#bursts.shift();
    sizes.splice(sizes.indexOf(oldest[1]), 1);
  }

  /** By how many entries a window may stray. The largest burst never counts: it may have been real. */
  allowance(usual: number): number {
    const burst = this.#sizes[Math.ceil(Math.min(this.#windows, HISTORY_WINDOWS) / 100)] ?? 0;
    return Math.max(FEWEST_DEVIATIONS, BURST_MARGIN * burst) * Math.sqrt(usual + 1);
  }
}
