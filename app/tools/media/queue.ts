import type { Run } from '../../contract/media';
import { Failure } from '../../platform/errors';
import { limitTo } from './limit';
import { countBy, shortList } from './listing';
import type { PlanRun } from './run';

export interface Entry {
  id: number;
  run: PlanRun;
  state: Run['state'];
  stop: AbortController;
}

interface Listeners {
  onChange: () => void;
  onEnd: (run: Run) => void;
}

function describe({ id, run, state }: Entry): Run {
  const { rows, batch, share, removal } = run;
  const none = { waiting: 0, running: 0, done: 0, failed: 0, cancelled: 0 };
  return {
    id,
    title: batch.title,
    state,
    share,
    leftMs: state === 'running' ? run.leftMs : undefined,
    counts: countBy(rows, (row) => row.state, none),
    rows: shortList(rows, (row) => row.state === 'running' || row.note !== undefined),
    batch: batch.outcome.batch,
    note: removal?.note,
  };
}

const isOpen = ({ state }: Entry) => state === 'waiting' || state === 'running';

/** Runs plans one after another. */
export function createQueue({ onChange, onEnd }: Listeners) {
  const inTurn = limitTo(1);
  let entries: Entry[] = [];
  let nextId = 1;

  async function work(entry: Entry) {
    if (entry.state !== 'waiting') return;
    entry.state = 'running';
    await entry.run.run({ signal: entry.stop.signal, onProgress: onChange });
    entry.state = 'ended';
    onChange();
    if (!entry.stop.signal.aborted) onEnd(describe(entry));
  }

  function get(id: number): Entry {
    const entry = entries.find((other) => other.id === id);
    if (!entry) throw new Failure('that work is no longer in the queue');
    return entry;
  }

  return {
    get,
    list: () => entries.map(describe),
    /** The paths that work in the queue has yet to write. */
    outputs: () =>
      entries.filter(isOpen).flatMap(({ run }) => run.rows.flatMap(({ outputs }) => outputs)),
    add(run: PlanRun): void {
      const entry: Entry = { id: nextId++, run, state: 'waiting', stop: new AbortController() };
      entries.push(entry);
      void inTurn(() => work(entry));
      onChange();
    },
    async cancel(id: number): Promise<void> {
      const entry = get(id);
      entry.stop.abort();
      // One that has not begun ends at once, without waiting for its turn.
      await work(entry);
    },
    clear: () => {
      entries = entries.filter(isOpen);
      onChange();
    },
    async dispose(): Promise<void> {
      for (const { stop } of entries) stop.abort();
      await inTurn(() => Promise.resolve());
    },
  };
}
