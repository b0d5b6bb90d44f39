import { EditorView } from '@codemirror/view';
import { Copy } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { Hint, Preview, Problem } from '../../../app/contract/templates';
import { Button, IconButton } from '../../components/Button';
import { CodeEditor } from '../../components/CodeEditor';
import { DiffView } from '../../components/DiffView';
import { Notice, ProgressBar } from '../../components/Feedback';
import { Segmented } from '../../components/Form';
import { classes } from '../../lib/format';
import { copyText } from '../../lib/toasts';
import type { JobState } from '../../lib/use-call';
import type { Place } from './editors';
import { TargetBar } from './TargetBar';
import styles from './Templates.module.css';
import { changeOptions, draftsOf, renderAgain, useWorkspace } from './workspace';

/** Most renders end sooner, and a bar that flickers at each key is only noise. */
const SLOW_MS = 600;

const TABS = [
  { value: 'output', label: 'Output' },
  { value: 'changes', label: 'Changes' },
] as const;

function useSlow(busy: boolean): boolean {
  const [slow, setSlow] = useState(false);
  useEffect(() => {
    if (!busy) return;
    const timer = setTimeout(() => setSlow(true), SLOW_MS);
    return () => {
      clearTimeout(timer);
      setSlow(false);
    };
  }, [busy]);
  return slow;
}

function ProblemText({ problem, onShow }: { problem: Problem; onShow: (place: Place) => void }) {
  const { message, place } = problem;
  const isOpen = useWorkspace((workspace) =>
    draftsOf(workspace).some(({ name }) => name === place?.file),
  );
  if (!place) return message;
  const where = `${place.file}:${place.line}:${place.column}`;
  return (
    <>
      {isOpen ? (
        <button type="button" className={styles.place} onClick={() => onShow(place)}>
          {where}
        </button>
      ) : (
        <code>{where}</code>
      )}{' '}
      {message}
    </>
  );
}

function HintNotice({ mode, reason, role }: Hint) {
  const offer =
    mode === 'ansible'
      ? {
          text: `This looks like an Ansible template: ${reason}.`,
          label: 'Use Ansible mode',
          change: { ansible: true, role },
        }
      : { text: `${reason}.`, label: 'Use top-level values', change: { topLevel: true } };
  return (
    <Notice
      banner
      actions={<Button onClick={() => changeOptions(offer.change)}>{offer.label}</Button>}
    >
      {offer.text}
    </Notice>
  );
}

function Changes({ preview }: { preview?: Preview }) {
  const comparison = preview?.comparison;
  if (comparison && comparison.hunks.length > 0) {
    const listed = comparison.hunks
      .flatMap(({ lines }) => lines)
      .filter(({ kind }) => kind !== 'same');
    return (
      <div role="region" aria-label="Changes to the target" tabIndex={0} className={styles.scroll}>
        <DiffView hunks={comparison.hunks} />
        {listed.length < comparison.added + comparison.removed && (
          <p className={classes('muted', styles.hint)}>Only the first changes are listed.</p>
        )}
      </div>
    );
  }
  const reason = preview?.output
    ? 'Name a target file below to see what would change.'
    : 'There is no result to compare.';
  return (
    <p className={classes('muted', styles.hint)}>{comparison ? 'No line would change.' : reason}</p>
  );
}

interface ResultPaneProps {
  job: JobState<Preview> & { cancel: () => void };
  /** Whether the preview is of what the editors hold now. */
  current: boolean;
  onShow: (place: Place) => void;
}

export function ResultPane({ job, current, onShow }: ResultPaneProps) {
  const { value: preview, error, busy } = job;
  const slow = useSlow(busy);
  const [tab, setTab] = useState<(typeof TABS)[number]['value']>('output');
  const [cancelled, setCancelled] = useState(false);
  // The last good output stays in view while a tag is half typed.
  const [output, setOutput] = useState(preview?.output);
  if (preview?.output && preview.output !== output) setOutput(preview.output);
  if (busy && cancelled) setCancelled(false);
  const failure = error ?? (cancelled ? 'The render was cancelled.' : undefined);
  const outdated = failure !== undefined || preview?.problem !== undefined;
  const cancel = () => {
    job.cancel();
    setCancelled(true);
  };
  return (
    <section aria-label="Result" className={styles.result}>
      <div className={styles.bar}>
        <h2>Result</h2>
        <span className="muted grow truncate">
          {outdated && !slow && output && 'before the error'}
        </span>
        <IconButton
          icon={Copy}
          label="Copy the output"
          disabled={!output || output.cut || outdated}
          onClick={() => copyText(output?.text ?? '')}
        />
        <Segmented label="View of the result" value={tab} choices={TABS} onChange={setTab} />
      </div>
      {slow && (
        <div className={styles.progress}>
          <ProgressBar label="Rendering" onCancel={cancel} />
        </div>
      )}
      {/* During a slow render, these are the problems of an earlier text. */}
      <div className={styles.problems} hidden={slow}>
        {failure !== undefined && (
          <Notice tone="danger" banner actions={<Button onClick={renderAgain}>Try again</Button>}>
            {failure}
          </Notice>
        )}
        {preview?.hint && <HintNotice {...preview.hint} />}
        {preview?.problem && (
          <Notice tone="danger" banner>
            <ProblemText problem={preview.problem} onShow={onShow} />
          </Notice>
        )}
        {preview?.warnings.map((warning, index) => (
          <Notice key={index} tone="warn" banner>
            <ProblemText problem={warning} onShow={onShow} />
          </Notice>
        ))}
        {output?.cut && <Notice banner>Only the start is shown. Write saves all of it.</Notice>}
      </div>
      {tab === 'output' ? (
        <div className={classes(styles.fill, outdated && styles.outdated)}>
          <CodeEditor
            label="Output text"
            value={output?.text ?? ''}
            extensions={EditorView.lineWrapping}
          />
        </div>
      ) : (
        <Changes preview={preview} />
      )}
      <TargetBar
        preview={preview}
        current={current && !outdated}
        onReview={() => setTab('changes')}
      />
    </section>
  );
}
