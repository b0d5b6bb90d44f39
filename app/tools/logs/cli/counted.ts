import { startCountThreads } from '../../../logs/sink/count/threads';
import { print } from '../../../platform/terminal/output';
import type { Request } from './request';
import { sizeOf } from './size';

export async function printCount(request: Request): Promise<void> {
  const { args, selection, flags } = request;
  const inAnyOrder = selection.since === undefined && selection.until === undefined;
  // They start before the rest is even loaded.
  const threads = startCountThreads(inAnyOrder ? await sizeOf(args) : 0);
  try {
    const { withOpenLogs } = await import('./open-logs');
    const { countEntries } = await import('../../../logs/sink/count/count');
    await withOpenLogs(request, async ({ cursors }) => {
      const count = await countEntries(cursors, selection, threads);
      await print(`${Math.min(count, flags.tail ?? Infinity)}\n`);
    });
  } finally {
    await threads.dispose();
  }
}
