import { create } from 'zustand';
import type { KindForm, RulePanel, TriggerForm } from '../../../app/contract/rule-kinds';
import type { Step, WrittenRule } from '../../../app/contract/rules';
import { attempt, showToast } from '../../lib/toasts';
import { refreshRules, rules } from './client';

interface Kinds {
  triggers: TriggerForm[];
  actions: KindForm[];
}

/** A rule in the editor. `replaces` is the name that it has in the file. */
export interface Editing {
  rule: WrittenRule;
  replaces?: string;
  /** Only the triggers of the panel that is editing. */
  kinds: Kinds;
}

interface PanelState {
  /** The name of the rule whose page is shown. */
  selected?: string;
  /** Where no rule's page is shown: the outbox, in place of the inbox. */
  outboxOpen?: boolean;
  editing?: Editing;
  fileOpen?: boolean;
}

export const panelState = {
  alerts: create<PanelState>(() => ({})),
  watchers: create<PanelState>(() => ({})),
};

export function newStep({ kind, fields }: KindForm): Step {
  return { kind, ...Object.fromEntries(fields.map(({ key, initial }) => [key, initial])) };
}

async function kindsFor(panel: RulePanel): Promise<Kinds> {
  const { triggers, actions } = await rules.kinds();
  return { triggers: triggers.filter((trigger) => trigger.panel === panel), actions };
}

async function freeName(wanted: string): Promise<string> {
  const taken = new Set((await rules.overview()).rules.map(({ written }) => written.name));
  let name = wanted;
  for (let copy = 2; taken.has(name); copy++) name = `${wanted} ${copy}`;
  return name;
}

/** Opens the editor on a new rule. What `draft` leaves out is filled in. */
export async function draftRule(panel: RulePanel, draft: Partial<WrittenRule> = {}): Promise<void> {
  const [kinds, name] = await Promise.all([kindsFor(panel), freeName(draft.name ?? '')]);
  const trigger = kinds.triggers.find(({ kind }) => kind === draft.when?.kind) ?? kinds.triggers[0];
  if (!trigger) return;
  const when = { ...newStep(trigger), ...draft.when };
  const actions = draft.do ?? [{ kind: panel === 'alerts' ? 'notify' : 'run' }];
  const rule = { ...draft, name, when, do: actions };
  panelState[panel].setState({ editing: { rule, kinds } });
}

export async function editRule(panel: RulePanel, rule: WrittenRule): Promise<void> {
  panelState[panel].setState({
    editing: { rule, replaces: rule.name, kinds: await kindsFor(panel) },
  });
}

async function saveOrFail(rule: WrittenRule, replaces?: string): Promise<void> {
  const [mistake] = await rules.save({ rule, replaces });
  if (mistake) throw new Error(`${mistake.path.join('.')} ${mistake.message}`);
  await refreshRules();
}

export async function addRule(panel: RulePanel, rule: WrittenRule): Promise<void> {
  const name = await freeName(rule.name);
  await saveOrFail({ ...rule, name });
  panelState[panel].setState({ selected: name });
}

export function switchRule(rule: WrittenRule, on: boolean): Promise<void> {
  return saveOrFail({ ...rule, enabled: on ? undefined : false }, rule.name);
}

export async function deleteRule({ name }: WrittenRule): Promise<void> {
  // Undoing goes by the file's text, which brings the rule's comments and its place back too.
  const text = await rules.readFile();
  await rules.remove({ name });
  const base = await rules.readFile();
  const run = () => attempt(rules.writeFile({ text, base }));
  showToast({ message: `Deleted “${name}”`, actions: [{ label: 'Undo', run }] });
}
