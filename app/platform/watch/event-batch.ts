import fs from 'node:fs';

/** Events are gathered this long, so that many writes to a file cost one look. */
const GATHER_MS = 10;
const USUAL_QUEUE = 16_384;

function queueLength(): number {
  try {
    return Number(fs.readFileSync('/proc/sys/fs/inotify/max_queued_events', 'utf8')) || USUAL_QUEUE;
  } catch {
    return USUAL_QUEUE;
  }
}

/** Gathers the events of one thread, whose watches share a queue that overflows without a word. */
export class EventBatch {
  /** Half the queue, since events for watches that have ended are not counted. */
  readonly #flood = queueLength() / 2;
  readonly #paths = new Set<string>();
  #count = 0;
  #timer: NodeJS.Timeout | undefined;

  /** @param onBatch Given no paths if events may have been lost. */
  constructor(private readonly onBatch: (paths?: ReadonlySet<string>) => void) {}

  add(path: string): void {
    this.#count++;
    this.#paths.add(path);
    this.#timer ??= setTimeout(() => {
      this.onBatch(this.#count < this.#flood ? this.#paths : undefined);
      this.#paths.clear();
      this.#count = 0;
      this.#timer = undefined;
    }, GATHER_MS);
  }

  close(): void {
    clearTimeout(this.#timer);
  }
}
