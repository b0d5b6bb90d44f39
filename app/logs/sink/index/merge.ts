// Merges the tracks' entries by time, through the WebAssembly in merge.wat.
import { growTo, instantiate } from '../../../platform/wasm';
import { BLOCK_SIZE, type Block } from './blocks/block';

interface Kernel {
  memory: WebAssembly.Memory;
  merge: (leaf: number, span: number, out: number, full: number) => number;
}

/** A track's blocks, and its next entry. */
export interface Cursor {
  blocks: Block[];
  block: number;
  index: number;
}

const NODE_BYTES = 16;
/** How many times the kernel holds in all, which should fit the processor's cache, and an input at least. */
const HELD = { all: 16_384, least: 64 };
const BATCH_IDS = 16_384;
/** What an input holds after its last entry, so that it never wins. */
const ENDED = { base: 0, offsets: Float64Array.of(Infinity), id: 0 };

/** One merge at a time. Of equal times, the earlier cursor's is first; each keeps its own order. */
export class Merger {
  readonly #kernel = instantiate('merge') as Kernel;

  /** The ids of the next `count` entries, in batches that are each valid until the next. */
  *batches(cursors: Cursor[], count: number): Generator<Uint32Array> {
    const { memory, merge } = this.#kernel;
    const inputs = 2 ** Math.ceil(Math.log2(Math.max(cursors.length, 1)));
    const room = Math.max(HELD.all / inputs, HELD.least);
    // In bytes: inner nodes, leaves, inputs and bases take a span each; then offsets, then ids.
    const span = inputs * NODE_BYTES;
    const out = 4 * span + inputs * room * 8;
    growTo(memory, out + BATCH_IDS * 4);
    const words = new Uint32Array(memory.buffer);
    const floats = new Float64Array(memory.buffer);

    function feed(leaf: number): void {
      const input = (leaf - span) / NODE_BYTES;
      const { base, offsets, id } = take(cursors[input], room);
      const at = 4 * span + input * room * 8;
      floats.set(offsets, at / 8);
      words.set([at, at + offsets.length * 8, id], (leaf + span) / 4);
      floats[(leaf + 2 * span) / 8] = base;
    }

    // From left to right, so that each node is last played when all below it are in place.
    for (let leaf = span; leaf < 2 * span; leaf += NODE_BYTES) {
      feed(leaf);
      merge(leaf, span, out, out);
    }
    for (let left = count; left > 0; left -= BATCH_IDS) {
      const full = out + Math.min(left, BATCH_IDS) * 4;
      for (let at = out; at < full;) {
        const winner = words[(NODE_BYTES + 8) / 4]!;
        const input = (winner + span) / 4;
        if (words[input] === words[input + 1]) feed(winner);
        at = merge(winner, span, at, full);
      }
      yield words.subarray(out / 4, full / 4);
    }
  }
}

/** Moves a cursor past some entries of one block. Gives their times, and the id of the first. */
function take(cursor: Cursor | undefined, most: number) {
  const block = cursor?.blocks[cursor.block];
  if (!block) return ENDED;
  const { index } = cursor;
  const { base, offsets } = block.keys;
  cursor.index += most;
  if (cursor.index >= block.count) [cursor.block, cursor.index] = [cursor.block + 1, 0];
  return {
    base,
    offsets: offsets.subarray(index, index + most),
    id: block.id * BLOCK_SIZE + index,
  };
}
