import { setImmediate as nextTurn } from 'node:timers/promises';

/** A busy log moves its position many times a second; the disk hears of it this often. */
const INTERVAL_MS = 500;

/** Runs one save at a time, which covers every change that was made before it began. */
export class SaveScheduler {
  #next: Promise<void> | undefined;
  #last = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #startedAt = -Infinity;

  /** @param save It must not reject. */
  constructor(private readonly save: () => Promise<void>) {}

  soon(): void {
    const waitMs = this.#startedAt + INTERVAL_MS - performance.now();
    this.#timer ??= setTimeout(() => void this.now(), Math.max(waitMs, 0));
  }

  /** The save begins in a later turn, so that changes made in one go are saved together. */
  now(): Promise<void> {
    return (this.#next ??= this.#last =
      this.#last.then(async () => {
        await nextTurn();
        clearTimeout(this.#timer);
        this.#next = this.#timer = undefined;
        this.#startedAt = performance.now();
        await this.save();
      }));
  }
}
