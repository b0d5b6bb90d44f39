import { TemporaryFailure } from '../../../platform/rules/temporary-failure';
import { rest } from '../../../platform/rules/waiting';
import { counted } from '../words';
import type { Delivery } from './delivery';
import type { Outbox } from './outbox';

const FIRST_WAIT_MS = 1000;
/** With the 10 s that an attempt may take, attempts for a fresh alert start under 30 s apart. */
const LONGEST_EARLY_WAIT_MS = 15_000;
const LONGEST_WAIT_MS = 300_000;
const EARLY_MS = 600_000;
const DAY_MS = 86_400_000;
/** After a weekend asleep, the network gets this many attempts to come up before old alerts fail. */
const FEWEST_ATTEMPTS = 8;
/** An outage is reported at this failure, some 7 s in. */
const REPORTED_FAILURE = 4;
/** How often a wait looks at the clock, the pause and the outbox. */
const CHECK_MS = 250;

/** The wait after so many failures in a row, where the newest alert has waited `ageMs`. */
export function backoffMs(failures: number, ageMs: number): number {
  const longest = ageMs < EARLY_MS ? LONGEST_EARLY_WAIT_MS : LONGEST_WAIT_MS;
  return failures === 0 ? 0 : Math.min(FIRST_WAIT_MS * 2 ** (failures - 1), longest);
}

export interface RetryHost {
  outbox: Outbox;
  signal: AbortSignal;
  isPaused: () => boolean;
  /** Tries once, and resolves to the failure if there is one. */
  attempt: (delivery: Delivery) => Promise<Error | undefined>;
  fail: (delivery: Delivery, error: string) => void;
  report: (problem: string) => void;
}

/** The postponed deliveries of one action. Only the oldest is tried, which keeps them in order. */
export class RetryQueue {
  #waiting: Delivery[] = [];
  #failures = 0;
  #failedAt = 0;
  #draining: Promise<void> | undefined;

  constructor(private readonly host: RetryHost) {}

  get oldest(): Delivery | undefined {
    // The user may have discarded some.
    while (this.#waiting[0] && !this.host.outbox.has(this.#waiting[0])) this.#waiting.shift();
    return this.#waiting[0];
  }

  /** When the oldest is tried next, in epoch milliseconds. */
  get dueAt(): number {
    const now = Date.now();
    const ageMs = now - (this.#waiting.at(-1)?.since ?? now);
    // The clock may have been set back.
    this.#failedAt = Math.min(this.#failedAt, now);
    return Math.max(this.#failedAt + backoffMs(this.#failures, ageMs), this.oldest?.notBefore ?? 0);
  }

  /** Resolves when it is empty, or the signal has aborted. */
  get stopped(): Promise<void> {
    return this.#draining ?? Promise.resolve();
  }

  /** `failure` is that of an attempt that has just been made. */
  push(delivery: Delivery, failure?: TemporaryFailure): void {
    if (!this.oldest) this.#failures = 0;
    this.#waiting.push(delivery);
    if (failure) this.#noteFailure(delivery, failure);
    this.#draining ??= Promise.resolve().then(() => this.#drain());
  }

  retryNow(): void {
    this.#failures = 0;
    if (this.oldest) this.host.outbox.update(this.oldest, { notBefore: undefined });
  }

  async #drain(): Promise<void> {
    const { signal, isPaused } = this.host;
    for (let next; !signal.aborted && (next = this.oldest);) {
      if (isPaused() || Date.now() < this.dueAt) await rest(CHECK_MS, signal);
      else await this.#attempt(next);
    }
    this.#draining = undefined;
  }

  async #attempt(delivery: Delivery): Promise<void> {
    const { outbox, signal, attempt, fail, report } = this.host;
    const failure = await attempt(delivery);
    if (failure && signal.aborted) return;
    if (failure instanceof TemporaryFailure) {
      this.#noteFailure(delivery, failure);
      return;
    }
    this.#failures = 0;
    this.#waiting = this.#waiting.filter((one) => one !== delivery);
    if (failure) {
      fail(delivery, failure.message);
      report(`Failed: ${failure.message}`);
    } else {
      outbox.remove(delivery);
    }
  }

  #noteFailure(delivery: Delivery, { message, retryAfterMs }: TemporaryFailure): void {
    const { outbox, fail, report } = this.host;
    const now = (this.#failedAt = Date.now());
    const notBefore = retryAfterMs && now + Math.min(retryAfterMs, DAY_MS);
    if (message !== delivery.error || notBefore !== delivery.notBefore)
      outbox.update(delivery, { error: message, notBefore });
    if (++this.#failures === REPORTED_FAILURE)
      report(`Not delivered yet: ${message}. It is tried again for a day.`);
    if (this.#failures < FEWEST_ATTEMPTS) return;
    const expired = this.#waiting.filter(({ since }) => now - since >= DAY_MS);
    if (expired.length === 0) return;
    this.#waiting = this.#waiting.filter(({ since }) => now - since < DAY_MS);
    for (const one of expired) fail(one, `gave up after a day: ${message}`);
    report(`Gave up on ${counted(expired.length, 'alert')} after a day: ${message}`);
  }
}
