// Finds the lines that a text or a regex matches without decoding them, by the WebAssembly in
// lines.wat. Where a literal that every match needs is rare, only the lines with it are read.
import { instantiate } from '../../../platform/wasm';
import { ESC, LF } from '../../entries/bytes';
import { HAYSTACK, loadNeedle, nextNewline, searchKernel, SPARE } from '../../entries/search';
import { isSettledByPrefilter, prefiltersOf, type Prefilter } from '../literals';
import type { Term } from '../terms';
import { automatonOf, MATCHES, PARTLY, UNSURE, type Automaton, type Verdict } from './automaton';
import { regexTree, textTree } from './regex-tree';

type Kernel = Record<'runAll' | 'runAtNeedle', (...args: number[]) => void>;
/** `end` is the position of the line's line feed. */
export type LineVisitor = (start: number, end: number, verdict: Verdict) => void;

const LANES = 4;
/** A lane ends with the line that passes this length, so its list has a bound. */
const LANE_BYTES = 8192;
/** The kernel's memory: a row for each state, one for each verdict, and a list for each lane. */
const ROW_BYTES = 1024;
const VERDICTS = 2 ** 19;
const LISTS = VERDICTS + 4 * ROW_BYTES;
const LIST_BYTES = 12 * (LANE_BYTES + 4);

/** The literals are counted in this much text, and again after so much more. */
const SAMPLE_BYTES = 32_768;
const RESAMPLE_BYTES = 2 ** 22;
/** With a hit in every so many bytes, it is quicker to read all lines than to pick. */
const DENSE_BYTES = 600;

let kernel: Kernel | undefined;
/** Whose rows are in the kernel's memory. */
let loaded: Automaton | undefined;
/** By their terms. Each source has a matcher of its own, and an automaton takes milliseconds to make. */
const made = new Map<string, LineSearch | undefined>();
const MAX_MADE = 32;

const addressOf = (step: number) =>
  step < 0 ? VERDICTS - step * ROW_BYTES : SPARE + step * ROW_BYTES;

function rowsOf({ classes, states }: Automaton): Uint32Array {
  const rows = new Uint32Array(states.length * 256);
  for (const [state, steps] of states.entries()) {
    const addresses = steps.map(addressOf);
    for (let byte = 0; byte < 128; byte++) rows[state * 256 + byte] = addresses[classes[byte]!]!;
    rows.fill(addresses[classes[128]!]!, state * 256 + 128, state * 256 + 256);
  }
  return rows;
}

function countHits({ anyOf: [text = ''], ignoreCase }: Prefilter, from: number, to: number) {
  const find = loadNeedle(text, ignoreCase);
  let hits = 0;
  for (let at = find(from, to); at < to && hits * DENSE_BYTES < to - from; at = find(at + 1, to))
    hits++;
  return hits;
}

export class LineSearch {
  readonly #rows: Uint32Array;
  readonly #literals: Prefilter[];
  /** Whether a line with the literal is a match. */
  readonly #settled: boolean;
  #rare: Prefilter | undefined;
  #untilSample = 0;

  /** Nothing, for a term that only JavaScript can match. Whether it is negated does not count. */
  static for(term: Term): LineSearch | undefined {
    const key = JSON.stringify(term);
    if (made.size >= MAX_MADE && !made.has(key)) made.clear();
    if (!made.has(key)) {
      const tree =
        term.kind === 'regex'
          ? regexTree(term.source, term.flags)
          : term.kind === 'text' && textTree(term.text);
      const automaton = tree && automatonOf(tree);
      made.set(key, automaton ? new LineSearch(term, automaton) : undefined);
    }
    return made.get(key);
  }

  private constructor(
    term: Term,
    private readonly automaton: Automaton,
  ) {
    this.#rows = rowsOf(automaton);
    this.#literals = prefiltersOf(term).filter(({ anyOf }) => anyOf.length === 1);
    this.#settled = isSettledByPrefilter(term);
  }

  /**
   * Visits in order the lines in `from`..`to` of the loaded haystack that have a verdict. A line
   * must start at `from`, and the visitor must not load another haystack or needle.
   */
  forEach(bytes: Buffer, from: number, to: number, visit: LineVisitor): void {
    if (from >= to) return;
    const whole = Math.max(bytes.lastIndexOf(LF, to - 1) + 1, from);
    const words = new Int32Array(searchKernel.memory.buffer, 0, HAYSTACK / 4);
    const { runAll, runAtNeedle } = this.#load(words);
    // A colour code may stand in the middle of a literal.
    const literal = bytes.includes(ESC) ? undefined : this.#literalFor(from, whole);
    const needle = literal?.anyOf[0] ?? '';
    if (literal) loadNeedle(needle, literal.ignoreCase);
    const first = addressOf(this.#settled ? -MATCHES : 0);
    const otherwise = this.automaton.crossesLines ? addressOf(-PARTLY) : 0;
    const laneEnd = (at: number) => Math.min(nextNewline(at + LANE_BYTES, whole) + 1, whole);

    for (let a = from, end; a < whole; a = end) {
      for (let list = LISTS; list < LISTS + LANES * LIST_BYTES; list += LIST_BYTES)
        words[list / 4] = list + 4;
      const b = laneEnd(a);
      const c = laneEnd(b);
      const d = laneEnd(c);
      end = laneEnd(d);
      if (literal) {
        // The one list may run on over the others, so it is the only one that is read.
        runAtNeedle(HAYSTACK + a, HAYSTACK + end, needle.length, first, otherwise, LISTS);
      } else {
        const steps = Math.min(b - a, c - b, d - c, end - d);
        const at = HAYSTACK;
        runAll(at + a, at + b, at + c, at + d, at + end, steps, SPARE, LISTS, LIST_BYTES);
      }
      for (let lane = 0; lane < (literal ? 1 : LANES); lane++)
        visitList(words, LISTS + lane * LIST_BYTES, visit);
    }
    if (whole < to) visit(whole, to, UNSURE);
  }

  #load(words: Int32Array): Kernel {
    if (loaded !== this.automaton) {
      loaded = this.automaton;
      words.set(this.#rows, SPARE / 4);
      for (const verdict of [MATCHES, UNSURE, PARTLY])
        words.set(this.#rows.subarray(0, 256), addressOf(-verdict) / 4);
    }
    return (kernel ??= instantiate('lines', { search: searchKernel }) as Kernel);
  }

  #literalFor(from: number, to: number): Prefilter | undefined {
    if (this.#settled) return this.#literals[0];
    if (this.#untilSample <= 0) {
      const end = Math.min(from + SAMPLE_BYTES, to);
      const hits = this.#literals.map((literal) => countHits(literal, from, end));
      const fewest = Math.min(...hits);
      const rare = fewest * DENSE_BYTES < end - from;
      this.#rare = rare ? this.#literals[hits.indexOf(fewest)] : undefined;
      this.#untilSample = Math.min(RESAMPLE_BYTES, (end - from) * 128);
    }
    this.#untilSample -= to - from;
    return this.#rare;
  }
}

function visitList(words: Int32Array, list: number, visit: LineVisitor): void {
  for (let at = list / 4 + 1, end = words[list / 4]! / 4; at < end; at += 3) {
    const verdict = ((words[at + 2]! - VERDICTS) / ROW_BYTES) as Verdict;
    visit(words[at]! - HAYSTACK, words[at + 1]! - HAYSTACK, verdict);
  }
}
