import { useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { FormField, KindForm } from '../../../app/contract/rule-kinds';
import type { Step } from '../../../app/contract/rules';
import { Select } from '../Form';
import styles from './Editor.module.css';
import { FieldControl } from './FieldControl';
import { newStep } from './store';

interface FieldsProps<Values> {
  fields: FormField[];
  values: Values;
  errorOf: (key: string) => string | undefined;
  onChange: (values: Values) => void;
}

export function Fields<Values extends Record<string, unknown>>(props: FieldsProps<Values>) {
  const { fields, values, errorOf, onChange } = props;
  const advanced = fields.filter((field) => field.advanced);
  const [unfolded, setUnfolded] = useState(advanced.some(({ key }) => values[key] !== undefined));
  const folded = !unfolded && advanced.length > 0 && !advanced.some(({ key }) => errorOf(key));
  const shown = fields.filter((field) => !folded || !field.advanced);
  const grid = useRef<HTMLDivElement>(null);
  function unfold() {
    flushSync(() => setUnfolded(true));
    const first = grid.current?.children[fields.findIndex((field) => field.advanced)];
    first?.querySelector<HTMLElement>('input, select, textarea')?.focus();
  }
  return (
    <div ref={grid} className={styles.fields}>
      {shown.map((field) => (
        <div key={field.key} className={field.narrow ? undefined : styles.wide}>
          <FieldControl
            field={field}
            value={values[field.key]}
            error={errorOf(field.key)}
            onChange={(value) => onChange({ ...values, [field.key]: value })}
          />
        </div>
      ))}
      {folded && (
        <button type="button" className={styles.more} onClick={unfold}>
          More: {advanced.map(({ label }) => label.toLowerCase()).join(', ')}…
        </button>
      )}
    </div>
  );
}

interface StepFormProps extends Omit<FieldsProps<Step>, 'fields'> {
  label: string;
  kinds: KindForm[];
  /** Beside the choice of kind. */
  tools?: ReactNode;
  /** Below the fields. */
  children?: ReactNode;
}

/** A trigger or an action: the choice of its kind, and that kind's fields. */
export function StepForm({ label, kinds, tools, children, ...rest }: StepFormProps) {
  const { values, onChange } = rest;
  const form = kinds.find(({ kind }) => kind === values.kind);
  function changeKind(name: string) {
    const next = kinds.find(({ kind }) => kind === name);
    if (!next) return;
    const shared = next.fields.filter(({ key }) => values[key] !== undefined);
    onChange({
      ...newStep(next),
      ...Object.fromEntries(shared.map(({ key }) => [key, values[key]])),
    });
  }
  return (
    <div role="group" aria-label={label} className={styles.step}>
      <div className="row">
        {kinds.length > 1 && (
          <Select
            aria-label={`Kind of ${label.toLowerCase()}`}
            className={styles.kind}
            choices={kinds.map(({ kind, title }) => ({ value: kind, label: title }))}
            value={values.kind}
            onChange={changeKind}
          />
        )}
        <span className={styles.description}>{form?.description}</span>
        {tools}
      </div>
      <Fields key={values.kind} fields={form?.fields ?? []} {...rest} />
      {children}
    </div>
  );
}
