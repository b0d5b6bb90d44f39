import { useEffect, useReducer, useState, useSyncExternalStore } from 'react';
import { useConnection } from '../../lib/engine';
import { usePanelVisible } from '../../lib/navigation';
import { messageOf } from '../../lib/toasts';

/** How often what moves is read, as in top. Each reading costs a frame, most of the panel's work. */
export const EVERY_MS = 3000;

function onVisibilityChange(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

/** False while another panel is shown, or the window is minimised or hidden. */
function useOnScreen(): boolean {
  const windowShown = useSyncExternalStore(onVisibilityChange, () => !document.hidden);
  return usePanelVisible() && windowShown;
}

/** A timer can fire a little early, and should then not fire again at once. */
function untilNext(everyMs: number): number {
  const margin = everyMs / 10;
  return everyMs + margin - ((performance.now() + margin) % everyMs);
}

export interface Polled<T> {
  /** The last reading. It stays after a failure. */
  value?: T;
  error?: string;
}

/**
 * Reads when the panel comes on screen, and again at each multiple of `everyMs` for as long as it
 * stays there, so that readings share their frames. A new `read` starts over, so it must be stable.
 */
export function usePoll<T>(
  read: () => Promise<T>,
  everyMs?: number,
): Polled<T> & { refresh: () => void } {
  const [round, refresh] = useReducer((count: number) => count + 1, 0);
  const [state, setState] = useState<Polled<T>>({});
  const onScreen = useOnScreen();
  const connected = useConnection((connection) => connection.state === 'open');
  useEffect(() => {
    if (!onScreen || !connected) return;
    let timer: number | undefined;
    let stopped = false;
    async function poll() {
      const next = await read().then(
        (value) => ({ value, error: undefined }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      if (stopped) return;
      setState((before) => ({ ...before, ...next }));
      if (everyMs) timer = window.setTimeout(() => void poll(), untilNext(everyMs));
    }
    void poll();
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, [read, everyMs, onScreen, connected, round]);
  return { ...state, refresh };
}
