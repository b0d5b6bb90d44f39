// What the commands that run until they are stopped have in common.
import { InvalidArgumentError } from 'commander';
import { describeError } from '../../../platform/errors';
import { notifyDesktop, type DesktopNotification } from '../../../platform/notify';
import { END_SIGNALS } from '../../../platform/processes';
import { warn } from '../../../platform/terminal/output';
import { parseDuration } from '../../../platform/text/duration';

const MAX_WAITING = 100;
/** Timers and notifications take their milliseconds as 32-bit numbers. */
const MAX_SECONDS = 24 * 86_400;

/** An option parser for seconds, or a time such as 5m. */
export function seconds(text: string): number {
  const value = (parseDuration(text) ?? NaN) / 1000;
  if (value <= MAX_SECONDS) return value;
  throw new InvalidArgumentError('Give seconds, or a time such as 5m, of at most 24d.');
}

/**
 * Aborts on Ctrl+C, SIGTERM or a closed terminal. A second signal does not cut the clean-up short,
 * because that would leave children behind.
 */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of END_SIGNALS) process.on(name, () => controller.abort());
  return controller.signal;
}

/** Does work whose normal end is being stopped. */
export async function untilStopped(signal: AbortSignal, work: Promise<void>): Promise<void> {
  await work.catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
}

/** Shows notifications in order. Those that cannot be shown go to stderr, so none is lost. */
export class Notifier {
  #queue = Promise.resolve();
  #waiting = 0;
  #failure: string | undefined;

  constructor(
    readonly icon?: string,
    readonly stopped?: AbortSignal,
  ) {}

  /** Never rejects. */
  show(notification: DesktopNotification): Promise<void> {
    const fallBack = () => warn(`${notification.title}: ${notification.body}`);
    if (this.#waiting >= MAX_WAITING) return Promise.resolve().then(fallBack);
    this.#waiting++;
    return (this.#queue = this.#queue.then(async () => {
      if (this.stopped?.aborted || !(await this.#tryToShow(notification))) fallBack();
      this.#waiting--;
    }));
  }

  async #tryToShow(notification: DesktopNotification): Promise<boolean> {
    const before = this.#failure;
    this.#failure = await notifyDesktop(notification, this.icon).then(
      () => undefined,
      describeError,
    );
    if (this.#failure !== undefined && this.#failure !== before) warn(this.#failure);
    return this.#failure === undefined;
  }
}
