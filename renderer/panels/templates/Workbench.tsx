import { useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { Draft, Recipe } from '../../../app/contract/templates';
import type { CallOptions } from '../../lib/engine';
import { classes } from '../../lib/format';
import { useCall } from '../../lib/use-call';
import type { EditorHandle } from '../../components/CodeEditor';
import { goToPlace, insertVariable, type Place } from './editors';
import { ResultPane } from './ResultPane';
import { TemplatePane } from './TemplatePane';
import styles from './Templates.module.css';
import { ValuesPane, type ValuesTab } from './ValuesPane';
import { templates, useView, useWorkspace } from './workspace';

/** Long enough to skip the keys in the middle of a word. */
const TYPING_PAUSE_MS = 120;

interface PreviewInput {
  recipe: Recipe;
  target?: string;
  revision: number;
}

/** A preview carries its input, which tells a current preview from an old one. */
async function preview(input: PreviewInput, options: CallOptions) {
  return { ...(await templates.preview(input, options)), asked: JSON.stringify(input) };
}

export function Workbench({ template, recipe }: { template: Draft; recipe: Recipe }) {
  const target = useWorkspace((workspace) => workspace.target.trim()) || undefined;
  const revision = useView((view) => view.revision);
  const input = { recipe, target, revision };
  const job = useCall(preview, input, TYPING_PAUSE_MS);
  const mode = recipe.ansible ? 'ansible' : 'jinja';
  const [tabs, setTabs] = useState<Record<typeof mode, ValuesTab>>({
    jinja: 'files',
    ansible: 'variables',
  });
  const setValuesTab = (tab: ValuesTab) => setTabs({ ...tabs, [mode]: tab });
  const templateEditor = useRef<EditorHandle>(null);
  const valuesEditor = useRef<EditorHandle>(null);

  function show(place: Place) {
    const inTemplate = place.file === template.name;
    if (!inTemplate) {
      flushSync(() => {
        setValuesTab('files');
        useView.setState({ shownValues: place.file });
      });
    }
    const view = (inTemplate ? templateEditor : valuesEditor).current?.view();
    if (view) goToPlace(view, place);
  }

  function insert(expression: string) {
    const view = templateEditor.current?.view();
    if (view) insertVariable(view, expression, recipe.ansible ? '' : recipe.lineStatementPrefix);
  }

  return (
    <div className={styles.frame}>
      <div className={classes(styles.workbench, recipe.ansible && styles.withVariables)}>
        <TemplatePane draft={template} preview={job.value} editor={templateEditor} />
        <ValuesPane
          tab={tabs[mode]}
          onTab={setValuesTab}
          preview={job.value}
          editor={valuesEditor}
          onInsert={insert}
        />
        <ResultPane job={job} current={job.value?.asked === JSON.stringify(input)} onShow={show} />
      </div>
    </div>
  );
}
