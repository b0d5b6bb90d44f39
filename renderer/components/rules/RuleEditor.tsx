import { Plus, X } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { FormField, RulePanel } from '../../../app/contract/rule-kinds';
import { DEFAULT_LIMIT, type Mistake, type Step } from '../../../app/contract/rules';
import { sentence } from '../../lib/format';
import { useCall, useJob } from '../../lib/use-call';
import { Button, IconButton } from '../Button';
import { Field, TextInput } from '../Form';
import { SectionHeading } from '../Layout';
import { Menu } from '../Overlay';
import { ActionTest } from './ActionTest';
import { refreshRules, rules } from './client';
import { DraftDialog } from './DraftDialog';
import { Fields, StepForm } from './StepForm';
import { newStep, panelState, type Editing } from './store';
import { TriggerPreview } from './TriggerPreview';

const TYPING_MS = 300;
const NOUNS = { alerts: 'alert', watchers: 'watcher' };

function paceFields(panel: RulePanel): FormField[] {
  return [
    {
      key: 'on-busy',
      type: 'choice',
      narrow: true,
      label: 'If the last run has not ended',
      options: [
        { value: 'queue', label: 'Run again afterwards' },
        { value: 'restart', label: 'Restart it' },
        { value: 'skip', label: 'Skip' },
      ],
    },
    {
      key: 'limit',
      type: 'text',
      narrow: true,
      label: 'Rate limit',
      placeholder: panel === 'alerts' ? DEFAULT_LIMIT : 'none',
      hint: '10:5 allows a burst of 5, then one every 10 s.',
    },
  ];
}

/** Each action has a key of its own, so that removing one leaves the others' controls alone. */
function keyed(step: Step) {
  return { key: Math.random(), step };
}

export function RuleEditor({ panel, editing }: { panel: RulePanel; editing: Editing }) {
  const { kinds, replaces } = editing;
  const [head, setHead] = useState(editing.rule);
  const [actions, setActions] = useState(() =>
    (head.do ?? (panel === 'alerts' ? [{ kind: 'notify' }] : [])).map(keyed),
  );
  const edit = {
    rule: { ...head, name: head.name.trim(), do: actions.map(({ step }) => step) },
    replaces,
  };
  const [opened] = useState(JSON.stringify(edit));
  const saving = useJob<Mistake[]>();
  const checked = useCall(rules.check, edit, TYPING_MS).value ?? [];
  // Saving can come before the check of what was typed last.
  const [submitted, setSubmitted] = useState<string>();
  const mistakes = (submitted === JSON.stringify(edit) && saving.value) || checked;
  useEffect(() => {
    // The mistake that stopped the saving may be scrolled out of sight.
    document.querySelector<HTMLElement>('[role=dialog] [aria-invalid=true]')?.focus();
  }, [saving.value]);

  /** A field that is merely not filled in yet is no mistake until saving is tried. */
  function errorAt(...path: Mistake['path']): string | undefined {
    const found = mistakes.find((one) => path.every((key, at) => one.path[at] === key))?.message;
    if (!found || (found.startsWith('is required') && !saving.value)) return undefined;
    return sentence(found.replace(/^is /, 'this is '));
  }
  const close = () => panelState[panel].setState({ editing: undefined });
  async function save() {
    setSubmitted(JSON.stringify(edit));
    if ((await saving.run((options) => rules.save(edit, options)))?.length !== 0) return;
    await refreshRules();
    panelState[panel].setState({ editing: undefined, selected: edit.rule.name });
  }

  return (
    <DraftDialog
      edited={JSON.stringify(edit) !== opened}
      title={`${replaces === undefined ? 'New' : 'Edit'} ${NOUNS[panel]}`}
      width={660}
      onClose={close}
      onSubmit={() => void save()}
      problem={saving.error}
      footer={
        <>
          {saving.value && mistakes.length > 0 && (
            <span className="grow muted">Not saved: see the marked fields.</span>
          )}
          <Button onClick={close}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={saving.busy}>
            Save
          </Button>
        </>
      }
    >
      <Field label="Name" error={errorAt('name')}>
        <TextInput value={head.name} onChange={(name) => setHead({ ...head, name })} />
      </Field>
      <div>
        <SectionHeading title="When" />
        <StepForm
          label="Trigger"
          kinds={kinds.triggers}
          values={head.when}
          errorOf={(key) => errorAt('when', key)}
          onChange={(when) => setHead({ ...head, when })}
        />
      </div>
      <TriggerPreview key={head.when.kind} when={head.when} />
      <div>
        <SectionHeading title="Then">
          <Menu
            trigger={
              <Button variant="quiet" icon={Plus}>
                Add action
              </Button>
            }
            items={kinds.actions.map((form) => ({
              label: form.title,
              run: () => setActions([...actions, keyed(newStep(form))]),
            }))}
          />
        </SectionHeading>
        {actions.length === 0 && (
          <p className="muted">
            {panel === 'alerts' ? 'Alerts only go to the inbox.' : 'Changes are only listed.'}
          </p>
        )}
        {actions.map(({ key, step }, index) => (
          <StepForm
            key={key}
            label={`Action ${index + 1}`}
            kinds={kinds.actions}
            values={step}
            errorOf={(field) => errorAt('do', index, field)}
            onChange={(next) =>
              setActions(actions.map((one) => (one.key === key ? { key, step: next } : one)))
            }
            tools={
              <IconButton
                icon={X}
                label="Remove action"
                onClick={() => setActions(actions.filter((one) => one.key !== key))}
              />
            }
          >
            <ActionTest name={edit.rule.name} when={head.when} action={step} />
          </StepForm>
        ))}
      </div>
      <Fields fields={paceFields(panel)} values={head} errorOf={errorAt} onChange={setHead} />
    </DraftDialog>
  );
}
