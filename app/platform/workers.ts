import os from 'node:os';
import path from 'node:path';
import { parentPort, Worker, type MessagePort, type ResourceLimits } from 'node:worker_threads';
import type { Progress } from '../contract/define';
import { describeError, errorCode, Failure } from './errors';

export interface TaskContext {
  progress: (progress: Progress) => void;
  /** Moves these buffers with the result instead of copying them. */
  transfer: (...buffers: ArrayBuffer[]) => void;
}

type Tasks = Record<string, (input: never, context: TaskContext) => unknown>;

type Reply =
  | { kind: 'result'; output: unknown }
  | { kind: 'failure'; message: string; exitCode: number }
  | { kind: 'progress'; progress: Progress };

export interface RunOptions {
  signal?: AbortSignal;
  progress?: (progress: Progress) => void;
  /** Stops a task that runs longer, and fails with `message`. Waiting for a thread is not counted. */
  limit?: { ms: number; message: string };
  transfer?: (ArrayBuffer | MessagePort)[];
}

/** Answers a pool from inside a `NAME.worker.ts`. Export the result's type for the pool. */
export function serveTasks<T extends Tasks>(tasks: T): T {
  const reply = (message: Reply, moved?: ArrayBuffer[]) => parentPort?.postMessage(message, moved);
  async function answer({ name, input }: { name: string; input: never }) {
    const moved: ArrayBuffer[] = [];
    try {
      const output = await tasks[name]?.(input, {
        progress: (progress) => reply({ kind: 'progress', progress }),
        transfer: (...buffers) => moved.push(...buffers),
      });
      reply({ kind: 'result', output }, moved);
    } catch (error) {
      const exitCode = error instanceof Failure ? error.exitCode : 1;
      reply({ kind: 'failure', message: describeError(error), exitCode });
    }
  }
  parentPort?.on('message', (request: Parameters<typeof answer>[0]) => void answer(request));
  return tasks;
}

export function coreCount(): number {
  return os.availableParallelism();
}

/**
 * Runs tasks on threads that start on demand, one task a thread. A task that is aborted or passes
 * its limit loses its thread, so even an endless loop can be stopped.
 */
export class WorkerPool<T extends Tasks> {
  readonly #all = new Set<Worker>();
  readonly #idle: Worker[] = [];
  readonly #waiting: (() => void)[] = [];
  #disposed = false;

  /** @param name The NAME of a `NAME.worker.ts`. */
  constructor(
    readonly name: string,
    readonly size = coreCount(),
    readonly resourceLimits?: ResourceLimits,
  ) {}

  async run<Name extends keyof T & string>(
    name: Name,
    input: Parameters<T[Name]>[0],
    options: RunOptions = {},
  ): Promise<Awaited<ReturnType<T[Name]>>> {
    while (!this.#disposed && this.#idle.length === 0 && this.#all.size >= this.size) {
      await new Promise<void>((resolve) => this.#waiting.push(resolve));
    }
    try {
      options.signal?.throwIfAborted();
      if (this.#disposed) throw new Failure('the work was stopped');
      const worker = this.#idle.pop() ?? this.#spawn();
      return (await this.#runOn(worker, { name, input }, options)) as Awaited<ReturnType<T[Name]>>;
    } finally {
      this.#waiting.shift()?.();
    }
  }

  /** Starts every thread now, so that they load while the caller prepares their work. */
  warm(): void {
    while (this.#all.size < this.size) this.#idle.push(this.#spawn());
  }

  async dispose(): Promise<void> {
    this.#disposed = true;
    await Promise.all([...this.#all].map((worker) => worker.terminate()));
  }

  #spawn(): Worker {
    const file = path.join(DIST_DIR, `${this.name}.worker.cjs`);
    const worker = new Worker(file, { resourceLimits: this.resourceLimits });
    worker.on('error', () => this.#discard(worker));
    worker.unref();
    this.#all.add(worker);
    return worker;
  }

  #discard(worker: Worker): void {
    this.#all.delete(worker);
    if (this.#idle.includes(worker)) this.#idle.splice(this.#idle.indexOf(worker), 1);
    void worker.terminate();
  }

  #runOn(worker: Worker, request: object, options: RunOptions): Promise<unknown> {
    const { signal, limit } = options;
    return new Promise((resolve, reject) => {
      const detach = () => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', onAbort);
        worker.off('message', onReply).off('error', onError).off('exit', onExit);
      };
      const abandon = (error: Error) => {
        detach();
        this.#discard(worker);
        reject(error);
      };
      const onAbort = () => abandon(signal?.reason as Error);
      const onExit = () => abandon(new Failure('the work was stopped'));
      const onError = (error: Error) => {
        const outOfMemory = errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY';
        abandon(outOfMemory ? new Failure('the work ran out of memory') : error);
      };
      const onReply = (reply: Reply) => {
        if (reply.kind === 'progress') {
          options.progress?.(reply.progress);
          return;
        }
        detach();
        worker.unref();
        this.#idle.push(worker);
        if (reply.kind === 'result') resolve(reply.output);
        else reject(new Failure(reply.message, reply.exitCode));
      };
      const timer = limit && setTimeout(() => abandon(new Failure(limit.message)), limit.ms);
      signal?.addEventListener('abort', onAbort);
      worker.on('message', onReply).on('error', onError).on('exit', onExit).ref();
      worker.postMessage(request, options.transfer);
    });
  }
}
