import { CircleCheck, FolderGit2, FolderOpen, Plus, RefreshCw, Undo2 } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { Outcome } from '../../../../app/contract/files';
import type { Fault } from '../../../../app/contract/scim';
import { Button, CopyCommand, IconButton } from '../../../components/Button';
import { EmptyState, Notice, ProgressBar } from '../../../components/Feedback';
import { Checkbox, Segmented } from '../../../components/Form';
import { Toolbar } from '../../../components/Layout';
import type { CallOptions } from '../../../lib/engine';
import { classes, plural, sentence } from '../../../lib/format';
import { pick } from '../../../lib/pick';
import { attempt } from '../../../lib/toasts';
import { useCall, useJob } from '../../../lib/use-call';
import { AdoptDialog } from './AdoptDialog';
import { scim } from './client';
import styles from './Dotfiles.module.css';
import { FaultList } from './FaultList';

const DIRECTIONS = [
  { value: 'inwards', label: 'Live files win' },
  { value: 'outwards', label: 'The repository wins' },
] as const;

type Change = Outcome & { undone: boolean };

function ChangeNotice({ change, onUndo }: { change: Change; onUndo: (id: string) => void }) {
  const { done, problems, batch, undone } = change;
  const failures = problems.slice(0, 3).map(({ path, reason }) => ` ${path}: ${reason}.`);
  const undo = batch && !undone && (
    <Button icon={Undo2} onClick={() => onUndo(batch)}>
      Undo
    </Button>
  );
  return (
    <Notice banner tone={problems.length > 0 ? 'warn' : 'ok'} actions={undo}>
      {undone ? 'Restored' : 'Changed'} {plural(done, 'file')}.{failures}
    </Notice>
  );
}

function Repository({ folder, onChoose }: { folder: string; onChoose: () => void }) {
  const [outwards, setOutwards] = useState(false);
  const [fromDisk, setFromDisk] = useState(false);
  const [revision, setRevision] = useState(0);
  const [unticked, setUnticked] = useState<string[]>([]);
  const [adopting, setAdopting] = useState<string[]>([]);
  const request = { folder, outwards, fromDisk };
  const checking = useCall(scim.check, { ...request, revision });
  const changing = useJob<Change>();
  const report = checking.error ? undefined : checking.value;
  const error = changing.error ?? checking.error;
  const checkAgain = () => setRevision(Math.random());
  const change = (call: (options: CallOptions) => Promise<Outcome>, undone = false) =>
    void changing.run(async (options) => ({ ...(await call(options)), undone })).then(checkAgain);
  const isTicked = ({ id, remedy }: Fault) => remedy !== undefined && !unticked.includes(id);
  const ids = report?.faults.filter(isTicked).map(({ id }) => id) ?? [];
  const working = changing.busy ? changing : checking.busy ? checking : undefined;
  const chooseFiles = () =>
    attempt(pick({ title: 'Choose live files to add', kind: 'files' }).then(setAdopting));
  return (
    <>
      <Toolbar>
        <bdi className="mono truncate grow">{report?.root ?? folder}</bdi>
        <Button variant="quiet" icon={Plus} onClick={chooseFiles}>
          Add files…
        </Button>
        <Button variant="quiet" icon={FolderOpen} onClick={onChoose}>
          Repository…
        </Button>
        <IconButton icon={RefreshCw} label="Check again" onClick={checkAgain} />
        <CopyCommand args={['scim', '-f', ...(outwards ? ['-r'] : fromDisk ? ['-w'] : [])]} />
      </Toolbar>
      <Toolbar>
        <Segmented
          label="Where content differs"
          choices={DIRECTIONS}
          value={outwards ? 'outwards' : 'inwards'}
          onChange={(direction) => {
            setOutwards(direction === 'outwards');
            setFromDisk(direction === 'outwards');
          }}
        />
        <Checkbox disabled={outwards} value={fromDisk} onChange={setFromDisk}>
          Take owners and modes from the disk
        </Checkbox>
      </Toolbar>
      {error && (
        <Notice banner tone="danger">
          {sentence(error)}
        </Notice>
      )}
      {changing.value && !changing.error && (
        <ChangeNotice
          change={changing.value}
          onUndo={(id) => change((job) => scim.undo({ id }, job), true)}
        />
      )}
      <div className="column">
        {report?.started === false && (
          <EmptyState icon={FolderGit2} title="This folder has no list of links yet">
            Add your first files to make it a repository of dotfiles.
          </EmptyState>
        )}
        {report?.started && report.faults.length === 0 && (
          <EmptyState icon={CircleCheck} title="All is in step">
            {plural(report.entries, 'entry', 'entries')} checked.
          </EmptyState>
        )}
        {report && report.faults.length > 0 && (
          <FaultList
            faults={report.faults}
            isTicked={isTicked}
            onTick={({ id }, ticked) =>
              setUnticked(ticked ? unticked.filter((other) => other !== id) : [...unticked, id])
            }
          />
        )}
      </div>
      <footer className={classes('row', styles.footer)}>
        <div className="grow muted">
          {working ? (
            <ProgressBar label="Working" progress={working.progress} onCancel={working.cancel} />
          ) : (
            report && plural(report.faults.length, 'fault')
          )}
        </div>
        <Button
          variant="primary"
          disabled={ids.length === 0 || working !== undefined}
          onClick={() => change((job) => scim.mend({ ...request, ids }, job))}
        >
          {ids.length > 0 ? `Mend ${plural(ids.length, 'fault')}` : 'Mend'}
        </Button>
      </footer>
      {adopting.length > 0 && (
        <AdoptDialog
          folder={folder}
          files={adopting}
          onClose={() => setAdopting([])}
          onAdopt={(operator) => {
            setAdopting([]);
            change((job) => scim.adopt({ folder, files: adopting, operator }, job));
          }}
        />
      )}
    </>
  );
}

export function Dotfiles() {
  const [folder, setFolder] = useState<string>();
  useEffect(() => attempt(scim.lastFolder(undefined).then(setFolder)), []);
  async function choose() {
    const [chosen] = await pick({ title: 'Choose the repository', kind: 'folder' });
    if (chosen) setFolder(chosen);
  }
  if (folder === undefined) return null;
  if (folder) return <Repository key={folder} folder={folder} onChoose={() => attempt(choose())} />;
  const action = (
    <Button variant="primary" icon={FolderOpen} onClick={() => attempt(choose())}>
      Choose the repository
    </Button>
  );
  return (
    <EmptyState icon={FolderGit2} title="Keep dotfiles in step with a repository" actions={action}>
      See which links are broken and which copies differ, read the diffs, and mend them with undo.
    </EmptyState>
  );
}
