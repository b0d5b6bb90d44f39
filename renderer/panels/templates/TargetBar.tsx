import { FolderOpen, Undo2 } from 'lucide-react';
import { useState } from 'react';
import type { Comparison, Preview } from '../../../app/contract/templates';
import { Button, IconButton } from '../../components/Button';
import { Badge, Notice, ProgressBar } from '../../components/Feedback';
import { TextInput } from '../../components/Form';
import type { CallOptions } from '../../lib/engine';
import { classes, formatCount } from '../../lib/format';
import { pick } from '../../lib/pick';
import { attempt } from '../../lib/toasts';
import { useCall, useJob } from '../../lib/use-call';
import { KeepRendered } from './KeepRendered';
import { TEMPLATE_ENDING } from './panel';
import styles from './Templates.module.css';
import { renderAgain, templates, useView, useWorkspace } from './workspace';

const setTarget = (target: string) => useWorkspace.setState({ target });

async function pickTarget(): Promise<void> {
  const name = useWorkspace.getState().template?.name.replace(TEMPLATE_ENDING, '');
  const [path] = await pick({ title: 'Choose the target file', kind: 'save', name });
  if (path !== undefined) setTarget(path);
}

function State({ comparison, onReview }: { comparison: Comparison; onReview: () => void }) {
  const { state, added, removed } = comparison;
  if (state === 'same') return <Badge tone="ok">Up to date</Badge>;
  return (
    <button type="button" title="Show the changes" onClick={onReview}>
      <Badge tone="info">
        {state === 'new' ? 'New file' : `Differs: +${formatCount(added)} −${formatCount(removed)}`}
      </Badge>
    </button>
  );
}

interface TargetBarProps {
  preview?: Preview;
  /** Only a preview of what the editors hold now may be written. */
  current: boolean;
  onReview: () => void;
}

export function TargetBar({ preview, current, onReview }: TargetBarProps) {
  const { target, validate } = useWorkspace();
  const revision = useView((view) => view.revision);
  const subject = { target: target.trim(), revision };
  const { value: undoable } = useCall(templates.undoable, subject);
  const job = useJob<unknown>();
  const comparison = preview?.comparison;
  const [attempted, setAttempted] = useState<string>();
  const problem = preview?.targetProblem ?? (attempted === target ? job.error : undefined);

  function change(work: (options: CallOptions) => Promise<void>) {
    setAttempted(target);
    void job.run(work).then(renderAgain);
  }

  function write({ id }: Preview) {
    change((options) =>
      templates.write({ preview: id, validate: validate.trim() || undefined }, options),
    );
  }

  return (
    <div className={styles.target}>
      {problem && <Notice tone="danger">{problem}</Notice>}
      <div className="row">
        <TextInput
          mono
          aria-label="Target file"
          placeholder="Target file, such as /etc/app.conf"
          className="grow"
          value={target}
          onChange={setTarget}
        />
        <IconButton
          icon={FolderOpen}
          label="Choose the target file"
          onClick={() => attempt(pickTarget())}
        />
        <Button
          variant="primary"
          disabled={!current || job.busy || !comparison || comparison.state === 'same'}
          onClick={() => preview && write(preview)}
        >
          Write
        </Button>
      </div>
      {job.busy ? (
        <ProgressBar label={validate ? 'Validating' : 'Writing'} onCancel={job.cancel} />
      ) : (
        <div className={classes('row', styles.outcome)}>
          {comparison && <State comparison={comparison} onReview={onReview} />}
          {undoable && (
            <IconButton
              icon={Undo2}
              label="Undo write"
              onClick={() => change(() => templates.undo(subject))}
            />
          )}
          <KeepRendered sources={preview?.ansible?.sources} />
        </div>
      )}
    </div>
  );
}
