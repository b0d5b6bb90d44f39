import { setTimeout as sleep } from 'node:timers/promises';
import { FileEvents } from '../../platform/watch/file-events';

/** Network mounts send no events, and watches can run out, so everything is also polled. */
const POLL_MS = 2000;
/** Lets a burst of writes, such as a stack trace, arrive together. */
const SETTLE_MS = 40;

/** Tells a follow loop when it is worth looking at its files. */
export class ChangeWatcher {
  readonly #events = new FileEvents(({ path, renamed }) => {
    if (renamed) this.onRename?.(path);
    this.#renamed ||= renamed;
    this.wake();
  });
  #endWait: (() => void) | undefined;
  #woken = false;
  #listedAt = 0;
  #renamed = false;

  /** @param onRename Told at once of each name that comes or goes. */
  constructor(readonly onRename?: (file: string) => void) {}

  /** Watches the folder of a file, and of its target if it is a link. */
  watchFile(file: string): Promise<void> {
    return this.#events.watchFile(file);
  }

  watchFolder(folder: string): void {
    this.#events.watchFolder(folder);
  }

  /** Ends the current or next wait early. */
  wake(): void {
    this.#woken = true;
    this.#endWait?.();
  }

  /**
   * Waits for a change or the next poll. `relist` says that new files may have appeared, and
   * `renamed` that an event said so. `woken` is false for a plain poll.
   */
  async next(): Promise<{ relist: boolean; renamed: boolean; woken: boolean }> {
    if (!this.#woken) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, POLL_MS);
        this.#endWait = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    if (this.#woken) await sleep(SETTLE_MS);
    const [renamed, woken] = [this.#renamed, this.#woken];
    const relist = renamed || performance.now() - this.#listedAt >= POLL_MS;
    if (relist) this.#listedAt = performance.now();
    this.#woken = this.#renamed = false;
    return { relist, renamed, woken };
  }

  dispose(): void {
    this.#events.close();
    this.wake();
  }
}
