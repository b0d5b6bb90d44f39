import { MessageReader } from '../../../logs/entries/message';
import { patternOf } from '../../../logs/entries/pattern';
import { ChangeWatcher } from '../../../logs/source/change-watcher';
import { interruptSignal } from '../../../platform/terminal/command';
import { print } from '../../../platform/terminal/output';
import { CSV_HEADER } from '../../../logs/sink/entry-format';
import { Tallies, toPatterns } from '../../../logs/sink/patterns';
import type { Cursor } from '../../../logs/sink/merge/cursor';
import { Cursors } from './cursors';
import { merge, type Sink } from '../../../logs/sink/merge/merge';
import { formatPatterns } from './reports';
import { complain, expandArguments, type Request } from './request';
import { LastEntries, Printer } from '../../../logs/sink/merge/printer';

/** Visits every wanted entry, in no particular order. */
async function forEachEntry(cursors: Cursor[], visit: (cursor: Cursor) => void): Promise<void> {
  for (const cursor of cursors) {
    cursor.begin(true);
    while (await cursor.refill(() => Promise.resolve())) {
      do visit(cursor);
      while (cursor.advance());
    }
  }
}

async function printCount(cursors: Cursors, files: string[]): Promise<void> {
  const { request } = cursors;
  const quick = await (await import('./count')).countPlainFiles(files, request);
  let { count } = quick;
  await cursors.open(quick.others);
  await forEachEntry(cursors.all, () => count++);
  await print(`${Math.min(count, request.flags.tail ?? Infinity)}\n`);
}

async function printPatterns({ all, request }: Cursors): Promise<void> {
  const tallies = new Tallies();
  let messages: MessageReader | undefined;
  await forEachEntry(all, ({ input: { layout }, entry }) => {
    if (layout && messages?.layout !== layout) messages = new MessageReader(layout);
    tallies.addEntry(patternOf(messages?.read(entry) ?? entry), entry.time, entry.level, true);
  });
  await print(formatPatterns(toPatterns(tallies.all), request.flags.json === true));
}

function mergeInto(
  { all, request: { flags } }: Cursors,
  sink: Sink,
  final: boolean,
): Promise<void> {
  const unstamped = all.every(({ input }) => !input.layout?.stamps.length);
  const field = flags.tsField ?? (unstamped ? 1 : undefined);
  return merge(all, sink, { final, field: field === 0 ? 1 : field, eager: flags.lineBuffering });
}

async function follow(cursors: Cursors, folders: string[], printer: Printer): Promise<void> {
  const watcher = new ChangeWatcher();
  const interrupted = interruptSignal();
  interrupted.addEventListener('abort', () => watcher.stir());
  for (const folder of folders) watcher.watchFolder(folder);
  let watched = 0;
  try {
    while (!interrupted.aborted) {
      for (const { input } of cursors.all.slice(watched)) await watcher.watchFile(input.path);
      watched = cursors.all.length;
      if (cursors.all.some(({ input }) => input.isPipe)) watcher.stir();
      const { relist } = await watcher.next();
      for (const { input } of cursors.all) {
        await input.poll?.().catch((error: unknown) => complain(input.path, error));
      }
      if (relist) await cursors.discover();
      await mergeInto(cursors, printer, false);
    }
    const files = cursors.all.filter(({ input }) => !input.isPipe);
    await merge(files, printer, { final: true });
  } finally {
    watcher.dispose();
  }
}

async function printEntries(cursors: Cursors, folders: string[]): Promise<void> {
  const { flags } = cursors.request;
  // A pipe is followed by reading it to its end.
  const following =
    flags.follow === true && (folders.length > 0 || cursors.all.some(({ input }) => !input.isPipe));
  const printer = new Printer();
  if (flags.csv) printer.write(CSV_HEADER);
  const last = flags.tail === undefined ? undefined : new LastEntries(flags.tail);
  const endless = flags.follow === true && !following;
  await mergeInto(cursors, last ?? printer, !following && !(endless && last));
  await last?.release(printer);
  if (following) await follow(cursors, folders, printer);
  else if (endless && last) await mergeInto(cursors, printer, true);
}

/** Everything that `sysdeck logs` can do in one pass and constant memory. */
export async function runStreamed(request: Request): Promise<void> {
  const { files, folders } = await expandArguments(request);
  const cursors = new Cursors(request);
  try {
    if (request.flags.count) {
      await printCount(cursors, files);
      return;
    }
    await cursors.open(files);
    await (request.flags.patterns ? printPatterns(cursors) : printEntries(cursors, folders));
  } finally {
    await cursors.close();
  }
}
