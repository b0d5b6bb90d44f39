import type { BusyPolicy } from '../../../contract/rule-kinds';
import type { Firing } from '../../../platform/rules/kinds';
import { rest } from '../../../platform/rules/waiting';
import { describeChanges } from '../words';
import { LoopDetector } from './loop-detector';

export interface QueueOptions<Item> {
  onBusy: BusyPolicy;
  /** It must not reject. */
  run: (item: Item, signal: AbortSignal) => Promise<void>;
  /** Told of each item that will not get a run of its own. */
  onDropped?: (item: Item) => void;
  /** Told, in words for the user, of a loop that was stopped. */
  onProblem: (problem: string) => void;
}

/** The gap between the runs of a suspected loop. */
const PROBE_MS = 1000;

function merge(earlier: Firing, later: Firing): void {
  const all = [...(earlier.changes ?? []), ...(later.changes ?? [])];
  earlier.changes = [...new Map(all.map((change) => [change.path, change])).values()];
  earlier.text = describeChanges(earlier.changes);
}

/** Runs one firing at a time. Changes that wait become one run; other firings line up. */
export class RunQueue<Item extends Firing = Firing> {
  readonly #loops = new LoopDetector();
  readonly #closed = new AbortController();
  #waiting: Item[] = [];
  /** The last that was pushed, while it waits. A later one may take its place. */
  #replaceable: Item | undefined;
  #current: AbortController | undefined;
  #draining: Promise<void> | undefined;

  constructor(readonly options: QueueOptions<Item>) {}

  get busy(): boolean {
    return this.#current !== undefined;
  }

  /** Resolves when nothing runs or waits. */
  get idle(): Promise<void> {
    return this.#draining ?? Promise.resolve();
  }

  push(item: Item): void {
    const { onBusy, onDropped } = this.options;
    if (this.#closed.signal.aborted) return;
    if (this.busy && onBusy === 'skip') {
      onDropped?.(item);
      return;
    }
    if (item.changedAt !== undefined) this.#loops.changed(item.changedAt);
    if (onBusy === 'restart') this.#current?.abort();
    const last = this.#replaceable;
    if (last?.changes && item.changes) {
      merge(last, item);
      onDropped?.(item);
      return;
    }
    if (last && onBusy === 'restart') {
      this.#waiting = this.#waiting.filter((one) => one !== last);
      onDropped?.(last);
    }
    this.append((this.#replaceable = item));
  }

  /** Lines an item up, whatever the policy says. */
  append(item: Item): void {
    this.#waiting.push(item);
    this.#draining ??= this.#drain();
  }

  /** Ends the current run, and drops those that wait. */
  stop(): Promise<void> {
    for (const item of this.#waiting) this.options.onDropped?.(item);
    return this.#abort();
  }

  /** Ends the current run. Those that wait are not reported as dropped. */
  close(): Promise<void> {
    this.#closed.abort();
    return this.#abort();
  }

  #abort(): Promise<void> {
    [this.#waiting, this.#replaceable] = [[], undefined];
    this.#current?.abort();
    return this.idle;
  }

  async #drain(): Promise<void> {
    do {
      if (this.#loops.suspects) await rest(PROBE_MS, this.#closed.signal);
      await this.#runNext();
    } while (this.#waiting.length > 0);
    this.#draining = undefined;
  }

  async #runNext(): Promise<void> {
    const next = this.#waiting.shift();
    if (!next) return;
    if (next === this.#replaceable) this.#replaceable = undefined;
    if (this.#loops.isCertain) {
      this.#loops.reset();
      this.options.onDropped?.(next);
      this.options.onProblem(
        `Stopped a loop: every run changes ${next.changes?.[0]?.path ?? 'a watched file'}, ` +
          'which starts the next. Ignore that path, or have the command write elsewhere.',
      );
    } else {
      this.#current = new AbortController();
      this.#loops.runStarted(Date.now());
      await this.options.run(next, this.#current.signal);
      this.#loops.runEnded(Date.now());
      this.#current = undefined;
    }
  }
}
