import type { Batch } from '../../../logs/entries/entry-reader';
import type { Layout } from '../../../logs/entries/layout';
import { PatternReader } from '../../../logs/entries/pattern-reader';
import { cached } from '../../../logs/sink/cached';
import { forEachEntry } from '../../../logs/sink/merge/cursor';
import { Tallies, toPatterns } from '../../../logs/sink/patterns';
import { print } from '../../../platform/terminal/output';
import type { OpenLogs } from './open-logs';
import { formatPatterns } from './reports';

export async function printPatterns({ cursors, tables, request }: OpenLogs): Promise<void> {
  const tallies = new Tallies();
  const readerFor = cached((layout: Layout) => new PatternReader(layout));
  let loaded: { batch: Batch; patterns: PatternReader } | undefined;
  await forEachEntry(cursors, ({ batch, index }) => {
    if (loaded?.batch !== batch) {
      loaded = { batch, patterns: readerFor(batch.layout) };
      loaded.patterns.load(batch.bytes);
    }
    const template = loaded.patterns.read(batch.starts[index]!, batch.starts[index + 1]!);
    tallies.addEntry(template, batch.times[index]!, batch.levels[index]!, true);
  });
  for (const source of tables) {
    const { askTable } = await import('./tables');
    const { tallyPatterns } = await import('../../../logs/sink/table/totals');
    await askTable(source, request, (asked) =>
      tallyPatterns(asked.table, asked.condition, tallies, asked),
    );
  }
  await print(formatPatterns(toPatterns(tallies.all), request.flags.json === true));
}
