import type { Attempt, Wait, WaitOptions } from '../../contract/wait';
import { describeError } from '../../platform/errors';
import type { Notification } from '../../platform/host';
import { describeTarget } from '../../platform/net/target';
import { runFollowUp } from './follow-up';
import { firstAwaited, type Awaiting } from './judge';
import { gaveUpNews, reachedNews } from './news';
import type { Plan } from './plan';
import type { ReplyMatcher } from './reply-matcher';
import type { ListedTarget } from './target-list';
import { waitFor } from './wait-for';

/** As many as the panel's strip shows. */
const KEPT_ATTEMPTS = 30;

export interface WaitRequest extends ListedTarget {
  id: number;
  options: WaitOptions;
  plan: Plan;
  /** How far it had come under an engine that has ended. */
  earlier?: Pick<Wait, 'startedAt' | 'awaiting'>;
}

export interface WaitSurroundings {
  matcher: ReplyMatcher;
  notify: (news: Notification) => void;
  onChange: () => void;
  /** Resolves when the waits that have ended are no longer noted as under way. */
  settle: () => Promise<void>;
}

export interface RunningWait {
  readonly wait: Wait;
  /** Ends the wait or its command, and resolves when it has ended. */
  stop(): Promise<void>;
}

/** Runs one wait of the panel: its attempts, then its notification and its command. */
export function startWait(request: WaitRequest, surroundings: WaitSurroundings): RunningWait {
  const { id, text, target, options, plan, earlier } = request;
  const { matcher, notify, onChange, settle } = surroundings;
  const label = describeTarget(target);
  const controller = new AbortController();
  const { signal } = controller;
  let wait: Wait = {
    id,
    target: text,
    label,
    options,
    state: 'waiting',
    awaiting: earlier?.awaiting ?? firstAwaited(plan.goal),
    startedAt: earlier?.startedAt ?? Date.now(),
    resumed: earlier && true,
    attemptCount: 0,
    attempts: [],
  };

  function update(change: Partial<Wait>) {
    wait = { ...wait, ...change };
    onChange();
  }

  function onAttempt(attempt: Attempt, awaiting: Awaiting) {
    const attempts = [...wait.attempts, attempt].slice(-KEPT_ATTEMPTS);
    update({ awaiting, attempts, attemptCount: wait.attemptCount + 1 });
  }

  function end(state: Wait['state'], news?: Notification, problem?: string) {
    update({ state, problem, endedAt: Date.now() });
    if (news && options.notify) notify(news);
  }

  async function followUp() {
    const onOutput = (output: string) => update({ command: { output } });
    onOutput('');
    // Or a crash during the command would have the next engine run it again.
    await settle();
    const command = await runFollowUp(options.command, target, signal, onOutput);
    update({ command });
    if (command.status !== 0 && !signal.aborted && options.notify) {
      notify({ title: `The command for ${label} failed`, body: `Status ${command.status ?? ''}` });
    }
  }

  /** What is left to do: a cycle that was seen to go down has only to come up, in the time that remains. */
  async function waitForRest(): Promise<boolean> {
    const timeLeft = plan.timeoutMs - (earlier ? Date.now() - earlier.startedAt : 0);
    if (plan.timeoutMs > 0 && timeLeft <= 0) return false;
    const timeoutMs = plan.timeoutMs && Math.min(timeLeft, plan.timeoutMs);
    const goal = wait.awaiting === 'up' ? 'up' : plan.goal;
    return waitFor(target, { ...plan, goal, timeoutMs }, { matcher, signal, onAttempt });
  }

  async function run() {
    try {
      const reached = await waitForRest();
      const waited = Date.now() - wait.startedAt;
      if (reached) end('reached', reachedNews(label, plan.goal, waited));
      else end('gave-up', gaveUpNews(label, wait.attempts.at(-1), waited));
    } catch (error) {
      const problem = describeError(error);
      if (signal.aborted) end('stopped');
      else end('failed', { title: `Cannot wait for ${label}`, body: problem }, problem);
    }
    if (wait.state === 'reached' && options.command.trim() && !signal.aborted) await followUp();
  }

  const finished = run();
  return {
    get wait() {
      return wait;
    },
    stop() {
      controller.abort();
      return finished;
    },
  };
}
