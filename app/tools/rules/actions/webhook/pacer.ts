import { setTimeout as sleep } from 'node:timers/promises';
import type { Rate } from '../../rate-limit';

/** Spaces out the requests to one address, whichever rules make them. */
export class Pacer {
  /** When the bucket is full again, on the clock of `performance.now`. */
  #fullAt = 0;
  #heldUntil = 0;

  constructor(private readonly rate: Rate) {}

  async waitForTurn(signal: AbortSignal): Promise<void> {
    const { intervalMs, burst } = this.rate;
    const now = performance.now();
    const turn = Math.max(now, this.#heldUntil, this.#fullAt - (burst - 1) * intervalMs);
    this.#fullAt = Math.max(this.#fullAt, turn) + intervalMs;
    if (turn > now) await sleep(turn - now, undefined, { signal });
  }

  holdFor(ms: number): void {
    this.#heldUntil = performance.now() + ms;
  }
}
