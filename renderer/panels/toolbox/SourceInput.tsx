import { useState } from 'react';
import type { Source, SourceField } from '../../../app/contract/small-tools/declare';
import { Field, Segmented, TextArea, TextInput } from '../../components/Form';
import { classes, plural } from '../../lib/format';
import { PasteArea, PathInput } from './controls';
import type { InputProps } from './FieldInput';
import styles from './ToolPage.module.css';

type Origin = SourceField['from'][number];

const LABELS = { text: 'Paste', file: 'File', host: 'Host' };
const BLANK: Record<Origin, Source> = {
  text: { text: '' },
  file: { paths: [] },
  host: { host: '' },
};

function originOf(source: Source): Origin {
  if ('paths' in source) return 'file';
  return 'text' in source ? 'text' : 'host';
}

function control(source: Source, field: SourceField, onChange: (source: Source) => void) {
  if ('text' in source) {
    const Area = field.pictures ? PasteArea : TextArea;
    return (
      <Area
        className={field.required ? undefined : styles.short}
        placeholder={field.pictures ? 'Paste a picture, such as a screenshot' : undefined}
        value={source.text}
        onChange={(text) => onChange({ text })}
      />
    );
  }
  if ('host' in source) {
    return (
      <TextInput
        mono
        placeholder="example.com, or host:port"
        value={source.host}
        onChange={(host) => onChange({ host })}
      />
    );
  }
  const several = source.paths.length > 1;
  return (
    <PathInput
      label={field.label}
      many={field.many}
      {...(several && { placeholder: plural(source.paths.length, 'file') })}
      value={several ? '' : (source.paths[0] ?? '')}
      onChange={(path) => onChange({ paths: [path] })}
      onPick={(paths) => onChange({ paths })}
    />
  );
}

/** Input that is pasted, read from files, or asked of a host. */
export function SourceInput({ field, entry, error, onChange }: InputProps<SourceField>) {
  const source =
    typeof entry === 'object' && !Array.isArray(entry) ? entry : BLANK[field.from[0] ?? 'text'];
  // A look at another origin should not cost what was pasted. A secret is not worth keeping so.
  const [left, setLeft] = useState(BLANK);
  function switchTo(origin: Origin) {
    if (!field.secret) setLeft({ ...left, [originOf(source)]: source });
    onChange(left[origin]);
  }
  return (
    <div className={classes(styles.wide, styles.source)}>
      {field.from.length > 1 && (
        <Segmented
          label="Take it from"
          value={originOf(source)}
          choices={field.from.map((value) => ({ value, label: LABELS[value] }))}
          onChange={switchTo}
        />
      )}
      <Field
        label={field.label}
        hint={field.help ?? (field.secret && 'text' in source && 'Never stored or logged')}
        error={error}
      >
        {control(source, field, onChange)}
      </Field>
    </div>
  );
}
