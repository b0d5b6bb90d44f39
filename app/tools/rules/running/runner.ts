import type { RulePanel } from '../../../contract/rule-kinds';
import type { Alert, RuleView } from '../../../contract/rules';
import type { Link } from '../../../contract/shell';
import { describeError } from '../../../platform/errors';
import type { Firing } from '../../../platform/rules/kinds';
import { rest } from '../../../platform/rules/waiting';
import type { Rule } from '../file/check';
import { resolveRulePath } from '../file/paths';
import { Dispatcher } from '../outbox/dispatcher';
import { OUTBOX_LIMIT } from '../outbox/outbox';
import { RateLimit } from '../rate-limit';
import { counted } from '../words';
import { ActionRunner } from './action-runner';
import type { History } from './history';
import type { RuleState } from './state';

/** What the inbox takes: a firing, a count of skipped ones, or a problem of the rule itself. */
export type News = Firing & Pick<Alert, 'skipped' | 'problem'>;

/** What a running rule needs of the engine. */
export interface RunnerHost {
  state: RuleState;
  /** Puts an alert in the inbox. */
  record: (rule: string, news: News) => void;
  /** Shows a notification, unless the rules are paused. */
  show: (rule: string, firing: Firing) => void;
  onOutput: (text: string) => void;
  onChange: () => void;
}

const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 300_000;
/** A rule that keeps failing says so this often. */
const FAILURE_REPORTS = { intervalMs: 30_000, burst: 3 };
const OVERFLOW_REPORTS = { intervalMs: 60_000, burst: 1 };

/** One rule at work: its trigger, its rate limit, and its actions. */
export class Runner {
  readonly dispatcher: Dispatcher;
  readonly #stopped = new AbortController();
  readonly #panel: RulePanel;
  readonly #actions: ActionRunner;
  readonly #limit: RateLimit | undefined;
  readonly #failures: RateLimit;
  readonly #overflows: RateLimit;
  readonly #watching: Promise<void>;
  #status: string | undefined;
  #triggerProblem: string | undefined;
  #queueProblem: string | undefined;

  constructor(
    readonly rule: Rule,
    readonly history: History,
    readonly host: RunnerHost,
  ) {
    const { name, trigger, rate } = rule;
    this.#panel = trigger.kind.panel;
    this.#actions = new ActionRunner(rule, history, {
      ...host,
      // An alert's firing is in the inbox already.
      notify: (firing) => (this.#panel === 'alerts' ? host.show(name, firing) : this.#tell(firing)),
    });
    const notifies = rule.actions.some(({ kind }) => kind.kind === 'notify');
    this.#limit =
      rate &&
      new RateLimit(rate, (count) => {
        const text = `Skipped ${count} more, to hold back a flood.`;
        const news = { text, skipped: count, link: this.#link };
        if (notifies) this.#tell(news);
        else host.record(name, news);
      });
    this.#failures = new RateLimit(FAILURE_REPORTS, (count) =>
      this.#tell({ text: `Failed ${counted(count, 'more time')}.`, problem: true }),
    );
    this.#overflows = new RateLimit(OVERFLOW_REPORTS, (count) =>
      this.#tell({ text: `The full outbox dropped ${count} more.`, problem: true }),
    );
    this.dispatcher = new Dispatcher(rule, this.#actions, host.state, {
      report: (problem) => this.#reportFailure(problem),
      onOverflow: () => this.#reportOverflow(),
      onLoop: (problem) => {
        if (problem !== this.#queueProblem) this.#reportFailure((this.#queueProblem = problem));
      },
    });
    this.#watching = this.#keepWatching();
  }

  get view(): Pick<RuleView, 'state' | 'status' | 'problem'> {
    const idle = this.#status === undefined ? 'starting' : 'ready';
    const problem = this.#triggerProblem ?? this.#queueProblem;
    return { state: this.dispatcher.busy ? 'running' : idle, status: this.#status, problem };
  }

  /** Acts as if the trigger had fired, whatever the rate limit or a pause says. */
  runNow(): void {
    const changes = this.#panel === 'watchers' ? [] : undefined;
    const firing = { text: 'Started by hand', changes, link: this.#link };
    if (!changes) this.host.record(this.rule.name, firing);
    this.#act(firing);
  }

  async stopRun(): Promise<void> {
    await Promise.all([this.dispatcher.stopRuns(), this.#actions.commands.stopLeftovers()]);
  }

  async stop(): Promise<void> {
    this.#stopped.abort();
    const { commands } = this.#actions;
    await Promise.all([this.#watching, this.dispatcher.close(), commands.stopLeftovers()]);
    await commands.stopLeftovers();
    for (const limit of [this.#limit, this.#failures, this.#overflows]) limit?.flush();
  }

  get #link(): Link {
    return { panel: this.#panel, request: { rule: this.rule.name } };
  }

  async #keepWatching(): Promise<void> {
    const { kind, settings } = this.rule.trigger;
    const { signal } = this.#stopped;
    for (let retryMs = FIRST_RETRY_MS; ; retryMs = Math.min(retryMs * 2, LONGEST_RETRY_MS)) {
      try {
        await kind.watch(settings, {
          signal,
          resolve: resolveRulePath,
          fire: (firing) => this.#fire({ link: this.#link, ...firing }),
          setStatus: (status, problem) => this.#setStatus(status, problem),
          memory: this.host.state.memoryOf(this.rule.name, kind.kind),
          remember: (value) => this.host.state.remember(this.rule.name, kind.kind, value),
          learned: this.host.state.learnedBy(this.rule.name, kind.kind),
          keepLearned: (value) => this.host.state.keepLearned(this.rule.name, kind.kind, value),
        });
        return;
      } catch (error) {
        if (signal.aborted) return;
        const problem = describeError(error);
        if (retryMs === FIRST_RETRY_MS) this.#reportFailure(`The rule has stopped: ${problem}`);
        this.#setStatus('Will try again', problem);
      }
      if (!(await rest(retryMs, signal))) return;
    }
  }

  #setStatus(status: string, problem: string | undefined): void {
    if (status === this.#status && problem === this.#triggerProblem) return;
    [this.#status, this.#triggerProblem] = [status, problem];
    this.host.onChange();
  }

  #fire(firing: Firing): void {
    if (firing.changes) {
      this.history.addChanges(firing.changes);
      this.host.onChange();
    }
    if (this.#limit && !this.#limit.admit()) return;
    if (this.#panel === 'alerts') this.host.record(this.rule.name, firing);
    if (!this.host.state.pause) this.#act(firing);
  }

  #act(firing: Firing): void {
    if (!this.dispatcher.busy) this.#queueProblem = undefined;
    this.dispatcher.dispatch(firing);
    this.host.onChange();
  }

  #reportFailure(text: string): void {
    if (this.#failures.admit()) this.#tell({ text, problem: true });
    this.host.onChange();
  }

  #reportOverflow(): void {
    this.#queueProblem = `The outbox is full, at ${OUTBOX_LIMIT} for this rule, and drops actions.`;
    if (this.#overflows.admit()) this.#tell({ text: this.#queueProblem, problem: true });
  }

  #tell(news: News): void {
    const linked = { ...news, link: news.link ?? this.#link };
    this.host.record(this.rule.name, linked);
    this.host.show(this.rule.name, linked);
  }
}
