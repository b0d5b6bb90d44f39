// Most lines differ from an earlier one only in their stamp and in what a pattern masks. Such a
// line is known by its masked bytes, through the WebAssembly in mask.wat. That is far quicker than
// decoding it and taking it apart.
import { growTo, instantiate } from '../../platform/wasm';
import { LF } from './bytes';
import type { Layout } from './layout';
import { MessageReader } from './message';
import { patternOf, REACH } from './pattern';
import { readEntry } from './record-text';
import { StampReader } from './stamps';

interface Kernel {
  memory: WebAssembly.Memory;
  maskLine: (start: number, stamp: number, stampEnd: number, end: number, out: number) => number;
  slotOf: (from: number, to: number) => number;
}

/** The kernel's memory: a hash table, the masked lines, each after its number, and some input. */
const LINES = 2 ** 18;
const INPUT = LINES + 2 ** 23;
const INPUT_BYTES = 2 ** 16;
const OVERRUN = 64;
/** Half of the table's slots. */
const MAX_KNOWN = 2 ** 15;

/** Finds the patterns of one layout's entries. */
export class PatternReader {
  readonly #kernel = instantiate('mask') as Kernel;
  readonly #words: Int32Array;
  readonly #input: Uint8Array;
  readonly #messages: MessageReader;
  readonly #stamps: StampReader;
  readonly #patterns: string[] = [];
  /** Where the next line is masked. */
  #free = LINES + 4;
  #bytes: Buffer = Buffer.alloc(0);
  /** The part of those that the kernel has. */
  #from = 0;
  #to = 0;

  constructor(readonly layout: Layout) {
    this.#messages = new MessageReader(layout);
    this.#stamps = new StampReader(layout.stamps, () => 0);
    const { memory } = this.#kernel;
    growTo(memory, INPUT + INPUT_BYTES + OVERRUN);
    this.#words = new Int32Array(memory.buffer);
    this.#input = new Uint8Array(memory.buffer, INPUT);
  }

  /** Sets the bytes that entries are read from. */
  load(bytes: Buffer): void {
    [this.#bytes, this.#from, this.#to] = [bytes, 0, 0];
  }

  /** The pattern of the entry in `start`..`end`. */
  read(start: number, end: number): string {
    const masked = this.#mask(start, end);
    const slot = masked > 0 ? this.#kernel.slotOf(this.#free, masked) >> 2 : -1;
    const known = slot < 0 ? 0 : this.#words[slot]!;
    if (known > 0) return this.#patterns[this.#words[(known >> 2) - 1]!]!;

    const { layout } = this;
    const pattern = patternOf(this.#messages.read(readEntry(this.#bytes, start, end, layout)));
    if (slot >= 0 && this.#patterns.length < MAX_KNOWN && masked + REACH + OVERRUN < INPUT) {
      this.#words[slot] = this.#free;
      this.#words[(this.#free >> 2) - 1] = this.#patterns.push(pattern) - 1;
      // Past its sixteen NULs, and the next one's number.
      this.#free = (masked + 24) & ~3;
    }
    return pattern;
  }

  /** Returns where the masked entry ends; 0 if its pattern may depend on more than that. */
  #mask(start: number, end: number): number {
    const bytes = this.#bytes;
    const last = end - 1;
    if (this.layout.structure !== 'text' || end - start > REACH || bytes[last] !== LF) return 0;
    if (start < this.#from || end > this.#to) {
      [this.#from, this.#to] = [start, Math.min(start + INPUT_BYTES, bytes.length)];
      this.#input.set(bytes.subarray(start, this.#to));
    }
    const stamp = this.#stamps.read(bytes, start, last);
    const shift = INPUT - this.#from;
    const from = shift + (stamp ? this.#stamps.start : start);
    const to = shift + (stamp ? stamp.end : start);
    return this.#kernel.maskLine(shift + start, from, to, shift + last, this.#free);
  }
}
