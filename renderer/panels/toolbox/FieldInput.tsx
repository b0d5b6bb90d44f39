import type {
  ChoiceField,
  Entries,
  Field as Declared,
} from '../../../app/contract/small-tools/declare';
import { Checkbox, Field, Segmented, TextArea, TextInput } from '../../components/Form';
import { sentence } from '../../lib/format';
import { PathInput, SecretInput } from './controls';
import { SourceInput } from './SourceInput';
import styles from './ToolPage.module.css';

export interface InputProps<F = Declared> {
  field: F;
  entry: Entries[string];
  error: string | undefined;
  onChange: (entry: Entries[string]) => void;
}

function ChoiceInput({ field, entry, onChange }: InputProps<ChoiceField>) {
  const choices = Object.entries(field.choices).flatMap(([value, { label, commandOnly }]) =>
    commandOnly ? [] : [{ value, label }],
  );
  return (
    <div className={field.leading ? styles.wide : styles.half}>
      {!field.leading && (
        <div aria-hidden className={styles.label}>
          {field.label}
        </div>
      )}
      <Segmented
        label={field.label}
        value={typeof entry === 'string' ? entry : field.default}
        choices={choices}
        onChange={onChange}
      />
    </div>
  );
}

/** The control for one declared field. */
export function FieldInput(props: InputProps) {
  const { field, entry, onChange } = props;
  const value = typeof entry === 'string' ? entry : '';
  const error = props.error && sentence(props.error);
  const framed = (
    className: string | undefined,
    control: Parameters<typeof Field>[0]['children'],
    hint = field.help,
  ) => (
    <div className={className}>
      <Field label={field.label} hint={hint} error={error}>
        {control}
      </Field>
    </div>
  );
  switch (field.kind) {
    case 'source':
      return <SourceInput {...props} field={field} error={error} />;
    case 'choice':
      return <ChoiceInput {...props} field={field} />;
    case 'switch':
      return (
        <div className={styles.switch}>
          <Checkbox value={entry === true} onChange={onChange}>
            {field.label}
          </Checkbox>
        </div>
      );
    case 'number':
      return framed(
        undefined,
        <TextInput
          inputMode="numeric"
          placeholder={field.default?.toString()}
          value={value}
          onChange={onChange}
        />,
      );
    case 'list':
      return framed(
        styles.wide,
        <TextArea
          value={Array.isArray(entry) ? entry.join('\n') : ''}
          onChange={(text) => onChange(text.split('\n'))}
        />,
        'One a line',
      );
    case 'path':
    case 'destination':
      return framed(
        styles.wide,
        <PathInput
          label={field.label}
          value={value}
          onChange={onChange}
          onPick={([path]) => onChange(path)}
        />,
      );
    case 'text': {
      const Control = field.long ? TextArea : field.secret ? SecretInput : TextInput;
      const wide = field.required === true || field.argument !== undefined;
      return framed(
        wide ? styles.wide : styles.half,
        <Control
          className="mono"
          placeholder={field.placeholder}
          value={value}
          onChange={onChange}
        />,
      );
    }
  }
}
