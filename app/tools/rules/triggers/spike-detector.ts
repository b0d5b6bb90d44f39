import { z } from 'zod';
import { Bursts, burstsState, HISTORY_WINDOWS } from './bursts';

/** The baseline is the mean of this many windows, which is short enough to follow a daily cycle. */
const BASELINE_WINDOWS = 30;
const FEWEST_WINDOWS = 3;
/** A rise that holds for this many windows is compared only with bursts that did so too. */
const HELD_WINDOWS = 4;

export interface SpikeLimits {
  windowMs: number;
  /** How many times above or below the baseline a rate must be. */
  factor: number;
  /** The fewest entries in a window that can be a spike. */
  min: number;
  direction: 'up' | 'down' | 'both';
}

export const spikeState = z.object({
  /** The number of the open window since 1970, and its entries so far. */
  window: z.number(),
  count: z.number(),
  /** Counting began inside that window, so it can show a rise and nothing else. */
  partial: z.boolean(),
  /** The counts of the windows before it. */
  recent: z.array(z.number()),
  rises: burstsState,
  falls: burstsState,
  heldRises: burstsState,
  /** Set from an alert until the rate is back, so that one spike is told of once. */
  side: z.enum(['up', 'down']).optional(),
  /** Whether that was so at the end of the last window too. */
  lasting: z.boolean().optional(),
});
export type SpikeState = z.infer<typeof spikeState>;

export interface Spike {
  side: 'up' | 'down';
  count: number;
  baseline: number;
  /** The start of its window, in epoch milliseconds. */
  at: number;
}

interface Range {
  /** The mean count, and the counts beyond which it fires. */
  baseline: number;
  low: number;
  high: number;
  /** The median, which bursts do not raise, and the count that fires if it is held. */
  median: number;
  heldHigh: number;
}

/** Counts entries in windows of time, and tells when a count leaves the range of those before it. */
export class SpikeDetector {
  /** Undefined until there is enough to go by. */
  range: Range | undefined;
  readonly #state: Omit<SpikeState, 'rises' | 'falls' | 'heldRises'>;
  readonly #rises: Bursts;
  readonly #falls: Bursts;
  readonly #heldRises: Bursts;

  /** @param start An earlier state, or the time at which counting begins. */
  constructor(
    private readonly limits: SpikeLimits,
    start: SpikeState | number,
  ) {
    const kept = typeof start === 'number' ? undefined : start;
    this.#state =
      typeof start === 'number'
        ? { window: this.#windowOf(start), count: 0, partial: true, recent: [] }
        : { ...start, recent: [...start.recent] };
    this.#rises = new Bursts(kept?.rises);
    this.#falls = new Bursts(kept?.falls);
    this.#heldRises = new Bursts(kept?.heldRises);
    this.#findRange();
  }

  get state(): SpikeState {
    return {
      ...this.#state,
      recent: [...this.#state.recent],
      rises: this.#rises.state,
      falls: this.#falls.state,
      heldRises: this.#heldRises.state,
    };
  }

  /** The start of the open window. */
  get openedAt(): number {
    return this.#state.window * this.limits.windowMs;
  }

  /** Counts entries. Those of a window that has closed go to the open one. */
  add(time: number, entries = 1): Spike[] {
    const spikes = this.advanceTo(time);
    const state = this.#state;
    state.count += entries;
    const { high = Infinity, heldHigh = Infinity } = this.range ?? {};
    if (state.side !== 'up' && (state.count > high || this.#heldFor(HELD_WINDOWS) > heldHigh))
      spikes.push(...this.#cross('up'));
    return spikes;
  }

  /** Closes the windows before a time. */
  advanceTo(time: number): Spike[] {
    const window = this.#windowOf(time);
    const spikes: Spike[] = [];
    for (let left = HISTORY_WINDOWS; this.#state.window < window && left > 0; left--)
      spikes.push(...this.#close());
    if (this.#state.window < window) this.jumpTo(time);
    return spikes;
  }

  /** Goes on in another window, as if no time had passed. The open one is dropped. */
  jumpTo(time: number): void {
    const window = this.#windowOf(time);
    if (window !== this.#state.window)
      Object.assign(this.#state, { window, count: 0, partial: true });
  }

  #windowOf(time: number): number {
    return Math.floor(time / this.limits.windowMs);
  }

  #cross(side: Spike['side']): Spike[] {
    this.#state.side = side;
    if (this.limits.direction !== side && this.limits.direction !== 'both') return [];
    const { baseline = 0, median = 0, high = 0 } = this.range ?? {};
    const { count } = this.#state;
    const usual = side === 'up' && count <= high ? median : baseline;
    return [{ side, count, baseline: usual, at: this.openedAt }];
  }

  #close(): Spike[] {
    const state = this.#state;
    const spikes = state.partial ? [] : this.#judge();
    state.window++;
    state.count = 0;
    state.partial = false;
    return spikes;
  }

  /** The lowest count of the last windows, the open one included. */
  #heldFor(windows: number): number {
    const { recent, count } = this.#state;
    return Math.min(count, ...recent.slice(1 - windows));
  }

  #judge(): Spike[] {
    const state = this.#state;
    const { count } = state;
    const { baseline = count, median = count, low = 0 } = this.range ?? {};
    const { high = Infinity, heldHigh = Infinity } = this.range ?? {};
    const spikes = count < low && state.side !== 'down' ? this.#cross('down') : [];
    const top = Math.min((baseline + high) / 2, (median + heldHigh) / 2);
    if (state.side === 'up' ? count <= top : count >= (baseline + low) / 2) state.side = undefined;
    // A long spike counts as one burst, and raises the baseline only step by step.
    const excess = state.side && state.lasting ? 0 : count - baseline;
    const heldBefore = this.#heldFor(HELD_WINDOWS + 1) > heldHigh;
    this.#rises.add(excess, baseline);
    this.#falls.add(-excess, baseline);
    this.#heldRises.add(heldBefore ? 0 : this.#heldFor(HELD_WINDOWS) - median, median);
    state.lasting = state.side !== undefined;
    if (state.recent.push(Math.min(count, Math.ceil(high))) > BASELINE_WINDOWS)
      state.recent.shift();
    this.#findRange();
    return spikes;
  }

  #findRange(): void {
    const { recent } = this.#state;
    if (recent.length < FEWEST_WINDOWS) return;
    const { factor, min } = this.limits;
    const baseline = recent.reduce((sum, count) => sum + count, 0) / recent.length;
    const median = Float64Array.from(recent).sort()[recent.length >> 1] ?? 0;
    const above = (usual: number, past: Bursts) =>
      Math.max(usual * factor, usual + past.allowance(usual), min - 1);
    this.range = {
      baseline,
      low: Math.min(baseline / factor, baseline - this.#falls.allowance(baseline)),
      high: above(baseline, this.#rises),
      median,
      heldHigh: above(median, this.#heldRises),
    };
  }
}
