import type { ChokidarOptions } from 'chokidar';
import { eventPath } from './event-path';

/** A hint to look at a path, and at all that is under it. It may come twice, or for nothing. */
export interface FileEvent {
  path: string;
  /** A name may have come or gone. */
  renamed: boolean;
}

export interface EventListener {
  onEvent: (event: FileEvent) => void;
  onError: (error: unknown) => void;
}

/**
 * Starts chokidar on a path, and returns what stops it. Starting takes a moment, so it ends with an
 * event for the path itself, which stands for whatever was missed.
 */
export function listenTo(
  root: string,
  options: ChokidarOptions,
  { onEvent, onError }: EventListener,
): () => void {
  let stopped = false;
  const starting = import('chokidar').then(({ watch }) => {
    if (stopped) return undefined;
    return (
      watch(root, { ignoreInitial: true, atomic: false, ignorePermissionErrors: true, ...options })
        // Raw events come at once, and also for a write that keeps a file's size and time.
        .on('raw', (event, name, details) => {
          const { watchedPath } = details as { watchedPath?: string };
          const path = watchedPath === undefined ? name : eventPath(watchedPath, name);
          onEvent({ path: path ?? root, renamed: event === 'rename' });
        })
        .on('all', (event, path) => onEvent({ path, renamed: event !== 'change' }))
        .on('ready', () => onEvent({ path: root, renamed: true }))
        .on('error', onError)
    );
  });
  starting.catch(onError);
  return () => {
    stopped = true;
    starting.then((watcher) => watcher?.close()).catch(() => undefined);
  };
}
