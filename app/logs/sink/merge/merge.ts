import { isTimed } from '../../entries/layout';
import type { Until } from '../../unwrap/part-text';
import { Tournament } from './tournament';
import type { Cursor } from './cursor';

/** Takes the merged entries. */
export interface Sink {
  /** Takes the cursor's current entry. True asks for a `flush` before the next. */
  take(cursor: Cursor): boolean;
  flush(): Promise<void>;
}

export interface MergeOptions {
  until: Until;
  /** Orders by this field as text instead of by time. Where no source has times, it is the first. */
  field?: number;
  /** Flushes before every read, not only before one that may wait. */
  eager?: boolean;
}

/** Gives the sink all that the cursors have now, in order. Memory does not grow with the input. */
export async function merge(cursors: Cursor[], sink: Sink, options: MergeOptions): Promise<void> {
  const refill = (cursor: Cursor) =>
    cursor.refill(async () => {
      if (options.eager || cursor.reader.waits) await sink.flush();
    });
  const started: number[] = [];
  for (const [at, cursor] of cursors.entries()) {
    cursor.begin(options.until);
    if (await refill(cursor)) started.push(at);
  }

  const timed = cursors.some(({ reader: { layout } }) => layout && isTimed(layout));
  const field = options.field ?? (timed ? undefined : 1);
  const fields = cursors.map(() => '');
  const byField = (a: number, b: number) =>
    fields[a]! < fields[b]! ? -1 : Number(fields[a] !== fields[b]);
  const tournament = new Tournament(cursors.length, field === undefined ? undefined : byField);
  const { keys } = tournament;

  function rekey(at: number) {
    keys[at] = field === undefined ? cursors[at]!.key : 0;
    if (field !== undefined) fields[at] = cursors[at]!.field(field);
  }

  /** The hot loop, apart from all waiting: runs until the sink is full or the top cursor is dry. */
  function run(): 'full' | 'dry' | 'both' {
    for (;;) {
      const at = tournament.top;
      const cursor = cursors[at]!;
      const full = sink.take(cursor);
      if (!cursor.advance()) return full ? 'both' : 'dry';
      rekey(at);
      tournament.settle();
      if (full) return 'full';
    }
  }

  for (const at of started) {
    rekey(at);
    tournament.add(at);
  }
  while (tournament.size > 0) {
    const stop = run();
    if (stop !== 'dry') await sink.flush();
    if (stop === 'full') continue;
    if (await refill(cursors[tournament.top]!)) {
      rekey(tournament.top);
      tournament.settle();
    } else {
      tournament.removeTop();
    }
  }
  await sink.flush();
}
