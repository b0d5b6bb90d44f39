// The merge of entries that are printed just as they are, through the WebAssembly in interleave.wat.
import { growTo, instantiate } from '../../../platform/wasm';
import { isTimed } from '../../entries/layout';
import type { Cursor } from './cursor';
import type { Write } from './output';

interface Kernel {
  memory: WebAssembly.Memory;
  interleave: (leaf: number, span: number, out: number, full: number) => number;
}

const NODE_BYTES = 16;
/** The bytes of entries that the kernel holds: in all, and of one input. */
const HELD = { all: 4 * 2 ** 20, most: 2 ** 18 + 2 ** 14, least: 2 ** 14 };
/** It holds as many entries as would fill that if they were this long. */
const SHORT_ENTRY = 64;
const OUT_BYTES = 512 * 1024;
const OVERRUN = 128;

/** Whether `interleave` would print these as `merge` does: plain files, which never keep it waiting. */
export function canInterleave(cursors: Cursor[]): boolean {
  return (
    cursors.every(({ plain, reader }) => plain && reader.inPlace && !reader.options.eachLine) &&
    cursors.some(({ reader: { layout } }) => layout && isTimed(layout))
  );
}

/** The kernel's memory: the tree, the inputs' places, each input's entries and bytes, two outputs. */
class Inputs {
  readonly kernel = instantiate('interleave') as Kernel;
  readonly span: number;
  readonly outs: [number, number];
  readonly bytes: Buffer;
  readonly #words: Int32Array;
  readonly #keys: Float64Array;
  /** For one input's bytes, and its entries. */
  readonly #room: number;
  readonly #list: number;

  constructor(count: number) {
    const leaves = 2 ** Math.ceil(Math.log2(count));
    this.span = leaves * NODE_BYTES;
    this.#room = Math.max(Math.min(HELD.all / leaves, HELD.most), HELD.least);
    this.#list = (this.#room / SHORT_ENTRY) * NODE_BYTES;
    const outBytes = OUT_BYTES + this.#room + OVERRUN;
    this.outs = [this.#listOf(leaves), this.#listOf(leaves) + outBytes];
    growTo(this.kernel.memory, this.outs[1] + outBytes);
    const { buffer } = this.kernel.memory;
    this.bytes = Buffer.from(buffer);
    this.#words = new Int32Array(buffer);
    this.#keys = new Float64Array(buffer);
    for (let input = 0; input < leaves; input++) this.hold(input, Infinity);
  }

  get winner(): number {
    return (this.#words[(NODE_BYTES + 8) / 4]! - this.span) / NODE_BYTES;
  }

  isEmpty(input: number): boolean {
    const place = this.#placeOf(input);
    return this.#words[place] === this.#words[place + 1];
  }

  /** Copies entries to the output from `out`, once the winner has taken its place. Returns their end. */
  run(input: number, out: number, full: number): number {
    return this.kernel.interleave(this.span + input * NODE_BYTES, this.span, out, full);
  }

  /** Gives an input one entry without bytes. With a key of Infinity it never wins. */
  hold(input: number, key: number): void {
    const list = this.#listOf(input);
    this.#keys[list / 8] = key;
    this.#words.fill(0, list / 4 + 2, list / 4 + 4);
    this.#setList(input, list + NODE_BYTES);
  }

  /** Gives an input what fits of a cursor's batch. Says whether that left an entry, or gave none. */
  feed(input: number, cursor: Cursor): 'all' | 'some' | 'none' {
    const { bytes, starts } = cursor.batch;
    const [words, keys, room] = [this.#words, this.#keys, this.#room];
    const list = this.#listOf(input);
    const first = starts[cursor.index]!;
    const held = list + this.#list;
    let [at, end, more] = [list, first, true];
    for (; more && at < held && starts[cursor.index + 1]! - first <= room; at += NODE_BYTES) {
      const from = starts[cursor.index]!;
      end = starts[cursor.index + 1]!;
      keys[at >> 3] = cursor.key;
      words[(at >> 2) + 2] = held + from - first;
      words[(at >> 2) + 3] = end - from;
      more = cursor.advance();
    }
    if (at === list) return 'none';
    bytes.copy(this.bytes, held, first, end);
    this.#setList(input, at);
    return more ? 'some' : 'all';
  }

  #listOf(input: number): number {
    return 3 * this.span + input * (this.#list + this.#room);
  }

  #placeOf(input: number): number {
    return (2 * this.span + input * NODE_BYTES) / 4;
  }

  #setList(input: number, end: number): void {
    this.#words.set([this.#listOf(input), end], this.#placeOf(input));
    this.run(input, 0, 0);
  }
}

/** Writes all that the cursors have. */
export async function interleave(cursors: Cursor[], write: Write): Promise<void> {
  const inputs = new Inputs(cursors.length);
  const fed = cursors.map((): ReturnType<Inputs['feed']> => 'all');
  let [start, spare] = inputs.outs;
  let [out, open, writing] = [start, cursors.length, Promise.resolve()];

  async function flush() {
    await writing;
    if (out > start) writing = write(inputs.bytes.subarray(start, out));
    [start, spare, out] = [spare, start, spare];
  }

  async function feed(input: number) {
    const cursor = cursors[input]!;
    if (fed[input] === 'none') {
      // An entry too long for the kernel has come to its turn.
      const { batch, index } = cursor;
      await flush();
      await writing;
      await write(batch.bytes.subarray(batch.starts[index], batch.starts[index + 1]));
      if (!cursor.advance()) fed[input] = 'all';
    }
    if (fed[input] === 'all' && !(await cursor.refill())) {
      open--;
      inputs.hold(input, Infinity);
    } else if ((fed[input] = inputs.feed(input, cursor)) === 'none') inputs.hold(input, cursor.key);
  }

  for (const [input, cursor] of cursors.entries()) {
    cursor.begin('end');
    await feed(input);
  }
  while (open > 0) {
    out = inputs.run(inputs.winner, out, start + OUT_BYTES);
    if (inputs.isEmpty(inputs.winner)) await feed(inputs.winner);
    if (out >= start + OUT_BYTES) await flush();
  }
  await flush();
  await writing;
}
