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
    await withOpenLogs(request, async ({ cursors, tables }) => {
      let count = await countEntries(cursors, selection, threads);
      for (const source of tables) {
        const { askTable } = await import('./tables');
        const { countRows } = await import('../../../logs/sink/table/totals');
        count += await askTable(source, request, (asked) =>
          countRows(asked.table, asked.condition, asked),
        );
      }
      await print(`${Math.min(count, flags.tail ?? Infinity)}\n`);
    });
  } finally {
    await threads.dispose();
  }
}
