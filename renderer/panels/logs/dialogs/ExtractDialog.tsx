import { Fragment, useState } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import { Field, Select, TextInput } from '../../../components/Form';
import { formatCount, plural, sentence } from '../../../lib/format';
import { useCall } from '../../../lib/use-call';
import { showField } from '../commands';
import { logs } from '../store';
import styles from './ExtractDialog.module.css';
import { FormDialog } from './FormDialog';

const TYPING_MS = 200;
const ALL = '';

async function extract(pattern: string, keys: string[]): Promise<void> {
  const { names } = await logs.tryExtract({ pattern });
  await logs.setExtract({ pattern, keys });
  if (names[0]) showField(names[0]);
}

/** What a regex finds in a sample of the entries. */
function Trial({ pattern }: { pattern: string }) {
  const { value, error } = useCall(logs.tryExtract, pattern ? { pattern } : undefined, TYPING_MS);
  const trial = pattern && !error ? value : undefined;
  return (
    <div className={styles.trial} role="status">
      {pattern && error && <p className="muted">{sentence(error)}</p>}
      {trial && (
        <p className="muted">
          Matches {formatCount(trial.matched)} of{' '}
          {plural(trial.tried, 'sampled entry', 'sampled entries')}
        </p>
      )}
      {trial?.examples.map((values, row) => (
        <p key={row} className="mono truncate">
          {trial.names.map((name, at) => (
            <Fragment key={name}>
              <span className="muted">{name}=</span>
              {values[at]}{' '}
            </Fragment>
          ))}
        </p>
      ))}
    </div>
  );
}

export function ExtractDialog({ state: { sources } }: { state: LogsState }) {
  const [pattern, setPattern] = useState('');
  const [source, setSource] = useState(ALL);
  const choices = [
    { value: ALL, label: 'All open sources' },
    ...sources.map(({ key, name }) => ({ value: key, label: name })),
  ];
  const keys = source === ALL ? sources.map(({ key }) => key) : [source];
  return (
    <FormDialog title="Extract fields" verb="Extract" submit={() => extract(pattern, keys)}>
      <Field label="Regex" hint="Each named group becomes a field.">
        <TextInput
          mono
          required
          placeholder="port (?<port>\d+)"
          value={pattern}
          onChange={setPattern}
        />
      </Field>
      <Field label="Save with">
        <Select value={source} choices={choices} onChange={setSource} />
      </Field>
      <Trial pattern={pattern} />
    </FormDialog>
  );
}

/** Makes a field of a pattern's variable part, by way of a regex. */
export function VariableDialog(props: { state: LogsState; template: string; variable: number }) {
  const { state, template } = props;
  const [variable, setVariable] = useState(props.variable);
  const [name, setName] = useState('');
  const { value: regex = '', error } = useCall(logs.variableRegex, { template, variable });
  const named = (source: string) => source.replace('(?<value>', () => `(?<${name || 'value'}>`);
  async function submit(): Promise<void> {
    const keys = state.sources.map(({ key }) => key);
    await extract(named(await logs.variableRegex({ template, variable })), keys);
  }
  return (
    <FormDialog title="Name a variable part" verb="Make a field" submit={submit}>
      <Field
        label="Name"
        hint="It becomes a field of all open sources."
        error={error && sentence(error)}
      >
        <TextInput
          mono
          required
          value={name}
          onChange={(typed) => setName(typed.replace(/\W/g, '_'))}
        />
      </Field>
      <p className={`mono ${styles.template}`}>
        {template.split('*').map((fixed, at) => (
          <Fragment key={at}>
            {at > 0 && (
              <button
                type="button"
                aria-label={`Variable part ${at}`}
                aria-pressed={at - 1 === variable}
                onClick={() => setVariable(at - 1)}
              >
                {(at - 1 === variable && name) || '*'}
              </button>
            )}
            {fixed}
          </Fragment>
        ))}
      </p>
      <Trial pattern={error ? '' : named(regex)} />
    </FormDialog>
  );
}
