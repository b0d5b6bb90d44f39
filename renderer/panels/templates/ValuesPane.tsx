import { ArrowRightToLine, Ellipsis, FilePlus2, FolderOpen, X } from 'lucide-react';
import { useState, type Ref } from 'react';
import type { Draft, Preview } from '../../../app/contract/templates';
import { Button } from '../../components/Button';
import { Segmented } from '../../components/Form';
import { Menu } from '../../components/Overlay';
import { attempt } from '../../lib/toasts';
import { ContextBrowser } from './ContextBrowser';
import { DraftButtons, DraftEditor } from './DraftEditor';
import type { EditorHandle } from '../../components/CodeEditor';
import { addValues, moveLast, pickValues, removeValues } from './files';
import { HostBar } from './HostBar';
import { valuesLanguage } from './languages';
import styles from './Templates.module.css';
import { VariableList } from './VariableList';
import { isEdited, useView, useWorkspace } from './workspace';

const TABS = [
  { value: 'variables', label: 'Variables' },
  { value: 'files', label: 'Files' },
  { value: 'context', label: 'Context' },
] as const;
export type ValuesTab = (typeof TABS)[number]['value'];

function FileStrip({ values, shown }: { values: Draft[]; shown: Draft }) {
  const items = [
    { label: 'Add files…', icon: FolderOpen, run: () => attempt(pickValues()) },
    { label: 'New file', icon: FilePlus2, run: () => addValues() },
    'separator' as const,
    {
      label: 'Move last, where it wins',
      icon: ArrowRightToLine,
      disabled: shown === values.at(-1),
      run: () => moveLast(shown),
    },
    { label: `Close ${shown.name}`, icon: X, run: () => attempt(removeValues(shown)) },
  ];
  return (
    <div className={styles.bar}>
      <div role="group" aria-label="Files of values; later ones win" className={styles.files}>
        {values.map((draft) => (
          <Button
            key={draft.name}
            variant="quiet"
            title={draft.path}
            aria-pressed={draft === shown}
            onClick={() => useView.setState({ shownValues: draft.name })}
          >
            {draft.name}
            {isEdited(draft) && <span role="img" aria-label="edited" className={styles.dot} />}
          </Button>
        ))}
      </div>
      <DraftButtons draft={shown} />
      <Menu
        trigger={<Button variant="quiet" icon={Ellipsis} aria-label="Manage values" />}
        items={items}
      />
    </div>
  );
}

function NoValues({ ansible }: { ansible: boolean }) {
  return (
    <div className={styles.hint}>
      <p className="muted">
        {ansible ? (
          'Variables in these files win over those of the role and the inventory.'
        ) : (
          <>
            YAML, JSON, TOML, INI and .env files are merged into <code>conf</code>.
          </>
        )}{' '}
        Later files win.
      </p>
      <div className="row">
        <Button icon={FolderOpen} onClick={() => attempt(pickValues())}>
          Add files…
        </Button>
        <Button onClick={() => addValues()}>New file</Button>
      </div>
    </div>
  );
}

interface ValuesPaneProps {
  tab: ValuesTab;
  onTab: (tab: ValuesTab) => void;
  preview?: Preview;
  editor: Ref<EditorHandle>;
  onInsert: (expression: string) => void;
}

export function ValuesPane({ tab, onTab, preview, editor, onInsert }: ValuesPaneProps) {
  const values = useWorkspace((workspace) => workspace.values);
  const shownName = useView((view) => view.shownValues);
  const shown = values.find(({ name }) => name === shownName) ?? values.at(-1);
  const ansible = useWorkspace(({ options }) => options.ansible);
  // The list stays while a value is half typed, and nothing can be read.
  const [listed, setListed] = useState(preview?.ansible);
  if (preview?.ansible && preview.ansible !== listed) setListed(preview.ansible);
  const tabs = TABS.filter(({ value }) => ansible || value !== 'variables');
  return (
    <section aria-label="Values" className={styles.values}>
      <div className={styles.bar}>
        <h2 className="grow">Values</h2>
        <Segmented label="View of the values" value={tab} choices={tabs} onChange={onTab} />
      </div>
      {tab === 'variables' && (
        <>
          <HostBar ansible={listed} />
          <VariableList variables={listed?.variables} />
        </>
      )}
      <div className={styles.fill} hidden={tab !== 'context'}>
        <ContextBrowser context={preview?.context ?? []} onInsert={onInsert} />
      </div>
      <div className={styles.fill} hidden={tab !== 'files'}>
        {shown ? (
          <>
            <FileStrip values={values} shown={shown} />
            <DraftEditor
              label="Values text"
              draft={shown}
              language={valuesLanguage(shown.name)}
              placeholder="port: 8080"
              problem={preview?.problem}
              editor={editor}
            />
          </>
        ) : (
          <NoValues ansible={ansible} />
        )}
      </div>
    </section>
  );
}
