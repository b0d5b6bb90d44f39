import { json } from '@codemirror/lang-json';
import { yaml } from '@codemirror/lang-yaml';
import { RefreshCw, Settings2 } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { dataFormat, type DataFormat, type Input, type Source } from '../../../app/contract/data';
import { IconButton } from '../../components/Button';
import { CodeEditor, type EditorHandle } from '../../components/CodeEditor';
import { Notice } from '../../components/Feedback';
import { Segmented } from '../../components/Form';
import { Menu, type MenuItem } from '../../components/Overlay';
import { baseName, classes } from '../../lib/format';
import { ErrorBanner } from '../../components/ErrorBanner';
import styles from './Data.module.css';
import { change, useData } from './state';
import { TreeView, type PickPath } from './TreeView';
import { describeProblem, markOf, type Live } from './use-evaluation';

/** In characters. Each key press copies the text and sends it to the engine. */
const MAX_EDITED_LENGTH = 2 ** 21;
const LANGUAGES = { json: json(), yaml: yaml(), toml: undefined, csv: undefined };
const MODES = [
  { value: 'tree', label: 'Tree' },
  { value: 'edit', label: 'Edit' },
] as const;

export function ReadMenu({ found }: { found: DataFormat | undefined }) {
  const read = useData((state) => state.read);
  const formats = [undefined, ...dataFormat.options].map((format) => ({
    label: format ? `Read as ${format.toUpperCase()}` : 'Detect the format',
    checked: read.format === format,
    run: () => change({ read: { ...read, format } }),
  }));
  const csv: (MenuItem | 'separator')[] = [
    'separator',
    {
      label: 'The first row names the columns',
      checked: read.header !== false,
      run: () => change({ read: { ...read, header: read.header === false } }),
    },
    {
      label: 'Keep every cell as text',
      checked: read.strings === true,
      run: () => change({ read: { ...read, strings: !read.strings } }),
    },
  ];
  return (
    <Menu
      trigger={<IconButton icon={Settings2} label="How to read the input" />}
      items={found === 'csv' ? [...formats, ...csv] : formats}
    />
  );
}

function TextEditor({ text, reading }: { text: string; reading: Live<Input> }) {
  const editor = useRef<EditorHandle>(null);
  const empty = text === '';
  useEffect(() => {
    if (empty) editor.current?.view()?.focus();
  }, [empty]);
  return (
    <CodeEditor
      ref={editor}
      label="Input text"
      placeholder="JSON, YAML, TOML or CSV"
      value={text}
      onChange={(typed) => change({ source: { text: typed }, editing: true })}
      extensions={LANGUAGES[reading.value?.format ?? 'json']}
      problem={markOf(reading.problem)}
    />
  );
}

interface InputPaneProps {
  source: Source;
  reading: Live<Input>;
  onPick: PickPath;
}

export function InputPane({ source, reading, onPick }: InputPaneProps) {
  const { value: input, problem } = reading;
  const path = 'path' in source ? source.path : undefined;
  const text =
    'text' in source && source.text.length <= MAX_EDITED_LENGTH ? source.text : undefined;
  const editing = useData((state) => state.editing) || problem !== undefined;

  return (
    <section aria-label="Input" className={classes('column', styles.input)}>
      <div className={classes('row', styles.paneHeader)}>
        <h2 className="grow truncate" title={path}>
          {path ? baseName(path) : 'Pasted text'}
        </h2>
        {text !== undefined && (
          <Segmented
            label="Input view"
            choices={MODES}
            value={editing ? 'edit' : 'tree'}
            onChange={(mode) => change({ editing: mode === 'edit' })}
          />
        )}
        {path && <IconButton icon={RefreshCw} label="Read again" onClick={reading.again} />}
        <ReadMenu found={input?.format} />
      </div>
      {text !== undefined && editing ? (
        <TextEditor text={text} reading={reading} />
      ) : (
        input &&
        !problem &&
        !reading.cancelled && (
          <div className={classes('column', reading.busy && styles.stale)}>
            <TreeView label="Input tree" held={input} onPick={onPick} />
          </div>
        )
      )}
      {problem ? (
        <ErrorBanner message={describeProblem(problem)} />
      ) : (
        input?.warnings.slice(0, 3).map((warning) => (
          <Notice key={warning} banner>
            {warning.charAt(0).toUpperCase() + warning.slice(1)}.
          </Notice>
        ))
      )}
    </section>
  );
}
