import { csvHeader } from '../../../logs/sink/entry-format';
import { merge } from '../../../logs/sink/merge/merge';
import { LastEntries, Printer } from '../../../logs/sink/merge/printer';
import type { ChangeWatcher } from '../../../logs/source/change-watcher';
import { interruptSignal } from '../../../platform/terminal/command';
import { print } from '../../../platform/terminal/output';
import type { OpenLogs } from './open-logs';
import { outputFor } from './styles';

function orderOf({ request: { flags } }: OpenLogs) {
  return { field: flags.tsField === 0 ? 1 : flags.tsField, eager: flags.lineBuffering };
}

async function follow(logs: OpenLogs, watcher: ChangeWatcher, printer: Printer): Promise<void> {
  const interrupted = interruptSignal();
  interrupted.addEventListener('abort', () => watcher.wake());
  let looked = 0;
  while (!interrupted.aborted && logs.mayGrow) {
    logs.report();
    const behind = logs.cursors.some(({ reader }) => reader.behind);
    if (!behind || looked++ % 4 === 0) await logs.poll((await watcher.next()).relist);
    await merge(logs.cursors, printer, { ...orderOf(logs), until: 'now' });
  }
  // What a file has of an unfinished line is printed too.
  await merge(
    logs.cursors.filter(({ reader }) => !reader.waits),
    printer,
    { until: 'end' },
  );
}

export async function printEntries(logs: OpenLogs): Promise<void> {
  const { watcher, request } = logs;
  const { csv, tail } = request.flags;
  const printer = new Printer(await outputFor(request.flags));
  if (csv) printer.write(csvHeader(request.flags.extract));
  const last = tail === undefined ? undefined : new LastEntries(tail);
  await merge(logs.cursors, last ?? printer, {
    ...orderOf(logs),
    until: watcher ? 'backlog' : 'end',
  });
  await last?.release(printer);
  if (watcher) await follow(logs, watcher, printer);
}

/** All entries as JSON or CSV. */
export async function printRecords(logs: OpenLogs): Promise<void> {
  const { csv, extract } = logs.request.flags;
  const { ThreadedPrinter } = await import('../../../logs/sink/merge/threaded-printer');
  const printer = new ThreadedPrinter();
  if (csv) await print(csvHeader(extract));
  try {
    await merge(logs.cursors, printer, { ...orderOf(logs), until: 'end' });
  } finally {
    await printer.close();
  }
}
