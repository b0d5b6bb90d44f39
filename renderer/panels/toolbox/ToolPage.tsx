import { Eraser, Sparkles, SquareTerminal } from 'lucide-react';
import { useEffect } from 'react';
import { smallTools, type ToolName } from '../../../app/contract/small-tools';
import { isEntered } from '../../../app/contract/small-tools/declare';
import { IconButton } from '../../components/Button';
import { Badge } from '../../components/Feedback';
import { Segmented } from '../../components/Form';
import { classes } from '../../lib/format';
import { attempt, copyText } from '../../lib/toasts';
import { toolbox } from './client';
import { commandLine } from './command-line';
import { exampleFields, showExample } from './examples';
import { FieldInput } from './FieldInput';
import { asksHost, entriesToRun, modesOf, shownFields } from './form';
import { ResultPane } from './ResultPane';
import { BLANK_FORM, clearForm, updateForm, useToolbox } from './state';
import styles from './ToolPage.module.css';
import { useActions } from './use-actions';
import { useFormKeys } from './use-form-keys';
import { useResult } from './use-result';
import { Waiting } from './Waiting';

/** One tool: the form that its declaration describes, and its result. */
export function ToolPage({ name }: { name: ToolName }) {
  const tool = smallTools[name];
  const form = useToolbox(({ forms }) => forms[name] ?? BLANK_FORM);
  const fields = shownFields(tool, form);
  const modes = modesOf(tool);
  const entries = entriesToRun(tool, form);
  const filled = entries && { tool: name, entries };
  const remote = asksHost(tool, form);
  const result = useResult(filled, remote);
  const actions = useActions(filled, result);
  const { refusal } = result;
  const blamed = fields.find(([key]) => key === refusal?.field)?.[0];

  const inputs = useFormKeys(remote && !result.report ? result.again : actions.copy);
  const hasExample = exampleFields(name, form.mode).length > 0;
  const typedInto = Object.values(form.entries).some(isEntered);

  // Passing over a tool with the arrow keys is no use of it.
  const used = result.report !== undefined && (typedInto || actions.job.busy);
  useEffect(() => {
    if (used) attempt(toolbox.recent({ used: name }));
  }, [used, name]);

  return (
    <>
      <div className={classes('row', styles.title)}>
        <div className="grow">
          <div className="row">
            <h2>{tool.title}</h2>
            <Badge>{name}</Badge>
          </div>
          <p className="muted truncate">{tool.summary}</p>
        </div>
        {hasExample && (
          <IconButton
            icon={Sparkles}
            label="Show an example"
            onClick={() => attempt(showExample(name, typedInto))}
          />
        )}
        <IconButton icon={Eraser} label="Clear the form" onClick={() => clearForm(name)} />
        <IconButton
          icon={SquareTerminal}
          label="Copy as command"
          disabled={!filled}
          onClick={() => filled && copyText(commandLine(filled), 'Copied the command')}
        />
      </div>
      <div className={classes(styles.page, tool.wide ? styles.stacked : styles.beside)}>
        <div ref={inputs} role="form" aria-label={tool.title} className={styles.form}>
          {modes[0] && (
            <div className={styles.wide}>
              <Segmented
                label="Mode"
                value={form.mode ?? modes[0]}
                choices={modes.map((mode) => ({ value: mode, label: mode }))}
                onChange={(mode) => updateForm(name, { mode })}
              />
            </div>
          )}
          {fields.map(([key, field]) => (
            <FieldInput
              key={key}
              field={field}
              entry={form.entries[key]}
              error={key === blamed ? refusal?.problem : undefined}
              onChange={(entry) => updateForm(name, { entries: { [key]: entry } })}
            />
          ))}
        </div>
        <ResultPane name={name} result={result} actions={actions}>
          <Waiting
            name={name}
            hasExample={hasExample}
            filled={filled !== undefined}
            remote={remote}
            blamed={blamed !== undefined}
            result={result}
          />
        </ResultPane>
      </div>
    </>
  );
}
