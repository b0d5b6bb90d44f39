import { watch, type FSWatcher } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../platform/errors';

/** Network mounts send no events, and watches can run out, so everything is also polled. */
const POLL_MS = 2000;
/** Lets a burst of writes, such as a stack trace, arrive together. */
const SETTLE_MS = 40;

/** Tells a follow loop when it is worth looking at its files. */
export class ChangeWatcher {
  readonly #watchers = new Map<string, FSWatcher>();
  /** Folders that are watched again when they come back. */
  readonly #gone = new Set<string>();
  #wake: (() => void) | undefined;
  #stirred = false;
  #listedAt = 0;
  #renamed = false;

  /** @param onRename Told at once of each name that comes or goes. */
  constructor(readonly onRename?: (file: string) => void) {}

  /** Watches the folder of a file, and of its target if it is a link. */
  async watchFile(file: string): Promise<void> {
    this.watchFolder(path.dirname(file));
    this.watchFolder(path.dirname(await fs.realpath(file).catch(() => file)));
  }

  watchFolder(folder: string): void {
    const key = path.resolve(folder);
    if (this.#watchers.has(key)) return;
    try {
      const watcher = watch(key, (event, name) => {
        // This is how a folder tells of its own removal. Its successor needs a new watch.
        if (event === 'rename' && name === path.basename(key)) this.#unwatch(key);
        if (event === 'rename' && name) this.onRename?.(path.join(key, name));
        this.#renamed ||= event === 'rename';
        this.stir();
      });
      this.#watchers.set(
        key,
        watcher.on('error', () => undefined),
      );
      this.#gone.delete(key);
    } catch (error) {
      // Polling covers it.
      if (errorCode(error) === 'ENOENT') this.#gone.add(key);
    }
  }

  /** Ends the current or next wait early. */
  stir(): void {
    this.#stirred = true;
    this.#wake?.();
  }

  /**
   * Waits for a change or the next poll. `relist` says that new files may have appeared, and
   * `renamed` that an event said so. `stirred` is false for a plain poll.
   */
  async next(): Promise<{ relist: boolean; renamed: boolean; stirred: boolean }> {
    if (!this.#stirred) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, POLL_MS);
        this.#wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    if (this.#stirred) await sleep(SETTLE_MS);
    for (const folder of this.#gone) this.watchFolder(folder);
    const [renamed, stirred] = [this.#renamed, this.#stirred];
    const relist = renamed || performance.now() - this.#listedAt >= POLL_MS;
    if (relist) this.#listedAt = performance.now();
    this.#stirred = this.#renamed = false;
    return { relist, renamed, stirred };
  }

  dispose(): void {
    for (const key of this.#watchers.keys()) this.#unwatch(key);
    this.#gone.clear();
    this.stir();
  }

  #unwatch(key: string): void {
    this.#watchers.get(key)?.close();
    this.#watchers.delete(key);
    this.#gone.add(key);
  }
}
