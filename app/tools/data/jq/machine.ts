// Runs jq-web's jq.wasm, which is jq 1.7's own `main`, as a process would run. jq-web's JavaScript
// is left out: it loses stdout on a non-zero exit, drops NUL bytes, has neither files nor
// environment, and its 64 KiB stack overflows on JSON that is 200 levels deep.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Failure } from '../../../platform/errors';
import { clockCalls } from './clock';
import { openFiles, type Streams } from './files';
import { Memory, sizeOfTexts } from './memory';

/** More than jq can use before V8's own stack runs out, which is an error that can be caught. */
const STACK_BYTES = 32 * 2 ** 20;
/** More than the variables of `main` take. */
const FRAME_BYTES = 16_384;

interface Exports {
  memory: WebAssembly.Memory;
  __wasm_call_ctors(): void;
  __main_argc_argv(count: number, table: number): number;
  _emscripten_stack_restore(top: number): void;
}

class Exit extends Error {
  constructor(readonly status: number) {
    super();
  }
}

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const file = createRequire(path.join(DIST_DIR, 'index.cjs')).resolve('jq-web/jq.wasm');
  return new WebAssembly.Module(fs.readFileSync(file));
}

function exit(status: number): never {
  throw new Exit(status);
}

/** One jq and its memory. */
export class Machine {
  readonly memory = new Memory();
  /** The top of the stack, where `main` has its variables. */
  readonly frame: { from: number; to: number };
  /** After a crash, nothing in the memory can be trusted. */
  crashed = false;
  readonly #jq: Exports;
  readonly #files = openFiles(this.memory);
  #spare = 0;

  /** @param argumentBytes The room for the arguments of a run. */
  constructor(private readonly argumentBytes = 2 ** 20) {
    const { memory } = this;
    const environment = Object.entries(process.env).map(
      ([name, value]) => `${name}=${value ?? ''}`,
    );
    const calls = {
      ...this.#files.calls,
      ...clockCalls(memory),
      exit,
      proc_exit: exit,
      _abort_js: () => this.#crash('it aborted'),
      __call_sighandler: () => this.#crash('it aborted'),
      __assert_fail: (condition: number) => this.#crash(`it expected ${memory.text(condition)}`),
      _emscripten_runtime_keepalive_clear: () => undefined,
      emscripten_resize_heap: (size: number) =>
        memory.growTo(size >>> 0) || this.#crash('it needs more than its 2 GiB of memory'),
      // `malloc` is not exported, but libc allocates what the environment is said to need. Asking
      // for more gives room for the arguments and a larger stack.
      environ_sizes_get(count: number, size: number) {
        memory.setInt(count, environment.length);
        memory.setInt(size, sizeOfTexts(environment) + argumentBytes + STACK_BYTES);
        return 0;
      },
      environ_get: (table: number, address: number) => {
        this.#spare = (memory.setTexts(table, address, environment) + 3) & ~3;
        return 0;
      },
    };
    const imports = { env: calls, wasi_snapshot_preview1: calls };
    this.#jq = new WebAssembly.Instance((compiled ??= compile()), imports)
      .exports as unknown as Exports;
    memory.attach(this.#jq.memory);
    this.#jq.__wasm_call_ctors();
    const top = (this.#spare + argumentBytes + STACK_BYTES - 16) & ~15;
    this.frame = { from: top - FRAME_BYTES, to: top };
  }

  /** Runs jq's `main` to its end, blocking the thread, and returns its exit status. */
  run(args: string[], streams: Streams): number {
    if (roomFor(args) > this.argumentBytes) throw new Failure('the arguments are too long');
    const argv = ['jq', ...args];
    const table = this.#spare;
    this.memory.setTexts(table, table + argv.length * 4 + 4, argv);
    this.memory.setInt(table + argv.length * 4, 0);
    this.memory.bytes.fill(0, this.frame.from, this.frame.to);
    this.#files.connect(streams);
    this.#jq._emscripten_stack_restore(this.frame.to);
    try {
      return this.#jq.__main_argc_argv(argv.length, table);
    } catch (error) {
      if (error instanceof Exit) return error.status;
      if (error instanceof RangeError) this.#crash('a value is nested too deeply');
      if (error instanceof WebAssembly.RuntimeError) this.#crash(error.message);
      throw error;
    } finally {
      this.#files.close();
    }
  }

  #crash(reason: string): never {
    this.crashed = true;
    throw new Failure(`jq stopped: ${reason}`, 5);
  }
}

/** For the texts, and a pointer to each. */
function roomFor(args: string[]): number {
  return sizeOfTexts(['jq', ...args]) + (args.length + 2) * 4;
}

/** Runs jq as a process would run: once, in a memory of its own. */
export function runJq(args: string[], streams: Streams): number {
  return new Machine(roomFor(args)).run(args, streams);
}
