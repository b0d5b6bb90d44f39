export type Limiter = <T>(work: () => Promise<T>) => Promise<T>;

/** Runs at most `size` pieces of work at a time, in the order in which they were given. */
export function limitTo(size: number): Limiter {
  const waiting: (() => void)[] = [];
  let free = size;
  return async (work) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}
