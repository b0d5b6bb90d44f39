import { setImmediate as yieldTurn } from 'node:timers/promises';
import { Failure } from '../../../platform/errors';
import { BLOCK_BITS, IN_BLOCK, MAX_BLOCKS, type Block } from './blocks/block';
import { Merger } from './merge';
import { firstWhere, NumberList } from './number-list';
import { timeAt } from './blocks/times';
import type { Track } from './track';

/** How many entries are handled before other calls get a turn. */
export const SLICE = 100_000;
/** A guess from a file's first lines may be far too high. */
const MOST_EXPECTED = 2 ** 26;

/** Every entry of every track in one order, as ids. */
export class Timeline {
  readonly order = new NumberList();
  /** By their ids. */
  readonly blocks: (Block | undefined)[] = [];
  tracks: Track[] = [];
  #sorted = false;
  readonly #merger = new Merger();
  readonly #freeIds: number[] = [];

  blockOf(id: number): Block | undefined {
    const block = this.blocks[id >>> BLOCK_BITS];
    return block && (id & IN_BLOCK) < block.count ? block : undefined;
  }

  timeOf(id: number): number {
    return timeAt(this.blocks[id >>> BLOCK_BITS]!.times, id & IN_BLOCK);
  }

  /** How many entries come before a time. */
  positionOf(time: number): number {
    const { items, length } = this.order;
    if (this.#sorted) return firstWhere(length, (at) => this.timeOf(items[at]!) >= time);
    return Math.min(
      this.tracks.reduce((sum, track) => sum + track.seek(time).position, 0),
      length,
    );
  }

  /**
   * Merges anew from the earliest change on, and returns that position, or Infinity for none.
   * @param sorted Orders strictly by time, instead of keeping each file's own order.
   */
  async update(tracks: Track[], sorted: boolean): Promise<number> {
    const kept = tracks.filter((track) => this.tracks.includes(track));
    const reshuffled =
      sorted !== this.#sorted || this.tracks.some((track, at) => track !== kept[at]);
    let from = tracks.reduce((lowest, { changedFrom }) => Math.min(lowest, changedFrom), Infinity);
    if (reshuffled || (sorted && from < Infinity)) from = -Infinity;
    this.tracks = tracks;
    this.#sorted = sorted;
    if (from === Infinity) return Infinity;

    for (const track of tracks) track.changedFrom = Infinity;
    this.#number();
    const position = await this.#mergeFrom(from);
    if (sorted) this.#placeLateEntries();
    return position;
  }

  #number(): void {
    const current = new Set(this.tracks.flatMap((track) => track.blocks));
    for (const block of current) {
      if (block.id >= 0) continue;
      // Old ids are used again as late as possible, because a panel may still hold one.
      const id = this.blocks.length < MAX_BLOCKS ? this.blocks.length : this.#freeIds.pop();
      if (id === undefined) throw new Failure('these logs are too large to open together');
      this.blocks[(block.id = id)] = block;
    }
    for (const [id, block] of this.blocks.entries()) {
      if (!block || current.has(block)) continue;
      this.blocks[id] = undefined;
      this.#freeIds.push(id);
    }
  }

  async #mergeFrom(key: number): Promise<number> {
    const { tracks, order } = this;
    const cursors = tracks.map((track) => ({ blocks: track.blocks, ...track.seek(key) }));
    const start = cursors.reduce((sum, { position }) => sum + position, 0);
    const total = tracks.reduce((sum, { count }) => sum + count, 0);
    order.length = start;
    // Each move to a larger list touches all of its memory anew.
    const expected = tracks.reduce((sum, track) => sum + track.expectedCount, 0);
    order.reserve(total, Math.min(expected, MOST_EXPECTED));
    let yieldedAt = start;
    for (const ids of this.#merger.batches(cursors, total - start)) {
      order.items.set(ids, order.length);
      order.length += ids.length;
      if (order.length - yieldedAt < SLICE) continue;
      yieldedAt = order.length;
      await yieldTurn();
    }
    if (expected === total) order.trim();
    return start;
  }

  /** Logs are nearly in order, so only the late entries are sorted, and then merged back in. */
  #placeLateEntries(): void {
    const { items, length } = this.order;
    const late: number[] = [];
    let [latest, punctual] = [-Infinity, 0];
    for (const id of items.subarray(0, length)) {
      if (this.timeOf(id) < latest) late.push(id);
      else [latest, items[punctual++]] = [this.timeOf(id), id];
    }
    const ranks = new Map(
      this.tracks.flatMap(({ blocks }) => blocks).map(({ id }, rank) => [id, rank]),
    );
    const compare = (a: number, b: number) =>
      this.timeOf(a) - this.timeOf(b) ||
      ranks.get(a >>> BLOCK_BITS)! - ranks.get(b >>> BLOCK_BITS)! ||
      a - b;
    late.sort(compare);
    for (let at = length - 1; late.length > 0; at--) {
      const takeLate = punctual === 0 || compare(late.at(-1)!, items[punctual - 1]!) > 0;
      items[at] = takeLate ? late.pop()! : items[--punctual]!;
    }
  }
}
