import { PAUSE } from './source';

const QUIET_MS = 200;
/** A program is given this long to start. */
const START_MS = 1000;

/** Resolves to what the promise gives, or to undefined after this long. */
export async function within<T>(ms: number, promise: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  // What came while this thread was busy is taken in before time is called.
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => setImmediate(() => resolve(undefined)), ms);
  });
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** A pipe's chunks, with a pause whenever it has gone quiet. */
export async function* withPauses<T>(
  pipe: AsyncIterable<T>,
  quietMs = QUIET_MS,
): AsyncGenerator<T | typeof PAUSE> {
  const chunks = pipe[Symbol.asyncIterator]();
  for (let patience = Math.max(quietMs, START_MS); ; patience = quietMs) {
    const coming = chunks.next();
    let next = await within(patience, coming);
    if (!next) yield PAUSE;
    next ??= await coming;
    if (next.done) return;
    yield next.value;
  }
}
