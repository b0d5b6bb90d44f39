import { setImmediate as nextTurn } from 'node:timers/promises';

/** Runs one save at a time, which covers every change that was made before it began. */
export class SaveScheduler {
  #next: Promise<void> | undefined;
  #last = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #dueAt = 0;
  #startedAt = -Infinity;

  /** @param save It must not reject. */
  constructor(private readonly save: () => Promise<void>) {}

  /** Saves once this long has passed since the last save began. */
  soon(intervalMs: number): void {
    const dueAt = this.#startedAt + intervalMs;
    if (this.#timer && this.#dueAt <= dueAt) return;
    clearTimeout(this.#timer);
    this.#dueAt = dueAt;
    this.#timer = setTimeout(() => void this.now(), Math.max(dueAt - performance.now(), 0));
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
