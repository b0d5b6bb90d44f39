import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Anchor, Target } from '../../../contract/logs';
import type { Bookmark } from '../../../contract/logs-workspace';
import { stripAnsi } from '../../../platform/text/ansi';
import { parseQuery } from '../../../logs/filter/parse';
import type { Term } from '../../../logs/filter/terms';
import { DAY } from '../../../logs/entries/time/calendar';
import type { Job } from '../../../platform/service';
import { BLOCK_BITS, BLOCK_SIZE, IN_BLOCK, SHOWN } from '../../../logs/sink/index/blocks/block';
import { Filter } from '../../../logs/sink/index/filter';
import { firstWhere } from '../../../logs/sink/index/number-list';
import { SLICE } from '../../../logs/sink/index/timeline';
import { timeAt } from '../../../logs/sink/index/blocks/times';
import type { View } from '../../../logs/sink/index/view';
import { parseMoment } from '../moment';
import type { Session } from '../../../logs/sink/index/session';
import { forEachBlock } from './summaries';

export type Found = { id: number; wrapped?: boolean } | null;

/** The row that an anchor stands for, or the nearest. It is -1 in an empty view. */
export function rowAt(view: View, anchor: Anchor): number {
  const last = view.length - 1;
  if (anchor.kind === 'end') return last;
  return Math.min(
    anchor.kind === 'row' ? anchor.index : (view.rowOf(anchor.id) ?? anchor.near ?? 0),
    last,
  );
}

function atTime(view: View, time: number): Found {
  const row = Math.min(view.rowFrom(view.timeline.positionOf(time)), view.length - 1);
  return row < 0 ? null : { id: view.idAt(row) };
}

/** The entry on the bookmark's line. After a rotation, the part nearest in time has it, if any. */
function atBookmark(view: View, { source, line, time }: Bookmark): Found {
  const tracks = view.timeline.tracks.filter(({ sourceKey }) => sourceKey === source);
  const candidates = tracks.flatMap(({ blocks }) => {
    const block = blocks[firstWhere(blocks.length, (at) => blocks[at]!.lineOf(0) > line) - 1];
    if (!block) return [];
    const index = firstWhere(block.count, (at) => block.lineOf(at) >= line);
    if (index === block.count || block.lineOf(index) !== line) return [];
    return [
      {
        id: block.id * BLOCK_SIZE + index,
        off: time === null ? 0 : Math.abs(timeAt(block.times, index) - time),
      },
    ];
  });
  // A change of the source's zone moves its times by up to a day.
  const [nearest] = candidates.filter(({ off }) => off <= DAY).sort((a, b) => a.off - b.off);
  return nearest ? { id: nearest.id } : time === null ? null : atTime(view, time);
}

/** Finds places in a session. It remembers what the last search read, so Next is immediate. */
export class Navigator {
  #search: Filter | undefined;

  constructor(readonly session: Session) {}

  async locate(target: Target, job: Job): Promise<Found> {
    const { session } = this;
    if (target.kind === 'text' || target.kind === 'bookmark') await session.settled(job.signal);
    switch (target.kind) {
      case 'time':
        return session.reading((view) => atTime(view, target.time));
      case 'typed':
        return session.reading((view) =>
          atTime(view, parseMoment(target.text, target.zone, target.near)),
        );
      case 'bookmark':
        return session.reading((view) => atBookmark(view, target.bookmark));
      case 'text': {
        const text = stripAnsi(target.text).replace(/…$/, '');
        const terms: Term[] = [
          { kind: 'text', text, negated: false },
          { kind: 'source', names: [target.path], negated: false },
        ];
        return this.#find(terms, { from: { kind: 'end' }, backwards: true, inclusive: true }, job);
      }
      case 'match':
        return this.#find(parseQuery(target.query), target, job);
    }
  }

  /** The first shown entry of a pattern. */
  firstOf(template: string, job: Job): Promise<Found> {
    const from = { kind: 'row', index: 0 } as const;
    const terms: Term[] = [{ kind: 'pattern', template, negated: false }];
    return this.#find(terms, { from, backwards: false, inclusive: true }, job);
  }

  /** How many shown entries pass a query, and which of them the entry `id` is. */
  async count(query: string, id: number | undefined, job: Job) {
    const { session } = this;
    const search = this.#searchFor(parseQuery(query));
    await forEachBlock(session, SHOWN, job, async (block) => {
      if (search.needsText(block)) await search.readText([block], job.signal);
    });
    const found: { count: number; position?: number } = { count: 0 };
    function countFrom(first: number, view: View): void {
      const { blocks } = view.timeline;
      const verdicts = new Array<Uint8Array | undefined>(blocks.length).fill(undefined);
      for (let row = first, end = Math.min(first + SLICE, view.length); row < end; row++) {
        const one = view.idAt(row);
        const own = (verdicts[one >>> BLOCK_BITS] ??= search.verdictsOf(
          blocks[one >>> BLOCK_BITS]!,
        ));
        if (!(own[one & IN_BLOCK]! & SHOWN)) continue;
        found.count++;
        if (one === id) found.position = found.count;
      }
    }
    for (let row = 0; row < session.view.length; row += SLICE) {
      await session.reading((view) => countFrom(row, view));
      await yieldTurn(undefined, { signal: job.signal });
    }
    return found;
  }

  #searchFor(terms: Term[]): Filter {
    const { workers, view } = this.session;
    const criteria = { terms, span: null, hidden: [], extracts: view.filter.criteria.extracts };
    return (this.#search = new Filter(criteria, workers, this.#search));
  }

  async #find(
    terms: Term[],
    how: Omit<Target & { kind: 'match' }, 'kind' | 'query'>,
    job: Job,
  ): Promise<Found> {
    const { session } = this;
    const search = this.#searchFor(terms);
    const step = how.backwards ? -1 : 1;
    const origin = await session.reading((view) => rowAt(view, how.from));
    let passed = how.inclusive ? 0 : 1;

    /** Walks on until a match, the end of a slice, or a block whose text must be read first. */
    function walk(view: View) {
      const { length, timeline } = view;
      const verdicts = new Array<Uint8Array | undefined>(timeline.blocks.length).fill(undefined);
      for (const end = Math.min(passed + SLICE, length + 1); passed < end && length > 0; passed++) {
        const row = origin + passed * step;
        const id = view.idAt((row + 2 * length) % length);
        const block = timeline.blocks[id >>> BLOCK_BITS]!;
        if (!verdicts[block.id] && search.needsText(block)) return { block };
        if ((verdicts[block.id] ??= search.verdictsOf(block))[id & IN_BLOCK]! & SHOWN) {
          return { found: { id, wrapped: row < 0 || row >= length } };
        }
      }
      return passed > length || length === 0 ? { found: null } : {};
    }

    for (;;) {
      job.signal.throwIfAborted();
      const { found, block } = await session.reading(walk);
      if (found !== undefined) return found;
      job.progress({ done: passed, total: session.view.length });
      await (block ? search.readText([block], job.signal) : yieldTurn());
    }
  }
}
