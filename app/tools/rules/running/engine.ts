import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Alert, DeliveryView, Overview, RuleView } from '../../../contract/rules';
import { describeError, Failure } from '../../../platform/errors';
import type { Notification } from '../../../platform/host';
import { withoutControls } from '../../../platform/notify';
import type { Firing } from '../../../platform/rules/kinds';
import { rest } from '../../../platform/rules/waiting';
import { commandFor } from '../as-command';
import type { Rule } from '../file/check';
import type { RuleFile } from '../file/rule-file';
import { countDeliveries, viewOutbox } from '../outbox/view';
import { callTo } from '../tray';
import { shortened } from '../words';
import { History } from './history';
import { tryLock, type Release } from '../../../platform/lock';
import { Runner, type News } from './runner';
import { RuleState } from './state';

export interface EngineHooks {
  notify: (notification: Notification) => void;
  report: (problem: string) => void;
  /** The overview, the inbox or some rule's activity has changed. */
  onChange: () => void;
  onAlert?: (alert: Alert) => void;
  /** What the rules' commands print. */
  onOutput?: (text: string) => void;
}

const MAX_ALERT_CHARACTERS = 2000;
/** How often it tries for the lock, and looks whether a pause is over. */
const TICK_MS = 1000;

/** Keeps the running rules in step with the file, or stands by while another process runs them. */
export class RuleEngine {
  readonly #runners = new Map<string, Runner>();
  readonly #histories = new Map<string, History>();
  readonly #renames = new Map<string, string>();
  readonly #stopped = new AbortController();
  readonly #loops: Promise<void>[] = [];
  #applying: Promise<void> = Promise.resolve();
  #toldMistake: string | undefined;

  private constructor(
    readonly file: RuleFile,
    private readonly hooks: EngineHooks,
    private release: Release | undefined,
    private state: RuleState,
  ) {}

  /** Nothing runs before `start`. */
  static async open(file: RuleFile, hooks: EngineHooks): Promise<RuleEngine> {
    const release = await tryLock(file.path);
    const [state] = await Promise.all([RuleState.open(hooks.report), file.load()]);
    return new RuleEngine(file, hooks, release, state);
  }

  get elsewhere(): boolean {
    return this.release === undefined;
  }

  get alerts(): Alert[] {
    return this.state.alerts;
  }

  async start(): Promise<void> {
    const { file, state } = this;
    if (file.goodText === undefined && state.goodText !== undefined) file.adopt(state.goodText);
    await this.apply();
    const loops = [file.follow(this.#stopped.signal, () => this.apply()), this.#keepTicking()];
    const report = (error: unknown) => this.hooks.report(describeError(error));
    this.#loops.push(...loops.map((loop) => loop.catch(report)));
  }

  async stop(): Promise<void> {
    this.#stopped.abort();
    await Promise.all(this.#loops);
    await this.#applying;
    await Promise.all([...this.#runners.values()].map((runner) => runner.stop()));
    this.#runners.clear();
    await this.state.save();
    await this.release?.();
    this.release = undefined;
  }

  overview(): Overview {
    return {
      file: this.file.path,
      mistakes: this.file.mistakes,
      warning: this.file.warning,
      outbox: countDeliveries(this.state.outbox.all),
      rules: this.file.rules.map((rule) => this.#viewOf(rule)),
      elsewhere: this.elsewhere,
      pause: this.state.pause,
      unread: this.alerts.filter(({ read }) => !read).length,
    };
  }

  historyOf(name: string): History | undefined {
    return this.#histories.get(name);
  }

  runner(name: string): Runner {
    this.#requireLock();
    const runner = this.#runners.get(name);
    if (!runner) throw new Failure(`the rule "${name}" is not switched on`);
    return runner;
  }

  outbox(): DeliveryView[] {
    return viewOutbox(this.state.outbox.all, this.file.kinds, (delivery) =>
      this.#runners.get(delivery.rule)?.dispatcher.dueAt(delivery),
    );
  }

  /** Tries one delivery now, or all whose rules are on. */
  retry(key?: string): void {
    this.update(({ outbox }) => {
      const chosen = outbox.all.filter((one) =>
        key === undefined ? this.#runners.has(one.rule) : one.key === key,
      );
      for (const one of chosen) this.runner(one.rule).dispatcher.retry(one);
    });
  }

  /** Discards one delivery, or all. */
  discard(key?: string): void {
    this.update(({ outbox }) => {
      for (const one of outbox.all) if ((key ?? one.key) === one.key) outbox.remove(one);
    });
  }

  /** Has what waits for a rule follow it to its new name, at the next `apply`. */
  noteRename(from: string, to: string): void {
    if (from !== to) this.#renames.set(from, to);
  }

  /** Changes the inbox, the outbox or the pause. */
  update(change: (state: RuleState) => void): void {
    this.#requireLock();
    change(this.state);
    this.hooks.onChange();
  }

  /** Starts and stops rules to match the file. One that is unchanged runs on undisturbed. */
  apply(): Promise<void> {
    return (this.#applying = this.#applying.then(async () => {
      if (!this.elsewhere && !this.#stopped.signal.aborted) await this.#matchFile();
      this.hooks.onChange();
    }));
  }

  async #matchFile(): Promise<void> {
    const { rules, goodText } = this.file;
    const wanted = rules.filter(({ enabled }) => enabled);
    const outdated = [...this.#runners.values()].filter(
      ({ rule }) => !wanted.some(({ written }) => isDeepStrictEqual(written, rule.written)),
    );
    await Promise.all(outdated.map((runner) => runner.stop()));
    for (const { rule } of outdated) this.#runners.delete(rule.name);
    for (const name of this.#histories.keys()) {
      if (!rules.some((rule) => rule.name === name)) this.#histories.delete(name);
    }
    if (goodText !== undefined) {
      const names = wanted.map(({ name }) => name);
      this.state.keepFor(goodText, names);
      this.#matchOutbox(names);
    }
    for (const rule of wanted) if (!this.#runners.has(rule.name)) this.#startRule(rule);
    this.#tellMistake();
  }

  /** What waits for a rule that no longer runs is kept as failed, for the user to decide on. */
  #matchOutbox(running: string[]): void {
    const { outbox } = this.state;
    for (const delivery of outbox.all) {
      const renamed = this.#renames.get(delivery.rule);
      if (renamed !== undefined) outbox.update(delivery, { rule: renamed });
      if (delivery.state === 'failed' || running.includes(delivery.rule)) continue;
      if (delivery.changes && delivery.state === 'queued') outbox.remove(delivery);
      else outbox.fail(delivery, 'its rule was switched off or removed');
    }
    this.#renames.clear();
  }

  #startRule(rule: Rule): void {
    const { onChange, onOutput = () => undefined } = this.hooks;
    const history = this.#histories.get(rule.name) ?? new History();
    this.#histories.set(rule.name, history);
    const runner = new Runner(rule, history, {
      state: this.state,
      record: (name, news) => this.#record(name, news),
      show: (name, firing) => this.#show(name, firing),
      onOutput,
      onChange,
    });
    this.#runners.set(rule.name, runner);
  }

  #record(rule: string, { source, text, link, skipped, problem }: News): void {
    const alert = this.state.addAlert({
      rule,
      source,
      link,
      skipped,
      problem,
      text: shortened(text, MAX_ALERT_CHARACTERS),
    });
    this.hooks.onAlert?.(alert);
    this.hooks.onChange();
  }

  #show(rule: string, { source, text, link = { panel: 'alerts' } }: Firing): void {
    if (this.state.pause) return;
    const title = source === undefined ? rule : `${rule} · ${path.basename(source)}`;
    // Each firing has a link object of its own, which finds its alert even after a slow action.
    const id = this.alerts.find((alert) => alert.link === link)?.id;
    const call = id === undefined ? undefined : callTo('markRead', { id });
    const body = withoutControls(shortened(text, MAX_ALERT_CHARACTERS));
    this.hooks.notify({ title: withoutControls(title), body, link, call });
  }

  /** Someone who edits the file by hand may have no window open. */
  #tellMistake(): void {
    const [mistake] = this.file.mistakes;
    const text = mistake && `Line ${mistake.line}: ${mistake.message}`;
    if (text && text !== this.#toldMistake) this.#show('The rules file has a mistake', { text });
    this.#toldMistake = text;
  }

  async #keepTicking(): Promise<void> {
    while (await rest(TICK_MS, this.#stopped.signal)) {
      if (this.elsewhere) await this.#standBy();
      else if (this.state.pauseIsOver) this.update((state) => state.setPause(undefined));
    }
  }

  /** Shows what the other process has stored, and takes over when it has gone. */
  async #standBy(): Promise<void> {
    const release = await tryLock(this.file.path);
    const shown = () => [this.alerts, this.state.outbox.all];
    const before = shown();
    this.state = await RuleState.open(release ? this.hooks.report : () => undefined);
    this.release = release;
    if (release || !isDeepStrictEqual(before, shown())) await this.apply();
  }

  #requireLock(): void {
    if (this.elsewhere) throw new Failure('another Sysdeck is running the rules; stop it first');
  }

  #viewOf(rule: Rule): RuleView {
    const { name, enabled, written, trigger } = rule;
    const { outbox } = this.state;
    const waiting = this.elsewhere ? 'elsewhere' : 'starting';
    const lastRun = this.historyOf(name)?.activity.runs.find(
      ({ outcome }) => outcome !== 'running',
    );
    return {
      written,
      panel: trigger.kind.panel,
      summary: trigger.kind.summarize(trigger.settings),
      command: commandFor(rule),
      undelivered: outbox.count(name, 'postponed') + outbox.count(name, 'failed'),
      lastRunFailed: lastRun?.outcome === 'failed',
      ...(this.#runners.get(name)?.view ?? { state: enabled ? waiting : 'off' }),
    };
  }
}
