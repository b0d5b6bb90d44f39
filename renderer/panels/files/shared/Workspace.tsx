import { File, FolderOpen, type LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button, CopyCommand } from '../../../components/Button';
import { EmptyState, Notice } from '../../../components/Feedback';
import { classes } from '../../../lib/format';
import { attempt } from '../../../lib/toasts';
import type { Tab } from '../request';
import { refresh, setPaths, useSources } from '../state';
import { ChangeReport } from './ChangeReport';
import { choosePaths } from './ChosenPaths';
import { files } from './client';
import { visibleSentence } from './names';
import { ProgressFooter } from './ProgressFooter';
import styles from './shared.module.css';
import type { Changer } from './use-change';
import type { PreviewState } from './use-preview';

interface Intro {
  icon: LucideIcon;
  title: string;
  text: string;
  /** What the button for files says and picks, where that is not any number of files. */
  file?: string;
  /** Options that make sense before there are paths. */
  above?: ReactNode;
}

interface WorkspaceProps {
  tab: Tab;
  intro: Intro;
  /** The arguments of the command that does the same. */
  command: string[];
  options: ReactNode;
  preview: PreviewState<unknown>;
  changer?: Changer;
  summary: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}

function Welcome({ tab, intro }: { tab: Tab; intro: Intro }) {
  const trySamples = () => attempt(files.copySamples().then((folder) => setPaths(tab, [folder])));
  const actions = (
    <>
      <Button variant="primary" icon={FolderOpen} onClick={() => choosePaths(tab, 'folder')}>
        Choose a folder
      </Button>
      <Button icon={File} onClick={() => choosePaths(tab, intro.file ? 'file' : 'files')}>
        {intro.file ?? 'Choose files'}
      </Button>
      <Button onClick={trySamples}>Try a sample</Button>
    </>
  );
  return (
    <EmptyState icon={intro.icon} title={intro.title} actions={actions}>
      {intro.text}
    </EmptyState>
  );
}

/** What every tab has: its options above, its list, and progress or its action below. */
export function Workspace(props: WorkspaceProps) {
  const { tab, intro, preview, changer } = props;
  const sources = useSources(tab);
  const running = changer?.busy ? changer : preview.busy ? preview : undefined;
  const report = changer && (
    <ChangeReport changer={changer} subject={JSON.stringify(props.command)} />
  );
  const progress = running && <ProgressFooter label="Working" work={running} />;
  const [answered, setAnswered] = useState<string[]>();
  if (preview.current && answered !== sources?.paths) setAnswered(sources?.paths);
  if (!sources) {
    return (
      <>
        {intro.above && <div className={styles.toolbar}>{intro.above}</div>}
        {report}
        <Welcome tab={tab} intro={intro} />
        {progress}
      </>
    );
  }
  const isStale = preview.value !== undefined && preview.current === undefined;
  // An old list stays while its options change, but never stands under other paths.
  const isForeign = isStale && answered !== sources.paths;
  return (
    <>
      <div className={styles.toolbar}>
        <div className={classes('row grow', styles.options)}>{props.options}</div>
        <CopyCommand args={props.command} />
      </div>
      {report}
      {sources.copies && (
        <Notice banner>
          A browser hands over copies. To change the originals, choose them here.
        </Notice>
      )}
      {preview.cancelled && (
        <Notice banner actions={<Button onClick={() => refresh(tab)}>Start again</Button>}>
          Cancelled before all was read.
        </Notice>
      )}
      {preview.error && (
        <Notice banner tone="danger">
          {visibleSentence(preview.error)}
        </Notice>
      )}
      {preview.busy && (isForeign || !preview.value) ? (
        <div className={classes('column', styles.late)}>
          <EmptyState icon={intro.icon} title="Looking through the files">
            Nothing is being changed.
          </EmptyState>
        </div>
      ) : (
        <div className={classes('column', isStale && styles.stale)}>
          {!isForeign && props.children}
        </div>
      )}
      {progress ?? (
        <footer className={classes('row', styles.footer)}>
          <div className={classes('row grow', styles.summary)}>{!isForeign && props.summary}</div>
          {!sources.copies && props.action}
        </footer>
      )}
    </>
  );
}
