import type { Write } from '../merge/output';
import { coreCount, WorkerPool } from '../../../platform/workers';
import { LF } from '../../entries/bytes';
import type { tasks } from './highlight.worker';
import { Highlighter } from './terminal';

/** Threads take about as long to start as colouring this much does. */
const THREADS_FROM_BYTES = 8 * 2 ** 20;
/** More threads than this would wait for the merge. */
const MAX_THREADS = 3;
const MIN_SHARE_BYTES = 64 * 1024;

/** Copies of the text's lines, in at most so many shares. */
function sharesOf(text: Uint8Array, count: number): Uint8Array<ArrayBuffer>[] {
  const size = Math.max(Math.ceil(text.length / count), MIN_SHARE_BYTES);
  const shares = [];
  for (let from = 0, to; from < text.length; from = to) {
    to = text.indexOf(LF, from + size) + 1 || text.length;
    shares.push(new Uint8Array(text.subarray(from, to)));
  }
  return shares;
}

/** Colours whole lines on their way to `write`. Each call must end before the next starts. */
export function highlighting(write: Write): Write {
  const highlighter = new Highlighter();
  // Idle threads do not keep the command alive.
  const pool = new WorkerPool<typeof tasks>('highlight', Math.min(coreCount(), MAX_THREADS));
  let seen = 0;
  return async (text) => {
    seen += text.length;
    if (seen < THREADS_FROM_BYTES || pool.size === 1) {
      await write(highlighter.highlight(Buffer.from(text.buffer, text.byteOffset, text.length)));
      return;
    }
    const colored = sharesOf(text, pool.size).map((share) =>
      pool.run('highlight', share, { transfer: [share.buffer] }),
    );
    for (const share of colored) await write(await share);
  };
}
