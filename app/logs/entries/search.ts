// Fast searches in one haystack a thread, by the WebAssembly in search.wat. Loading a haystack
// replaces the one before, so load and search without an `await` in between.
import { growTo, instantiate } from '../../platform/wasm';
import { isLetter, LF } from './bytes';

interface Kernel {
  memory: WebAssembly.Memory;
  findNewline: (at: number, to: number) => number;
  findNeedle: (at: number, to: number, length: number) => number;
  takeAlike: (...args: number[]) => number;
}

const MASK = 256;
/** From here to the haystack, the memory is for a kernel that builds on this one. */
export const SPARE = 2 ** 16;
export const HAYSTACK = 2 ** 20;
const OVERRUN = 64;
/** How many lines one `takeAlikeLines` can take. */
export const MAX_ALIKE = 2048;
export const MAX_NEEDLE = 256;

export const searchKernel = instantiate('search') as Kernel;
const { memory, findNewline, findNeedle, takeAlike } = searchKernel;
// A search back for the start of the first line ends here.
new Uint8Array(memory.buffer)[HAYSTACK - 1] = LF;

/** Room to read a haystack into, which saves its copy. It is valid until the next one is made. */
export function haystackRoom(length: number): Buffer {
  growTo(memory, HAYSTACK + length + OVERRUN);
  return Buffer.from(memory.buffer, HAYSTACK, length);
}

export function loadHaystack(bytes: Uint8Array): void {
  const inPlace = bytes.buffer === memory.buffer && bytes.byteOffset === HAYSTACK;
  if (!inPlace) haystackRoom(bytes.length).set(bytes);
}

/** The position of the next line feed, or `to`. */
export function nextNewline(from: number, to: number): number {
  return findNewline(HAYSTACK + from, HAYSTACK + to) - HAYSTACK;
}

/** Sets the ASCII text to look for, and returns the function that gives its position, or `to`. */
export function loadNeedle(
  text: string,
  ignoreCase: boolean,
): (from: number, to: number) => number {
  const room = new Uint8Array(memory.buffer);
  Buffer.from(text).forEach((byte, at) => {
    const mask = ignoreCase && isLetter(byte) ? 32 : 0;
    room[at] = byte | mask;
    room[MASK + at] = mask;
  });
  return (from, to) => findNeedle(HAYSTACK + from, HAYSTACK + to, text.length) - HAYSTACK;
}

/** The kernel's memory for `takeAlike`, as search.wat lays it out. */
function viewMemory() {
  const { buffer } = memory;
  return {
    models: new Uint8Array(buffer, 512, 1536),
    levels: new Uint8Array(buffer, 2048, MAX_ALIKE),
    starts: new Uint32Array(buffer, 4096, MAX_ALIKE + 1),
    shifts: new Uint8Array(buffer, 12_544, MAX_ALIKE),
    times: new Float64Array(buffer, 16_384, MAX_ALIKE),
    lines: new Uint32Array(buffer, 32_768, MAX_ALIKE),
  };
}

let views = viewMemory();

export function alikeMemory(): typeof views {
  // Growing the memory empties the views of the old one.
  return views.levels.length > 0 ? views : (views = viewMemory());
}

/** Where in a line the parts of a stamp are, for `takeAlikeLines`. */
export interface StampShape {
  /** The clock's reading with every digit that may vary at zero. */
  base: number;
  /** What each of the minutes before the seconds adds: nothing, unless they may vary. */
  minute: number;
  secondsAt: number;
  /** How many digits of the fraction count: six at most. */
  digits: number;
  end: number;
}

/** The microseconds that the last of so many digits is worth. */
const FRACTION_UNITS = [1e6, 1e5, 1e4, 1e3, 100, 10, 1];

/** Takes lines that start before `to` while they fit the models, numbering them from `line`. */
export function takeAlikeLines(
  from: number,
  to: number,
  length: number,
  line: number,
  shape: StampShape,
  levelModels: number,
): number {
  const { base, minute, secondsAt, digits, end } = shape;
  const unit = FRACTION_UNITS[digits]!;
  return takeAlike(
    HAYSTACK + from,
    HAYSTACK + to,
    HAYSTACK + length,
    HAYSTACK,
    line,
    base,
    minute,
    secondsAt,
    digits,
    unit,
    end,
    levelModels,
  );
}
