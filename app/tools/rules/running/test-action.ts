import { randomUUID } from 'node:crypto';
import type { TestResult } from '../../../contract/rules';
import type { Notification } from '../../../platform/host';
import type { Action } from '../file/check';
import { ActionRunner } from './action-runner';
import { History } from './history';

/** Runs one action once, for a made-up firing. Nothing is stored, and nothing tried again. */
export async function testAction(
  rule: ActionRunner['rule'],
  action: Action,
  notify: (notification: Notification) => void,
  signal: AbortSignal,
): Promise<TestResult> {
  const actions = new ActionRunner(rule, new History(), {
    notify: ({ text }) => notify({ title: rule.name, body: text }),
    onOutput: () => undefined,
    onChange: () => undefined,
  });
  const firing = {
    id: randomUUID(),
    firedAt: Date.now(),
    text: 'This is a test from Sysdeck.',
    changes: rule.trigger?.kind.panel === 'watchers' ? [] : undefined,
  };
  const run = actions.startRun(firing);
  const failure = await actions.attempt(action, firing, signal, run);
  await actions.commands.stopLeftovers();
  return { output: actions.endRun(run, failure, signal), error: failure?.message };
}
