import { Failure, UsageError } from '../../../platform/errors';
import type { RuleKinds } from '../../../platform/rules/kinds';
import { print, printable, printableJson, warn } from '../../../platform/terminal/output';
import type { Rule } from '../file/check';
import type { RuleFile } from '../file/rule-file';
import { viewOutbox } from '../outbox/view';
import { RuleState } from '../running/state';
import { testAction } from '../running/test-action';
import { counted } from '../words';
import { Notifier, stopSignal } from './session';

export async function listOutbox(kinds: RuleKinds, json: boolean): Promise<void> {
  const rows = viewOutbox((await RuleState.open(warn)).outbox.all, kinds);
  if (rows.length === 0) warn('the outbox is empty');
  for (const { id, firedAt, state, rule, action, source, text, error } of rows) {
    const time = new Date(firedAt).toISOString();
    const line = `${time} ${state} [${rule}] ${action}: ${text}${error ? ` (${error})` : ''}`;
    const row = { id, time, state, rule, action, source, text, error };
    await print(`${json ? printableJson(row) : printable(line)}\n`);
  }
}

export function ruleNamed(file: RuleFile, name: string): Rule {
  const rule = file.rules.find((one) => one.name === name);
  if (!rule) throw new UsageError(`there is no rule named "${name}" in ${file.path}`);
  return rule;
}

/** @param only The number of one action, from 1. */
export async function sendTest(file: RuleFile, name: string, only?: number): Promise<void> {
  const rule = ruleNamed(file, name);
  if ((only ?? 1) > rule.actions.length)
    throw new UsageError(`"${name}" has ${counted(rule.actions.length, 'action')}`);
  const signal = stopSignal();
  const notifier = new Notifier();
  let failures = 0;
  for (const [index, action] of rule.actions.entries()) {
    if ((only ?? index + 1) !== index + 1) continue;
    const { error } = await testAction(rule, action, (one) => void notifier.show(one), signal);
    signal.throwIfAborted();
    await print(`${printable(`${index + 1}. ${action.kind.title}: ${error ?? 'done'}`)}\n`);
    if (error !== undefined) failures++;
  }
  if (failures > 0) throw new Failure(`${counted(failures, 'action')} failed`);
}
