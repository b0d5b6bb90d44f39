import { History, Trash2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import type { BatchSummary } from '../../../../app/contract/files';
import { Button, IconButton } from '../../../components/Button';
import { EmptyState, Notice } from '../../../components/Feedback';
import { Dialog } from '../../../components/Overlay';
import { classes, formatDateTime, plural } from '../../../lib/format';
import { usePanelVisible } from '../../../lib/navigation';
import { attempt } from '../../../lib/toasts';
import { useCall } from '../../../lib/use-call';
import { ChangeReport } from '../shared/ChangeReport';
import { files } from '../shared/client';
import { visibleSentence, visible } from '../shared/names';
import { PathText } from '../shared/PathText';
import { ProgressFooter } from '../shared/ProgressFooter';
import shared from '../shared/shared.module.css';
import { StatusCell, type Statuses } from '../shared/Status';
import { useChange } from '../shared/use-change';
import { useFiles } from '../state';
import styles from './HistoryTab.module.css';

const SHOWN_AT_FIRST = 200;

const STATES: Statuses<BatchSummary['state']> = {
  applied: ['Applied', 'ok'],
  unfinished: ['Cut short', 'warn'],
  'partly undone': ['Partly undone', 'warn'],
  undone: ['Undone'],
};

function Batch(props: {
  batch: BatchSummary;
  busy: boolean;
  onUndo: () => void;
  onForget: () => void;
}) {
  const { title, files: count, folder, time, state } = props.batch;
  return (
    <li className={classes('row', styles.batch)}>
      <div className="grow">
        <h2 className="truncate">{visible(title)}</h2>
        <div className={classes('row muted', styles.detail)}>
          {plural(count, 'file')} in <PathText path={folder} />
        </div>
      </div>
      <StatusCell look={STATES[state]} />
      <span className={classes('muted', styles.detail)}>{formatDateTime(Date.parse(time))}</span>
      <Button icon={Undo2} disabled={props.busy || state === 'undone'} onClick={props.onUndo}>
        Undo
      </Button>
      <IconButton
        icon={Trash2}
        label="Forget this batch"
        disabled={props.busy}
        onClick={props.onForget}
      />
    </li>
  );
}

function ForgetDialog({ onForget, onClose }: { onForget: () => void; onClose: () => void }) {
  const footer = (
    <>
      <Button onClick={onClose}>Keep it</Button>
      <Button type="submit" variant="danger">
        Forget
      </Button>
    </>
  );
  return (
    <Dialog title="Forget this batch?" footer={footer} onClose={onClose} onSubmit={onForget}>
      <p>
        Your files stay as they are now. The batch can no longer be undone, and the old content that
        it keeps is deleted.
      </p>
    </Dialog>
  );
}

export function HistoryTab() {
  const isChosen = useFiles(({ tab }) => tab === 'history');
  const inView = usePanelVisible() && isChosen;
  const [revision, setRevision] = useState(0);
  const [shown, setShown] = useState(SHOWN_AT_FIRST);
  const [forgetting, setForgetting] = useState<string>();
  const reload = () => setRevision((before) => before + 1);
  const { value: batches, error } = useCall(files.history, inView ? { revision } : undefined);
  const changer = useChange(reload);

  function forget(id: string) {
    setForgetting(undefined);
    attempt(files.forget({ id }).then(reload));
  }

  return (
    <>
      <ChangeReport changer={changer} />
      {error && (
        <Notice banner tone="danger">
          {visibleSentence(error)}
        </Notice>
      )}
      {batches?.length === 0 ? (
        <EmptyState icon={History} title="Nothing has been changed yet">
          Every change to files, made here or on the command line, is listed here and can be undone.
        </EmptyState>
      ) : (
        <ul aria-label="Batches" className={shared.scroll}>
          {batches?.slice(0, shown).map((batch) => (
            <Batch
              key={batch.id}
              batch={batch}
              busy={changer.busy}
              onUndo={() => changer.undo(batch.id)}
              onForget={() => setForgetting(batch.id)}
            />
          ))}
          {batches && batches.length > shown && (
            <li className={shared.more}>
              <Button onClick={() => setShown(shown * 2)}>Show older batches</Button>
            </li>
          )}
        </ul>
      )}
      {changer.busy && <ProgressFooter label="Undoing" work={changer} />}
      {forgetting && (
        <ForgetDialog
          onForget={() => forget(forgetting)}
          onClose={() => setForgetting(undefined)}
        />
      )}
    </>
  );
}
