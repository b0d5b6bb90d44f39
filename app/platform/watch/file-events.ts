import fs from 'node:fs';
import path from 'node:path';
import { rest } from '../rules/waiting';
import { listenTo, type FileEvent } from './chokidar-events';
import { isWithin } from './event-path';

/** The steps of one save come within this time, and a busy folder costs no more looks than this allows. */
const GATHER_MS = 100;

/**
 * Events for some files and folders, which need not exist yet. A network mount sends none, and
 * watches can run out, so whoever uses it must also poll.
 */
export class FileEvents {
  readonly #folders = new Map<string, () => void>();
  /** On macOS, the watch on each file itself. */
  readonly #files = new Map<string, fs.FSWatcher | undefined>();
  #closed = false;

  constructor(private readonly onEvent: (event: FileEvent) => void) {}

  /** Watches the folder of a file, and that of its target if it is a link. */
  async watchFile(file: string): Promise<void> {
    this.watchFolder(path.dirname(file));
    const target = await fs.promises.realpath(file).catch(() => path.resolve(file));
    this.watchFolder(path.dirname(target));
    // macOS tells a folder's watchers of writes only once the file is closed, which a log never is.
    if (process.platform === 'darwin' && !this.#files.has(target)) this.#watchItself(target);
  }

  /** Watches what is directly in a folder. */
  watchFolder(name: string): void {
    const folder = path.resolve(name);
    if (this.#closed || this.#folders.has(folder)) return;
    const onEvent = (event: FileEvent) => {
      // For a missing folder, it is one above that is watched.
      if (!isWithin(folder, event.path) && !isWithin(event.path, folder)) return;
      // Chokidar loses its way when several missing folders come at once.
      if (event.renamed && !isWithin(folder, event.path)) this.#restart(folder);
      if (event.renamed) this.#watchSuccessors(event.path);
      this.onEvent(event);
    };
    // Chokidar need not keep a picture of the files; their raw events come all the same.
    const ignored = (file: string) => !isWithin(path.resolve(file), folder);
    const listener = { onEvent, onError: () => undefined };
    this.#folders.set(folder, listenTo(folder, { depth: 0, ignored }, listener));
  }

  close(): void {
    this.#closed = true;
    for (const stop of this.#folders.values()) stop();
    for (const watcher of this.#files.values()) watcher?.close();
    this.#folders.clear();
    this.#files.clear();
  }

  #restart(folder: string): void {
    this.#folders.get(folder)?.();
    this.#folders.delete(folder);
    this.watchFolder(folder);
  }

  /** A watch on a file stays with it when another takes its name. */
  #watchSuccessors(renamed: string): void {
    for (const file of this.#files.keys()) if (isWithin(renamed, file)) this.#watchItself(file);
  }

  #watchItself(file: string): void {
    if (this.#closed) return;
    this.#files.get(file)?.close();
    try {
      const watcher = fs.watch(file, () => this.onEvent({ path: file, renamed: false }));
      this.#files.set(
        file,
        watcher.on('error', () => undefined),
      );
    } catch {
      this.#files.set(file, undefined);
    }
  }
}

/**
 * Calls `isDone` whenever these files or folders may have changed, and at least every `pollMs`, until
 * it says so or the signal aborts.
 */
export async function watchUntil(
  paths: string[],
  { pollMs, signal }: { pollMs: number; signal: AbortSignal },
  isDone: () => Promise<boolean>,
): Promise<void> {
  let woken = new AbortController();
  const wake = () => woken.abort();
  const events = new FileEvents(wake);
  signal.addEventListener('abort', wake);
  try {
    for (const file of paths) {
      await events.watchFile(file);
      const stats = await fs.promises.stat(file).catch(() => undefined);
      if (stats?.isDirectory()) events.watchFolder(file);
    }
    while (!signal.aborted) {
      await rest(pollMs, woken.signal);
      if (!(await rest(GATHER_MS, signal))) return;
      woken = new AbortController();
      if (await isDone()) return;
    }
  } finally {
    signal.removeEventListener('abort', wake);
    events.close();
  }
}
