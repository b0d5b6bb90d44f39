// `--count` needs no order, so large files are cut into ranges for all cores.
import fs from 'node:fs/promises';
import { setImmediate as yieldTurn } from 'node:timers/promises';
import { compressionOf } from '../../../platform/files/decompress';
import { inspectFile } from '../../../logs/entries/inspect';
import { layoutNotice } from '../../../logs/entries/layout';
import { isPlain } from '../../../logs/unwrap/line-decoder';
import { FilePart } from '../../../logs/source/file/file-part';
import { warn } from '../../../platform/terminal/output';
import { coreCount, WorkerPool } from '../../../platform/workers';
import type { CountTasks } from '../../../logs/sink/count/count.worker';
import { countRange, type CountJob } from '../../../logs/sink/count/count-range';
import type { Request } from './request';

/** A smaller file is streamed like any other. */
const LARGE_BYTES = 2 ** 20;
const RANGE_BYTES = 8 * 2 ** 20;
/** A thread pays for its start once it has about this much to do. */
const BYTES_A_THREAD = 300 * 2 ** 20;

/** The ranges of a large, uncompressed UTF-8 file; nothing for any other source. */
async function rangesOf(
  path: string,
  request: Request,
  opened: FilePart[],
): Promise<CountJob[] | undefined> {
  if (path === '-' || (await fs.stat(path)).size < LARGE_BYTES) return undefined;
  const part = await FilePart.open(path);
  opened.push(part);
  if (compressionOf(part.head)) return undefined;
  const { layout, text, start } = await inspectFile(part, request.settings.of(path));
  if (!isPlain(text)) return undefined;
  const notice = layoutNotice(layout);
  if (notice) warn(`${path}: ${notice}`);
  const { fd, size } = part;
  return Array.from({ length: Math.ceil((size - start) / RANGE_BYTES) }, (_, at) => {
    const from = start + at * RANGE_BYTES;
    return {
      path,
      fd,
      start,
      size,
      from,
      to: from + RANGE_BYTES,
      layout,
      terms: request.selection.terms,
    };
  });
}

async function countAll(jobs: CountJob[]): Promise<number> {
  const helpers = Math.min(
    coreCount() - 1,
    Math.floor((jobs.length * RANGE_BYTES) / BYTES_A_THREAD),
  );
  const pool = new WorkerPool<CountTasks>('count', helpers);
  let total = 0;
  async function drain(count: (job: CountJob) => Promise<number>) {
    for (let job; (job = jobs.pop());) {
      const found = await count(job);
      total += found;
    }
  }
  try {
    const lent = Array.from({ length: helpers }, () => drain((job) => pool.run('countRange', job)));
    await Promise.all([...lent, drain((job) => yieldTurn(job).then(countRange))]);
    return total;
  } finally {
    jobs.length = 0;
    await pool.dispose();
  }
}

/** Counts in the files that allow it, and returns the others, to be streamed. */
export async function countPlainFiles(files: string[], request: Request) {
  const { flags, selection } = request;
  // A time depends on the lines before it, and -k makes lines of entries.
  const ordered = [selection.since, selection.until, flags.tsField].some(
    (one) => one !== undefined,
  );
  const opened: FilePart[] = [];
  try {
    // A file that fails here fails again when it is streamed, and is named there.
    const plans = await Promise.all(
      files.map(async (file) =>
        ordered ? undefined : rangesOf(file, request, opened).catch(() => undefined),
      ),
    );
    return {
      count: await countAll(plans.flatMap((jobs) => jobs ?? [])),
      others: files.filter((_, at) => !plans[at]),
    };
  } finally {
    await Promise.all(opened.map((part) => part.close()));
  }
}
