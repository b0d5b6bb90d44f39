import { randomUUID } from 'node:crypto';
import type { Run } from '../../../contract/rules';
import type { Firing } from '../../../platform/rules/kinds';
import { TemporaryFailure } from '../../../platform/rules/temporary-failure';
import type { Action, Rule } from '../file/check';
import type { ActionRunner } from '../running/action-runner';
import { RunQueue } from '../running/run-queue';
import type { RuleState } from '../running/state';
import { shortened } from '../words';
import { findAction, refTo, type Delivery } from './delivery';
import type { Outbox } from './outbox';
import { RetryQueue } from './retry-queue';

const MAX_TEXT_CHARACTERS = 256 * 1024;
const ACTION_GONE = 'its action has been removed from the rule';

export interface DispatcherHooks {
  report: (problem: string) => void;
  /** Some delivery was dropped because the outbox is full. */
  onOverflow: () => void;
  onLoop: (problem: string) => void;
}

/** Takes one rule's firings through its actions, by way of the outbox. */
export class Dispatcher {
  readonly #stopped = new AbortController();
  readonly #outbox: Outbox;
  readonly #isAlert: boolean;
  readonly #instant: Action[];
  readonly #queued: Action[];
  readonly #runs: RunQueue<Delivery>;
  readonly #retries = new Map<Action, RetryQueue>();
  readonly #saving = new WeakMap<Delivery, Promise<void>>();

  /** It goes on with what the outbox holds for the rule. */
  constructor(
    private readonly rule: Rule,
    private readonly actions: ActionRunner,
    private readonly state: RuleState,
    private readonly hooks: DispatcherHooks,
  ) {
    const { outbox } = state;
    this.#outbox = outbox;
    this.#isAlert = rule.trigger.kind.panel === 'alerts';
    const firstSlow = rule.actions.findIndex(({ kind }) => !kind.instant);
    this.#instant = firstSlow < 0 ? rule.actions : rule.actions.slice(0, firstSlow);
    this.#queued = rule.actions.slice(this.#instant.length);
    this.#runs = new RunQueue({
      onBusy: rule.written['on-busy'] ?? 'queue',
      run: (delivery, signal) => this.#run(delivery, signal),
      onDropped: (delivery) => outbox.remove(delivery),
      onProblem: hooks.onLoop,
    });
    for (const delivery of outbox.of(rule.name, 'postponed')) this.#resume(delivery);
    for (const delivery of outbox.of(rule.name, 'queued')) this.#resume(delivery);
  }

  get busy(): boolean {
    return this.#runs.busy;
  }

  /** When a postponed delivery gets its next chance, in epoch milliseconds. */
  dueAt(delivery: Delivery): number | undefined {
    return delivery.state === 'postponed' ? this.#retriesOf(delivery)?.dueAt : undefined;
  }

  dispatch(firing: Firing): void {
    const { name } = this.rule;
    const [id, now] = [randomUUID(), Date.now()];
    const delivery: Delivery = {
      ...firing,
      text: shortened(firing.text, MAX_TEXT_CHARACTERS),
      key: id,
      id,
      rule: name,
      firedAt: now,
      actions: this.#queued.map((action) => refTo(action, this.rule)),
      state: 'queued',
      since: now,
    };
    void this.#runInstant(delivery);
    if (this.#queued.length === 0) return;
    // Changes are merged while they wait, and so cannot pile up.
    if (!firing.changes && this.#outbox.isFull(name, 'queued')) {
      this.hooks.onOverflow();
      return;
    }
    this.#outbox.add(delivery);
    // An alert that fired again after a crash would have another id, so it is stored first.
    if (this.#isAlert) this.#saving.set(delivery, this.state.save());
    this.#runs.push(delivery);
  }

  /** Tries a delivery now, whether it has failed or is waiting for its next attempt. */
  retry(delivery: Delivery): void {
    if (delivery.state === 'failed') {
      const onlySends = delivery.actions.length === 1 && this.#nextAction(delivery)?.kind.sends;
      const state = onlySends ? 'postponed' : 'queued';
      this.#outbox.update(delivery, { state, since: Date.now(), error: undefined });
      this.#resume(delivery);
    }
    if (delivery.state === 'postponed') this.#retriesOf(delivery)?.retryNow();
  }

  /** Ends the current run, and drops those that wait. */
  stopRuns(): Promise<void> {
    return this.#runs.stop();
  }

  /** What is not done stays in the outbox. */
  async close(): Promise<void> {
    this.#stopped.abort();
    await Promise.all([this.#runs.close(), ...[...this.#retries.values()].map((q) => q.stopped)]);
  }

  #resume(delivery: Delivery): void {
    if (delivery.state === 'queued') this.#runs.append(delivery);
    else if (this.#nextAction(delivery)) this.#retriesOf(delivery)?.push(delivery);
    else this.#fail(delivery, ACTION_GONE);
  }

  async #runInstant(delivery: Delivery): Promise<void> {
    for (const action of this.#instant) {
      const failure = await this.actions.attempt(action, delivery, this.#stopped.signal);
      if (failure) this.hooks.report(failure.message);
    }
  }

  async #run(delivery: Delivery, signal: AbortSignal): Promise<void> {
    await this.#saving.get(delivery);
    if (!this.#outbox.has(delivery)) return;
    if (this.rule.written['on-busy'] === 'restart') await this.actions.commands.stopLeftovers();
    const run = this.actions.startRun(delivery);
    const failure = await this.#runActions(delivery, run, signal);
    const lastLines = this.actions.endRun(run, failure, signal);
    if (signal.aborted) {
      // A watcher's command may be a server, which only ever ends by being stopped.
      const resumes = this.#isAlert || this.#nextAction(delivery)?.kind.sends;
      const unfinished = this.#stopped.signal.aborted && resumes && delivery.actions.length > 0;
      if (!unfinished) this.#outbox.remove(delivery);
    } else if (!failure || failure instanceof TemporaryFailure) {
      this.#outbox.remove(delivery);
    } else {
      const output = this.#nextAction(delivery)?.kind.sends ? '' : lastLines;
      this.#keepFailed(delivery, failure.message);
      this.hooks.report(`Failed: ${failure.message}\n${output}`.trimEnd());
    }
  }

  /** Goes up to the first lasting failure. An outage at one action does not hold up the next. */
  async #runActions(delivery: Delivery, run: Run, signal: AbortSignal): Promise<Error | undefined> {
    let outage: TemporaryFailure | undefined;
    while (delivery.actions.length > 0 && !signal.aborted) {
      const action = this.#nextAction(delivery);
      if (!action) return new Error(ACTION_GONE);
      if (this.#retries.get(action)?.oldest) {
        outage = new TemporaryFailure('it waits in the outbox, behind earlier alerts');
        this.#postpone(delivery);
      } else {
        const failure = await this.actions.attempt(action, delivery, signal, run);
        if (failure instanceof TemporaryFailure) this.#postpone(delivery, (outage = failure));
        else if (failure) return failure;
      }
      this.#outbox.update(delivery, { actions: delivery.actions.slice(1) });
    }
    return outage;
  }

  /** Gives the next action of a delivery an entry of its own, to be tried again. */
  #postpone(delivery: Delivery, failure?: TemporaryFailure): void {
    if (this.#outbox.isFull(this.rule.name, 'postponed')) {
      this.hooks.onOverflow();
      return;
    }
    const postponed: Delivery = {
      ...delivery,
      key: randomUUID(),
      actions: delivery.actions.slice(0, 1),
      state: 'postponed',
      since: Date.now(),
    };
    this.#outbox.add(postponed);
    this.#retriesOf(postponed)?.push(postponed, failure);
  }

  /** A watcher's command fails whenever a build does, and the next change runs it again. */
  #keepFailed(delivery: Delivery, error: string): void {
    if (this.#isAlert || this.#nextAction(delivery)?.kind.sends) this.#fail(delivery, error);
    else this.#outbox.remove(delivery);
  }

  #fail(delivery: Delivery, error: string): void {
    for (let evicted = this.#outbox.fail(delivery, error); evicted > 0; evicted--)
      this.hooks.onOverflow();
  }

  #nextAction({ actions: [ref] }: Delivery): Action | undefined {
    return ref && findAction(ref, this.rule);
  }

  #retriesOf(delivery: Delivery): RetryQueue | undefined {
    const action = this.#nextAction(delivery);
    if (!action) return undefined;
    const { signal } = this.#stopped;
    const queue =
      this.#retries.get(action) ??
      new RetryQueue({
        outbox: this.#outbox,
        signal,
        isPaused: () => this.state.pause !== undefined,
        attempt: (one) => this.actions.runAlone(action, one, signal),
        fail: (one, error) => this.#fail(one, error),
        report: this.hooks.report,
      });
    this.#retries.set(action, queue);
    return queue;
  }
}
