import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../lib/toasts';

/** Rows are asked for in steps of this many, with a step to spare on each side. */
const STEP = 40;
const MAX_ROWS = 500;

export interface Range {
  from: number;
  count: number;
}

/**
 * The rows around those in sight. Only one call is under way at a time, so that fast scrolling
 * builds up no queue. `load` must be stable; the last page stays until the next one is there.
 */
export function useRows<Page>(load: (range: Range) => Promise<Page>) {
  const [range, setRange] = useState<Range>({ from: 0, count: STEP * 3 });
  const [state, setState] = useState<{ page?: Page & { from: number }; error?: string }>({});
  const queue = useRef(Promise.resolve());
  const { from, count } = range;

  useEffect(() => {
    let wanted = true;
    queue.current = queue.current.then(async () => {
      if (!wanted) return;
      try {
        setState({ page: { ...(await load({ from, count })), from } });
      } catch (error) {
        const cancelled = error instanceof DOMException && error.name === 'AbortError';
        if (!cancelled) setState({ error: messageOf(error) });
      }
    });
    return () => {
      wanted = false;
    };
  }, [load, from, count]);

  function show(first: number, inSight: number) {
    const next = {
      from: Math.max(0, Math.floor(first / STEP) - 1) * STEP,
      count: Math.min((Math.ceil(inSight / STEP) + 3) * STEP, MAX_ROWS),
    };
    if (next.from !== from || next.count !== count) setRange(next);
  }

  return { ...state, show };
}
