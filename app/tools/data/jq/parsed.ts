// Keeps an input parsed between filters. jq.wasm exports only `main`, so that is run again and again
// in one memory. `main` reads `--slurpfile` first and its filter's file last. When it asks for that
// file, the first run is stopped and its value kept; each later run is handed that value in place of
// a null. jq copies a shared value before it changes it, so no filter can alter the input.
import { Failure } from '../../../platform/errors';
import { bytesSource, type Source, type Streams } from './files';
import { Machine } from './machine';
import type { Memory } from './memory';

const NAME = '__sysdeck_input';
const FILES = { input: '<input>', filter: '<filter>' };

/** In bytes, from jq 1.7's `jv.c` on wasm32. A value is its kind, and a pointer to a count of its users. */
const VALUE = { bytes: 16, kind: 0, pointer: 8 };
const KIND = { mask: 0xf, object: 7 };
/** In an object, its first key and value; in a string, its text. */
const FIRST = { key: 16, value: 32 };
const STRING_TEXT = 16;

/** Each of these tells how the input arrives, or must stand at the top of a filter. */
const NEEDS_OWN_RUN =
  /(?<![\w.$])(?:inputs?|input_\w+|import|include|module|halt\w*|get_prog_origin)\b|\$(?:ARGS|__)/;

/** jq reports an error and goes on with the next input. */
const REPORT_ERROR = String.raw`("jq: error (at <stdin>:0)" +
  if type == "string" then ": \(.)\n" else " (not a string): \(tojson)\n" end | stderr | empty)`;

class Parsed extends Error {}

/** Where the value of the first named argument is. `main` has the object of them on its stack. */
function firstArgument(memory: Memory, frame: { from: number; to: number }): number {
  const inside = (address: number) => address > 0 && address < memory.bytes.length - 64;
  for (let at = frame.from; at < frame.to; at += 8) {
    const object = memory.int(at + VALUE.pointer);
    if ((memory.int(at + VALUE.kind) & KIND.mask) !== KIND.object || !inside(object)) continue;
    const key = memory.int(object + FIRST.key + VALUE.pointer) + STRING_TEXT;
    const named = inside(key) && memory.bytes.toString('latin1', key, key + NAME.length) === NAME;
    if (named) return object + FIRST.value;
  }
  throw new Failure('this build of jq cannot keep its input');
}

/** Whether a filter gives the same on a kept input as on one that jq reads itself. */
export function suitsParsedInput(filter: string): boolean {
  return !NEEDS_OWN_RUN.test(filter);
}

export class ParsedInput {
  readonly #machine = new Machine();
  readonly #value = Buffer.alloc(VALUE.bytes);

  constructor(input: Source) {
    const { memory } = this.#machine;
    const open = (file: string) => {
      if (file === FILES.input) return input;
      const at = firstArgument(memory, this.#machine.frame);
      memory.bytes.copy(this.#value, 0, at, at + VALUE.bytes);
      throw new Parsed();
    };
    try {
      this.#run(['--slurpfile', NAME, FILES.input], { open, write: () => undefined });
    } catch (error) {
      if (error instanceof Parsed) return;
      throw error;
    }
    throw new Failure('jq cannot parse the input');
  }

  /** The size of jq's memory. It never shrinks, and a run that is stopped leaves its values there. */
  get bytes(): number {
    return this.#machine.memory.bytes.length;
  }

  get crashed(): boolean {
    return this.#machine.crashed;
  }

  /** Runs a filter that compiles by itself on each value, or with `slurp` on the array of them. */
  run(filter: string, slurp: boolean, options: string[], write: Streams['write']): number {
    const { memory } = this.#machine;
    const program = `$${NAME}${slurp ? '' : '[]'} | try (${filter}\n) catch ${REPORT_ERROR}`;
    const open = (file: string) => {
      if (file !== FILES.filter) return undefined;
      this.#value.copy(memory.bytes, firstArgument(memory, this.#machine.frame));
      const users = this.#value.readInt32LE(VALUE.pointer);
      memory.setInt(users, memory.int(users) + 1);
      return bytesSource(Buffer.from(program));
    };
    // A run that was stopped has left part of a line in libc's buffer. This flushes it.
    this.#machine.run(['-n', 'empty'], {
      stdin: bytesSource(new Uint8Array()),
      write: () => undefined,
    });
    return this.#run(['--argjson', NAME, 'null', ...options], { open, write });
  }

  #run(options: string[], streams: Omit<Streams, 'stdin'>): number {
    const args = [...options, '--null-input', '--from-file', FILES.filter];
    return this.#machine.run(args, { ...streams, stdin: bytesSource(new Uint8Array()) });
  }
}
