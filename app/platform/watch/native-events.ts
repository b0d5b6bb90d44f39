import fs from 'node:fs';
import path from 'node:path';
import { errorCode } from '../errors';
import { fromBytes, native } from '../files/name-bytes';
import type { EventListener } from './chokidar-events';
import { eventPath, isOwnDeletion } from './event-path';

const PASSING_FAILURES = ['ENOENT', 'ENOTDIR', 'EACCES'];
const PARENT = '';

/**
 * The system's events for a tree whose folders the caller finds. Chokidar would read the tree a
 * second time, which takes seconds for a large one.
 */
export class NativeEvents {
  readonly #watchers = new Map<string, fs.FSWatcher>();
  /** Elsewhere, one watch covers a whole tree. */
  readonly #eachFolder = process.platform === 'linux';

  constructor(
    private readonly root: string,
    private readonly listener: EventListener,
  ) {}

  /** The root is watched from its parent, because a watch on a file ends when it is replaced. */
  watchRoot(): void {
    const target = realPath(this.root);
    const parent = path.dirname(target);
    this.#watch(PARENT, parent, false, (name) => {
      const file = eventPath(parent, name);
      return file === target || file === parent ? this.root : file;
    });
  }

  watchFolder(folder: string): void {
    if (this.#eachFolder || folder === this.root)
      this.#watch(folder, folder, !this.#eachFolder, (name) => eventPath(folder, name));
  }

  unwatch(key: string): void {
    this.#watchers.get(key)?.close();
    this.#watchers.delete(key);
  }

  close(): void {
    for (const key of this.#watchers.keys()) this.unwatch(key);
  }

  /** Replaces any earlier watch, since the folder may be a new one of the same name. */
  #watch(key: string, folder: string, recursive: boolean, pathOf: (name: string | null) => string) {
    const { onEvent, onError } = this.listener;
    // Node can crash on Windows when the watched path has an 8.3 name in it.
    const watched = process.platform === 'win32' ? realPath(folder) : native(folder);
    try {
      const watcher = fs.watch(watched, { recursive, encoding: 'buffer' }, (event, bytes) => {
        const name = bytes && fromBytes(bytes);
        if (isOwnDeletion(name)) watcher.close();
        onEvent({ path: pathOf(name), renamed: event === 'rename' });
      });
      watcher.on('error', () => onEvent({ path: this.root, renamed: true }));
      this.unwatch(key);
      this.#watchers.set(key, watcher);
    } catch (error) {
      if (!PASSING_FAILURES.includes(errorCode(error) ?? '')) onError(error);
    }
  }
}

export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}
