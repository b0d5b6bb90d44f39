import path from 'node:path';
import type { Difference } from './changes';
import type { TreeListener } from './tree';

const CHECK_MS = 100;

interface Held {
  difference: Difference;
  /** When it was first changed, in epoch milliseconds. */
  at: number;
  /** When it was last seen to change, on the clock of `performance.now`. */
  seen: number;
}

/** Holds each change back until its file has been left alone for a time, as a finished copy is. */
export class Settling {
  readonly #held = new Map<string, Held>();
  #timer: NodeJS.Timeout | undefined;

  /** @param lookAt Compares a path once more, since a poll or an event may be late. */
  constructor(
    private readonly settleMs: number,
    private readonly lookAt: (file: string) => void,
    private readonly release: TreeListener['onDifference'],
  ) {}

  hold(file: string, { before, after }: Difference, at: number): void {
    const earlier = this.#held.get(file);
    this.#held.set(file, {
      difference: { before: earlier ? earlier.difference.before : before, after },
      at: earlier?.at ?? at,
      seen: performance.now(),
    });
    this.#timer ??= setInterval(() => this.#releaseSettled(), CHECK_MS);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #releaseSettled(): void {
    const limit = performance.now() - this.settleMs;
    for (const [file, { seen, difference }] of [...this.#held])
      if (seen <= limit && !difference.after?.children) this.lookAt(file);
    // A new folder waits for all that is being copied into it.
    const busy = new Set<string>();
    for (const [file, { seen }] of this.#held)
      for (let up = file; seen > limit && !busy.has(up); up = path.dirname(up)) busy.add(up);
    for (const [file, { difference, at }] of this.#held) {
      if (busy.has(file)) continue;
      this.#held.delete(file);
      this.release(file, difference, at);
    }
    if (this.#held.size === 0) this.close();
  }
}
