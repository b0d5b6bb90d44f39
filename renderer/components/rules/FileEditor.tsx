import { yaml } from '@codemirror/lang-yaml';
import { useEffect, useState } from 'react';
import type { FileMistake, Overview } from '../../../app/contract/rules';
import { attempt } from '../../lib/toasts';
import { useJob } from '../../lib/use-call';
import { Button } from '../Button';
import { CodeEditor } from '../CodeEditor';
import { rules } from './client';
import { DraftDialog } from './DraftDialog';
import styles from './Editor.module.css';

const YAML = yaml();

/** The rules file as text, for comments and for mending it. */
export function FileEditor({ overview, onClose }: { overview: Overview; onClose: () => void }) {
  const [file, setFile] = useState<{ base: string; text: string }>();
  const saving = useJob<FileMistake[]>();
  useEffect(() => {
    attempt(
      rules.readFile().then((base) => setFile({ base, text: base.replaceAll('\r\n', '\n') })),
    );
  }, []);
  const [mistake] = saving.value ?? overview.mistakes;
  const problem = saving.error ?? (mistake && `Line ${mistake.line}: ${mistake.message}`);
  async function save() {
    if (file && (await saving.run((options) => rules.writeFile(file, options)))?.length === 0)
      onClose();
  }
  return (
    <DraftDialog
      edited={file !== undefined && file.text !== file.base.replaceAll('\r\n', '\n')}
      title="Rules file"
      width={760}
      onClose={onClose}
      onSubmit={() => void save()}
      problem={problem}
      footer={
        <>
          <code className="grow muted truncate" title={overview.file}>
            {overview.file}
          </code>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={!file || saving.busy}>
            Save
          </Button>
        </>
      }
    >
      <div className={styles.file}>
        {file && (
          <CodeEditor
            autoFocus
            label="Rules"
            value={file.text}
            extensions={YAML}
            problem={mistake}
            onChange={(text) => setFile({ ...file, text })}
          />
        )}
      </div>
    </DraftDialog>
  );
}
