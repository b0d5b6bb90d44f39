// Most lines differ from an earlier one only in their stamp and in what a pattern masks. Such a
// line is known by its masked bytes, which is far quicker than decoding it and taking it apart.
import { ESC, isDigit, isLetter, LF } from './bytes';
import type { Layout } from './layout';
import { MessageReader } from './message';
import { patternOf, REACH } from './pattern';
import { readEntry } from './record-text';
import { StampReader } from './stamps';

const MAX_KNOWN = 20_000;
/** What a byte is to a pattern's variables. An entry with an `ODD` one is not masked. */
const [IN_WORD, DIGIT, ODD] = [1, 2, 4];
const KINDS = Uint8Array.from({ length: 256 }, (_, byte) => {
  if (isDigit(byte)) return IN_WORD | DIGIT;
  if (isLetter(byte) || '_.%+-'.includes(String.fromCharCode(byte))) return IN_WORD;
  return byte === ESC || byte === LF || byte === 0 ? ODD : 0;
});
/** Stand in masked bytes for a variable and for the stamp. A line that is masked has neither. */
const [VARIABLE, STAMP] = [ESC, LF];

const maskedWords = new Int32Array(REACH / 4 + 2);
const masked = new Uint8Array(maskedWords.buffer);

/** Adds a part of a line to `masked` at `length`. Returns its new length, or -1 if it has an odd byte. */
function mask(bytes: Buffer, from: number, to: number, length: number): number {
  let end = length;
  let word = end;
  let seen = 0;
  let all = 0;
  for (let at = from; at < to; at++) {
    const byte = bytes[at]!;
    const kind = KINDS[byte]!;
    // Arithmetic instead of branches: where words end cannot be predicted.
    const inWord = -(kind & IN_WORD);
    if (seen & DIGIT & ~inWord) {
      masked[word] = VARIABLE;
      end = word + 1;
    }
    masked[end++] = byte;
    seen = (seen | kind) & inWord;
    word = end ^ ((end ^ word) & inWord);
    all |= kind;
  }
  if (all & ODD) return -1;
  if (!(seen & DIGIT)) return end;
  masked[word] = VARIABLE;
  return word + 1;
}

function isMasked(words: number[], count: number): boolean {
  for (let at = 0; at < count; at++) if (words[at] !== maskedWords[at]) return false;
  return words.length === count;
}

/** Finds the patterns of one layout's entries. */
export class PatternReader {
  readonly #messages: MessageReader;
  readonly #stamps: StampReader;
  /** By the hash of their masked bytes. */
  readonly #known = new Map<number, { words: number[]; pattern: string }>();

  constructor(readonly layout: Layout) {
    this.#messages = new MessageReader(layout);
    this.#stamps = new StampReader(layout.stamps, () => 0);
  }

  /** The pattern of the entry in `start`..`end`. */
  read(bytes: Buffer, start: number, end: number): string {
    const count = this.#mask(bytes, start, end);
    if (count === 0) return this.#readPlainly(bytes, start, end);
    let hash = 0;
    for (let at = 0; at < count; at++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ maskedWords[at]!, 0x2c1b3c6d);
    const known = this.#known.get(hash >> 2);
    if (known && isMasked(known.words, count)) return known.pattern;

    const words = Array.from(maskedWords.subarray(0, count));
    const pattern = this.#readPlainly(bytes, start, end);
    if (this.#known.size < MAX_KNOWN) this.#known.set(hash >> 2, { words, pattern });
    return pattern;
  }

  #readPlainly(bytes: Buffer, start: number, end: number): string {
    return patternOf(this.#messages.read(readEntry(bytes, start, end, this.layout)));
  }

  /** Returns how many words the masked entry fills; 0 if its pattern may depend on more than that. */
  #mask(bytes: Buffer, start: number, end: number): number {
    const last = end - 1;
    if (this.layout.structure !== 'text' || end - start > REACH || bytes[last] !== LF) return 0;
    const stamp = this.#stamps.read(bytes, start, last);
    let length = mask(bytes, start, stamp ? this.#stamps.start : start, 0);
    if (length < 0) return 0;
    if (stamp) masked[length++] = STAMP;
    length = mask(bytes, stamp?.end ?? start, last, length);
    if (length < 0) return 0;
    while (length % 4 !== 0) masked[length++] = 0;
    return length / 4;
  }
}
