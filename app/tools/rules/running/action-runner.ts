import type { Run } from '../../../contract/rules';
import { describeError, Failure } from '../../../platform/errors';
import { configDir } from '../../../platform/places';
import type { ActionContext, Firing } from '../../../platform/rules/kinds';
import { TemporaryFailure } from '../../../platform/rules/temporary-failure';
import type { Action, Rule } from '../file/check';
import { resolveRulePath } from '../file/paths';
import { firstLine } from '../words';
import { Commands } from './commands';
import type { History } from './history';

/** The lines of a failed run's output that its notification shows. */
const LAST_LINES = 3;

export type IdentifiedFiring = Firing & Pick<ActionContext, 'id' | 'firedAt'>;

export interface ActionHooks {
  notify: (firing: Firing) => void;
  onOutput: (text: string) => void;
  onChange: () => void;
}

/** Runs one rule's actions, one attempt at a time, and records the runs. */
export class ActionRunner {
  readonly commands = new Commands();

  constructor(
    readonly rule: Pick<Rule, 'name'> & Partial<Pick<Rule, 'trigger'>>,
    readonly history: History,
    readonly hooks: ActionHooks,
  ) {}

  startRun({ text }: Firing): Run {
    this.hooks.onChange();
    return this.history.addRun(firstLine(text));
  }

  /** Resolves to the failure, if there is one. Output goes to `run`. */
  async attempt(
    { kind, settings }: Action,
    firing: IdentifiedFiring,
    signal: AbortSignal,
    run?: Run,
  ): Promise<Error | undefined> {
    try {
      const { text, source, link, changes } = firing;
      const context = this.#contextFor(firing, signal, run);
      await kind.run(settings, { text, source, link, changes }, context);
      return undefined;
    } catch (error) {
      const mayPass = error instanceof TemporaryFailure && !signal.aborted;
      return mayPass ? error : new Failure(describeError(error));
    }
  }

  /** Returns the last lines of the run's output. */
  endRun(run: Run, failure: Error | undefined, signal: AbortSignal): string {
    const failed = failure instanceof TemporaryFailure ? 'postponed' : 'failed';
    run.outcome = signal.aborted ? 'stopped' : failure ? failed : 'ok';
    if (!signal.aborted) run.error = failure?.message;
    run.durationMs = Math.max(Date.now() - run.startedAt, 0);
    this.hooks.onChange();
    return this.history.outputOf(run.id).trimEnd().split('\n').slice(-LAST_LINES).join('\n');
  }

  /** One attempt, as a run of its own. */
  async runAlone(
    action: Action,
    firing: IdentifiedFiring,
    signal: AbortSignal,
  ): Promise<Error | undefined> {
    const run = this.startRun(firing);
    const failure = await this.attempt(action, firing, signal, run);
    this.endRun(run, failure, signal);
    return failure;
  }

  #contextFor(firing: IdentifiedFiring, signal: AbortSignal, run?: Run): ActionContext {
    const { name: rule, trigger } = this.rule;
    const { id, firedAt } = firing;
    const base = { signal, resolve: resolveRulePath };
    const print = (text: string) => {
      if (run) this.history.print(run, text);
      this.hooks.onOutput(text);
      this.hooks.onChange();
    };
    return {
      ...base,
      rule,
      id,
      firedAt,
      print,
      notify: this.hooks.notify,
      runCommand: async (command, chosen) => {
        const folder =
          chosen ?? (await trigger?.kind.folder?.(trigger.settings, base)) ?? configDir();
        const options = { signal, rule, id, folder, onOutput: print };
        const status = await this.commands.run(command, firing, options);
        if (run) run.exitStatus = status;
        if (status !== 0) throw new Failure(`the command exited with status ${status}`);
      },
    };
  }
}
