import { FolderOpen } from 'lucide-react';
import { useState } from 'react';
import type { FormField } from '../../../app/contract/rule-kinds';
import { formatCommand } from '../../lib/format';
import { pick } from '../../lib/pick';
import { attempt } from '../../lib/toasts';
import { IconButton } from '../Button';
import { Checkbox, Field, Select, TextArea, TextInput } from '../Form';
import styles from './Editor.module.css';

interface ControlProps<Type = FormField['type']> {
  field: FormField & { type: Type };
  /** As it is written in the file. Undefined leaves the key out. */
  value: unknown;
  error: string | undefined;
  onChange: (value: unknown) => void;
}

/** A file written by hand may have one text for a list, or a map for `Name: value` lines. */
function asLines(value: unknown): string[] {
  if (typeof value === 'string' || typeof value === 'number') return [String(value)];
  if (Array.isArray(value)) return value.flatMap(asLines);
  return Object.entries(value ?? {}).map(([key, item]) => `${key}: ${String(item)}`);
}

function ListControl({ field, value, error, onChange }: ControlProps<'list'>) {
  // Blank lines are not part of the value, but must survive while they are typed.
  const [text, setText] = useState(() => asLines(value).join('\n'));
  function change(typed: string) {
    const lines = typed
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
    setText(typed);
    onChange(lines.length > 0 ? lines : undefined);
  }
  async function browse(kind: 'files' | 'folder') {
    change([...asLines(value), ...(await pick({ title: field.label, kind }))].join('\n'));
  }
  const { pick: kind, label, hint, placeholder } = field;
  return (
    <div className={styles.list}>
      <Field label={label} hint={hint} error={error}>
        <TextArea
          rows={Math.min(text.split('\n').length, 5)}
          wrap="off"
          placeholder={placeholder}
          value={text}
          onChange={change}
        />
      </Field>
      {kind && (
        <IconButton icon={FolderOpen} label="Browse" onClick={() => attempt(browse(kind))} />
      )}
    </div>
  );
}

function ChoicesControl({ field, value, error, onChange }: ControlProps<'choices'>) {
  const all = field.options.map((option) => option.value);
  const chosen = value === undefined ? all : asLines(value);
  function toggle(which: string, on: boolean) {
    const next = all.filter((one) => (one === which ? on : chosen.includes(one)));
    onChange(next.length === all.length ? undefined : next);
  }
  return (
    <fieldset className={styles.choices}>
      <legend>{field.label}</legend>
      {field.options.map(({ value: one, label }) => (
        <Checkbox key={one} value={chosen.includes(one)} onChange={(on) => toggle(one, on)}>
          {label}
        </Checkbox>
      ))}
      {error && <p role="alert">{error}</p>}
    </fieldset>
  );
}

function TextControl({ field, value, error, onChange }: ControlProps<'text' | 'number'>) {
  const text = Array.isArray(value) ? formatCommand(asLines(value)) : (asLines(value)[0] ?? '');
  const [typed, setTyped] = useState(text);
  const [multiline] = useState(text.includes('\n'));
  function change(next: string) {
    const isNumber = field.type === 'number' && Number.isFinite(Number(next));
    setTyped(next);
    onChange(next.trim() === '' ? undefined : isNumber ? Number(next) : next);
  }
  const masked = field.type === 'text' && field.secret && !typed.startsWith('${');
  const common = { value: typed, placeholder: field.placeholder, onChange: change };
  return (
    <Field label={field.label} hint={field.hint} error={error}>
      {multiline ? (
        <TextArea rows={4} {...common} />
      ) : field.type === 'number' ? (
        <TextInput inputMode="decimal" {...common} />
      ) : (
        <TextInput mono={field.mono} type={masked ? 'password' : 'text'} {...common} />
      )}
    </Field>
  );
}

/** The control for one key of a trigger or action. */
export function FieldControl({ field, ...rest }: ControlProps) {
  const { value, error, onChange } = rest;
  switch (field.type) {
    case 'text':
    case 'number':
      return <TextControl field={field} {...rest} />;
    case 'list':
      return <ListControl field={field} {...rest} />;
    case 'choices':
      return <ChoicesControl field={field} {...rest} />;
    case 'toggle':
      return (
        <Checkbox value={value === true} onChange={(on) => onChange(on || undefined)}>
          {field.label}
        </Checkbox>
      );
    case 'choice': {
      const usual = field.options[0]?.value ?? '';
      return (
        <Field label={field.label} hint={field.hint} error={error}>
          <Select
            choices={field.options}
            value={asLines(value)[0] ?? usual}
            onChange={(next) => onChange(next === usual ? undefined : next)}
          />
        </Field>
      );
    }
  }
}
